//! A correction that cannot hold is an error that names its line.

use crate::Case;

/// Asserts that `rows` fail with a message that holds each of `words`.
#[track_caller]
fn refused(case: &Case, rows: &[String], words: &[&str]) {
    case.write(rows);
    for tool in ["atria", "pacann"] {
        let outcome = case.shell.run(&format!("{tool} -r x --corrections c.tsv"));
        let is_named = words.iter().all(|word| outcome.stderr.contains(word));
        assert!(
            outcome.code == Some(1) && is_named && outcome.stdout.is_empty(),
            "{rows:?} {outcome:?}"
        );
        assert!(!case.shell.path("x.pac").exists());
    }
}

#[test]
fn a_correction_that_fits_no_beat_is_refused() {
    let case = Case::new("");
    for action in ["label A", "delete", "no_p", "p_onset 1"] {
        let rows = [case.at(3, "label V"), format!("{} {action}", case.times[9] + 0.11)];
        let nearest = format!("nearest is at {:.3} s", case.times[9]);
        refused(&case, &rows, &["c.tsv, line 3", "no beat within 100 ms", &nearest]);
    }
    for row in ["30000 label A", "121 add N", "200 af 300"] {
        refused(&case, &[row.into()], &["line 2", "x ends at 120.000 s"]);
    }
}

#[test]
fn contradictions_name_both_lines() {
    let case = Case::new("");
    let time = case.times[9];
    let [early, late] = [0.2, 0.1].map(|before| time - before);
    let on_beat = |what: &str| case.at(9, what);
    for [first, second] in [
        [on_beat("label A"), format!("{} label V", time + 0.05)],
        [on_beat("add A"), on_beat("label N")],
        [on_beat("delete"), on_beat("label N")],
        [on_beat("no_p"), on_beat("delete")],
        [on_beat("no_p"), on_beat(&format!("p_offset {late}"))],
        [on_beat(&format!("p_onset {early}")), on_beat(&format!("p_onset {late}"))],
        [on_beat(&format!("p_onset {late}")), on_beat(&format!("p_offset {early}"))],
        ["10 af 20".into(), "19 not_af 30".into()],
        ["1 af 20".into(), on_beat(&format!("p_onset {early}"))],
        ["10 exclude 20".into(), "15 add N".into()],
    ] {
        for (a, b) in [(&first, &second), (&second, &first)] {
            let rows = [a.clone(), case.at(60, "label V"), b.clone()];
            refused(&case, &rows, &["c.tsv, line 4", "contradicts line 2"]);
        }
    }
    case.corrected("atria", &["10 af 20".into(), "20 not_af 30".into(), "15 af 18".into()]);
}

#[test]
fn what_a_beat_cannot_have_is_refused() {
    let case = Case::new("--pvcs 1");
    for limit in [0.12, case.times[9] + 0.02, case.times[8] - 0.01] {
        refused(&case, &[case.at(9, &format!("p_onset {limit}"))], &["line 2", "must lie between"]);
    }
    let pvc = case.labels.find('V').unwrap();
    for (beat, before) in [(pvc, 0.2), (9, 0.01)] {
        case.write(&[case.at(beat, &format!("p_onset {}", case.times[beat] - before))]);
        let message = case.shell.fails(1, "atria -r x --corrections c.tsv");
        assert!(message.contains("line 2") && message.contains("Give both"), "{message}");
    }
    case.write(&[case.at(9, "no_p NA V9")]);
    assert!(
        case.shell
            .fails(1, "atria -r x --corrections c.tsv")
            .contains("line 2: x has no signal V9")
    );
}

#[test]
fn a_row_that_cannot_be_read_says_what_to_write() {
    let case = Case::new("");
    for (row, advice) in [
        ("5 relabel A", "is not an action"),
        ("5 label S", "N, A, V or Q"),
        ("5 label", "needs a value"),
        ("5 af", "needs the stretch's end"),
        ("5 exclude 3", "not after its start"),
        ("5 delete 9", "takes no value"),
        ("1:05 delete", "seconds from the record's start"),
        ("-1 add N", "seconds from the record's start"),
        ("NA add N", "seconds from the record's start"),
        ("5 af inf", "column value"),
    ] {
        refused(&case, &[row.into()], &["c.tsv, line 2", advice]);
    }
    for first in ["NA label V", "ms"] {
        let rows = [first.into(), case.at(5, "delete"), "60 af 70".into(), "80 af 90".into()];
        refused(&case, &rows, &["c.tsv", "seconds"]);
    }
    case.shell.write("c.tsv", "time\tlabel\n5\tA\n");
    assert!(case.shell.fails(1, "atria -r x --corrections c.tsv").contains("no column action"));
    assert!(case.shell.fails(1, "atria -r x --corrections none.tsv").contains("none.tsv"));
}
