use crate::{annotated, brief};

const MARKS: &str = "10:+ 100:N 210:N:-3 250:~ 330:V 400000:N";

#[test]
fn each_time_format_has_its_columns() {
    let shell = annotated(&[("x", "250:V:-3 400000:N")]);
    let fields = ["     V   -3    0    0\n", "     N    0    0    0\n"];
    for (start, flags, heading, times) in [
        ("", "", "      Time   Sample #", ["    0:02.500      250", " 1:06:40.000   400000"]),
        (
            "23:00:00",
            "",
            "      Time     Sample #",
            ["[23:00:02.500]      250", "[00:06:40.000 1]   400000"],
        ),
        (
            "23:00:00",
            "-x -e",
            "Elapsed time  Sample #",
            ["    0:02.500      250", " 1:06:40.000   400000"],
        ),
        (
            "",
            "-x",
            "  Seconds   Minutes     Hours",
            ["    2.500   0.04167 0.0006944", " 4000.000  66.66667 1.1111111"],
        ),
        (
            "23:00:00 31/12/1999",
            "",
            "      Time       Date     Sample #",
            ["[23:00:02.500 31/12/1999]      250", "[00:06:40.000 01/01/2000]   400000"],
        ),
    ] {
        shell.write("r.hea", format!("r 0 100 0 {start}\n"));
        let expected =
            [heading, "  Type  Sub Chan  Num\tAux\n", times[0], fields[0], times[1], fields[1]];
        assert_eq!(shell.ok(&format!("rdann -r r -a x -v {flags}")), expected.concat());
    }
}

#[test]
fn flags_choose_by_time_count_and_field() {
    let shell = annotated(&[("x", MARKS)]);
    for (flags, samples) in [
        ("-f 1 -t s250", "100|210|250"),
        ("-f a2 -t a4", "210|250"),
        ("-f b2 -t b3", "250|330"),
        ("-f 2 -t '#2'", "210|250|330"),
        ("-p V + -p '~'", "10|250|330"),
        ("-s -3 -c 0 -n 0", "210"),
        ("-c 1", ""),
    ] {
        assert_eq!(
            brief(&shell.ok(&format!("rdann -r r -a x {flags} | cut -c13-21"))),
            samples,
            "{flags}"
        );
    }
    assert!(shell.fails(2, "rdann -r r -a x -f soon").contains("not a time"));
    assert!(shell.fails(2, "rdann -r r -a x -p NN").contains("not an annotation type"));
    assert!(shell.fails(1, "rdann -r r -a gone").contains("r.gone"));
}

#[test]
fn standard_input_and_a_record_without_a_header_are_read() {
    let shell = annotated(&[("x", MARKS)]);
    let listing = shell.ok("rdann -r r -a x");
    assert_eq!(shell.ok("rdann -r r -a - < r.x"), listing);
    assert_eq!(shell.ok("rm r.hea; rdann -r r -a x"), listing);
}
