use crate::common::Shell;
use crate::{annotated, brief};

/// One beat of each fate: matched, mislabelled, missed, extra, in a shutdown, in fibrillation.
fn compared() -> Shell {
    annotated(&[
        ("ref", "100:N 200:N 300:V 400:A 500:N 600:N 700:N 800:[ 900:] 1000:N 1100:V"),
        ("test", "103:N 200:V 315:V 400:A 550:N 650:~:48 750:~ 850:N 1000:N 1116:V"),
    ])
}

#[test]
fn each_fate_of_a_beat_lands_in_its_cell() {
    let outcome = compared().run("bxb -r r -a ref test -f 0 -v -S -");
    let report = brief(&outcome.stdout);
    for part in [
        "N | 2 0 1 0 0 2 1|S | 0 1 0 0 0 0 0|V | 0 0 1 0 0 1 0|",
        "O | 1 0 1 0 0|X | 0 0 0 0 0|",
        "QRS sensitivity: 55.56% (5/9)|QRS positive predictivity: 71.43% (5/7)",
        "VEB sensitivity: 50.00% (1/2)|VEB positive predictivity: 33.33% (1/3)",
        "N missed in shutdown: 16.67% (1/6)",
        "Total shutdown time: 1 seconds",
    ] {
        assert!(report.contains(part), "{part} is not in {report}");
    }
    assert!(outcome.stderr.contains("N(200)/V(200)\nN(500)/O(500)\nO(550)/N(550)\n"));
}

#[test]
fn a_table_of_lines_gets_its_heading_once() {
    let table = compared()
        .ok("for run in 1 2; do bxb -r r -a ref test -f 0 -w 0.2 -l beats gaps; done; cat beats");
    let heading =
        "Record Nn' Vn' Fn' On'  Nv   Vv  Fv' Ov' No' Vo' Fo'  Q Se   Q +P   V Se   V +P  V FPR\n";
    let line =
        "   r     3   0   0   1   1    2   0   0   3   0   0  66.67  85.71 100.00  66.67 20.000\n";
    assert_eq!(table, [heading, line, line].concat());
}

#[test]
fn the_output_annotations_name_each_disagreement() {
    let shell = compared();
    let notes = |flag| {
        brief(&shell.ok(&format!(
            "bxb -r r -a ref test -f 0 -t 6 {flag} > report; rdann -r r -a bxb -p '\"' | cut -f2"
        )))
    };
    assert_eq!(notes("-o"), "Nv|No|On|No");
    assert_eq!(notes("-O"), "N/V|N/O|O/N|N/O");
    assert!(shell.fails(2, "bxb -r r -a ref bxb -f 0 -o").contains("is an input"));
}

#[test]
fn the_first_five_minutes_are_left_out_by_default() {
    let shell = annotated(&[("ref", "100:V 30005:N 30100:N"), ("test", "29995:N 30100:N")]);
    assert!(shell.ok("bxb -r r -a ref test").contains("QRS sensitivity: 100.00% (2/2)"));
}
