//! `ctm` and `ptrend`.

use crate::common::{Shell, cells, numbers};

/// The points at lag 1 are (3, 4), (4, 0) and (0, 1); at lag 2, (3, 0) and (4, 1).
const TABLE: &str = "n,P_dur\n1,0\n2,3\n3,7\n4,7\n5,8\n";

#[test]
fn each_lag_and_radius_gets_a_row() {
    let shell = Shell::new();
    shell.write("t.csv", TABLE);
    let expected = "series\tlag\tradius\tn\tctm\n\
        P_dur\t1\t4\t3\t0.33333333\nP_dur\t1\t5\t3\t0.66666667\nP_dur\t2\t4\t2\t0.5\nP_dur\t2\t5\t2\t1\n";
    for command in [
        "ctm t.csv -k P_dur -m 1..2 --radius 4,5",
        "ctm -m 1 2 --radius 4..5 -k p_dur t.csv",
        "ctm -k 2 -m 1,2 --radius 4 5 t.csv",
        "ctm -m 1..2 --radius 4..5 < t.csv",
    ] {
        assert_eq!(shell.ok(command), expected, "{command}");
    }
}

#[test]
fn bare_numbers_may_stand_in_a_column_or_a_line() {
    for numbers_ in [r"printf '0\n3\n7\n7\n8\n'", "echo 0 3 7 7 8"] {
        assert_eq!(
            cells(&Shell::new().ok(&format!("{numbers_} | ctm --radius 5")), "ctm"),
            ["0.66666667"]
        );
    }
}

#[test]
fn the_default_radius_is_the_papers_and_the_points_are_printed_on_request() {
    let shell = Shell::new();
    shell.write("t.csv", TABLE);
    assert!((numbers(&shell.ok("ctm t.csv"), "radius")[0] - 8.5 * 11.5f64.sqrt()).abs() < 1e-5);
    let points = shell.ok("ctm t.csv --points");
    assert_eq!([numbers(&points, "x"), numbers(&points, "y")], [[3.0, 4.0, 0.0], [4.0, 0.0, 1.0]]);
    assert!(shell.fails(2, "ctm t.csv -k n").contains("--radius or --radius-sd"));
}

#[test]
fn a_constant_or_short_series_gives_na_and_says_why() {
    let cases = [
        ("echo 0.1 0.1 0.1 0.1 | ctm --radius-sd 2", "ctm", "is constant"),
        ("seq 4 | ctm -m 3 --radius 1", "ctm", "needs 5 values"),
        ("seq 19 | ptrend", "slope", "needs 20 values"),
    ];
    for (command, column, why) in cases {
        let outcome = Shell::new().run(command);
        assert_eq!(cells(&outcome.stdout, column), ["NA"]);
        assert!(outcome.stderr.contains(why), "{}", outcome.stderr);
    }
}

#[test]
fn an_unknown_column_is_answered_with_those_there_are() {
    let shell = Shell::new();
    shell.write("t.csv", TABLE);
    assert_eq!(
        shell.fails(1, "ptrend t.csv -k RR"),
        "ptrend: t.csv has no column RR. Its columns are: n, P_dur\n"
    );
    assert!(shell.fails(1, "ctm --radius 1").contains("standard input is empty"));
}

#[test]
fn the_spread_of_squares_grows_by_144_a_block() {
    // A block from 10k on spreads by 7.2 × (20k + 9).
    let table = Shell::new().ok("for n in $(seq 0 44); do echo $((n * n)); done | ptrend");
    assert_eq!(table, "series\tblocks\tslope\n1\t4\t144\n");
}
