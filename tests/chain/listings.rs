//! What each annotator writes, as `rdann` lists it.

use insta::assert_snapshot;

use crate::common::{Shell, numbers};

#[test]
fn ptqrs_marks_beats_and_the_flat_stretch() {
    assert_snapshot!(Shell::new().ok("ptqrs -r rhythms; rdann -r rhythms -a ptq -f 3:26 -t 3:44"));
}

#[test]
fn ptwave_marks_three_waves_a_beat_in_each_lead() {
    assert_snapshot!(Shell::new().ok("ptwave -r far -s all; rdann -r far -a ptw -f 1 -t 2.8"));
}

#[test]
fn pacann_marks_each_category_and_rhythm() {
    assert_snapshot!(Shell::new().ok("pacann -r rhythms; rdann -r rhythms -a pac -p A V Q +"));
}

#[test]
fn pacann_counts_what_the_simulator_made() {
    let summary = Shell::new().ok("pacann -r rhythms --summary");
    for (column, expected, within) in [
        ("PAC_reset", 1.0, 0.0),
        ("PAC_interp", 1.0, 0.0),
        ("PAC_delayed", 1.0, 0.0),
        ("PAC_pause", 1.0, 0.0),
        ("PVC", 2.0, 0.0),
        ("runs", 1.0, 0.0),
        ("AF_episodes", 1.0, 0.0),
        ("runs_h", 20.0, 0.6),
        ("AF_s", 50.0, 3.0),
        ("readable_s", 229.0, 2.0),
        ("AF_burden", 21.8, 1.5),
        ("bigeminy_s", 12.0, 3.0),
        ("trigeminy_s", 15.0, 4.0),
    ] {
        assert!((numbers(&summary, column)[0] - expected).abs() <= within, "{column}\n{summary}");
    }
}

#[test]
fn marks_that_a_stage_does_not_own_pass_through() {
    let shell = Shell::new();
    let listing = shell.ok(
        r#"ptqrs -r far -t 20; { rdann -r far -a ptq; printf '0:19.977 2557 " 3 1 2\tawake\n'; } | wrann -r far -a noted
           ptwave -r far -a noted -o - | pacann -r far -a -; rdann -r far -a pac -p '"'"#,
    );
    assert_eq!(
        Vec::from_iter(listing.split_whitespace()),
        ["0:19.977", "2557", "\"", "3", "1", "2", "awake"]
    );
}

#[test]
fn timing_only_needs_no_signal_file() {
    let shell = Shell::new();
    shell.ok("ecgsim -r af -t 5:00 --af 2:00..4:00; rm af.dat");
    let summary = shell.ok("pacann -r af -a atr --timing-only --summary");
    assert!((numbers(&summary, "AF_s")[0] - 120.0).abs() < 5.0, "{summary}");
}
