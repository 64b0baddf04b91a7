//! `wavecmp`, and the marks against the simulator's.

use crate::common::{Shell, numbers};

#[test]
fn our_marks_match_the_true_ones_of_the_fixtures() {
    let table = Shell::new().ok(
        "for r in far near rhythms; do ptwave -r $r -s 0; done; wavecmp -r far near rhythms -a atr ptw --fine | sed -n '1p;/^all/p'",
    );
    assert!(numbers(&table, "F1").iter().all(|&f1| f1 > 99.0), "{table}");
    for column in ["on_mean", "on_sd", "off_mean", "off_sd"] {
        assert!(numbers(&table, column)[..2].iter().all(|ms| ms.abs() < 9.0), "{column}\n{table}");
    }
}

#[test]
#[cfg(feature = "classic")]
fn counts_and_errors_are_those_worked_out_by_hand() {
    let shell = Shell::new();
    shell.write("x.hea", "x 0 1000 9000\n");
    let write = |annotator: &str, marks: &str| {
        let words: Vec<&str> = marks.split(' ').collect();
        shell.write(
            "text",
            String::from_iter(
                words.chunks(2).map(|it| format!("0:00 {} {} 0 0 0\n", it[0], it[1])),
            ),
        );
        shell.ok(&format!("wrann -r x -a {annotator} < text"));
    };
    write("ref", "800 ( 850 p 900 ) 1000 N 1800 ( 1850 p 1900 ) 2000 N 2850 p 3000 N 4000 N");
    // Two P waves match, one is missed, one is false, and the last lies outside the reference.
    write(
        "ours",
        "810 ( 850 p 1000 N 1830 ( 1860 p 1895 ) 2000 N 3000 N 3850 p 4000 N 4850 p 5000 N",
    );
    let table = shell.ok("wavecmp -r x -a ref ours");
    let of_p = |column| numbers(&table, column)[0];
    assert_eq!(["reference", "test", "matched", "off_n"].map(of_p), [3.0, 3.0, 2.0, 1.0]);
    assert_eq!(["on_mean", "on_sd", "peak_mean", "off_mean"].map(of_p), [20.0, 10.0, 5.0, -5.0]);
    assert_eq!(numbers(&table, "F1")[1], 100.0);
}

#[test]
fn a_file_of_several_leads_needs_one_named() {
    let shell = Shell::new();
    assert!(shell.fails(2, "ptwave -r far -s all; wavecmp -r far -a atr ptw").contains("-s"));
    assert!(numbers(&shell.ok("wavecmp -r far -a atr ptw -s ii"), "F1")[0] > 99.0);
}
