//! Warnings that people will read.

use crate::common::{Shell, cells};

#[test]
fn a_short_record_lacks_measures_without_a_warning_unless_they_were_asked_for() {
    let shell = Shell::new();
    let outcome = shell.run("ecgsim -r x -t 8; atria -r x");
    for column in ["LF", "SampEn", "P_dur_slope", "LP1", "risk_prone"] {
        assert_eq!(cells(&outcome.stdout, column), ["NA"], "{column}");
    }
    assert!(!outcome.stderr.contains("need"), "{}", outcome.stderr);
    let asked = shell.run("hrv -r x");
    assert!(asked.stderr.contains("LF needs 25 s"));
    assert_eq!(cells(&asked.stdout, "warnings"), ["few_intervals"]);
}

#[test]
fn a_long_record_that_lacks_a_measure_is_warned_of() {
    let table = Shell::new().ok("ecgsim -r x -t 10:00 --af 0..10:00; atria -r x -a atr");
    assert!(cells(&table, "warnings")[0].contains("few_p_waves,no_risk_scores,few_intervals"));
}

#[test]
fn a_batch_sums_up_each_kind_once_and_each_row_names_its_own() {
    let shell = Shell::new();
    shell.ok("ecgsim -r a -t 30; for n in 1 2 3 4 5; do sed 's|/mV|/V|' a.hea > big$n.hea; done");
    let outcome = shell.run("atria -r a big?.hea");
    let has_it = cells(&outcome.stdout, "warnings").into_iter().map(|it| it.contains("too_large"));
    assert_eq!(Vec::from_iter(has_it), [false, true, true, true, true, true]);
    let lines = Vec::from_iter(outcome.stderr.lines().filter(|line| line.contains("no heart")));
    assert!(
        matches!(lines[..], [line] if line.contains("too_large in 5 of 6 records. For example, big1"))
    );
    assert!(lines[0].ends_with("(also in big2, big3, big4, …)"));
}

#[test]
fn a_summary_has_the_right_plurals_and_no_negative_zero() {
    let shell = Shell::new();
    let one = shell.ok("ecgsim -r x -t 2:00 --runs 1 --af 1:20..1:50; atria -r x -a atr --summary");
    assert!(one.contains("1 atrial run,") && one.contains("1 episode of atrial"), "{one}");
    let none = shell.ok("ecgsim -r y -t 1:00 --af 0..1:00; atria -r y -a atr --summary");
    assert!(none.contains("; 0 % of that time") && none.contains("no atrial runs"), "{none}");
    assert!(!none.contains("NA"), "{none}");
}
