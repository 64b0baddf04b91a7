//! What each action does to the numbers.

use crate::common::{cells, numbers};
use crate::{Case, number};

/// How much each of `columns` has grown from the row `before` to the row `after`.
fn growth<const N: usize>(before: &str, after: &str, columns: [&str; N]) -> [f64; N] {
    columns.map(|name| number(after, name) - number(before, name))
}

#[test]
fn a_table_without_rows_changes_nothing() {
    let case = Case::new("--pacs 3");
    let row = case.shell.ok("atria -r x");
    assert_eq!(case.corrected("atria", &[]), row);
    assert_eq!(cells(&row, "corrections"), ["0"]);
}

#[test]
fn a_new_label_changes_that_beat_and_no_other() {
    let case = Case::new("--pacs 3 --pvcs 2");
    let (pac, pvc) = (case.labels.find('A').unwrap(), case.labels.find('V').unwrap());
    let rows = [case.at(pac, "label V"), case.at(pvc, "label Q")];
    let mut expected = case.labels.clone();
    expected.replace_range(pac..=pac, "V");
    expected.replace_range(pvc..=pvc, "Q");
    assert_eq!(cells(&case.corrected("pfeat", &rows), "label").concat(), expected);
    let row = case.corrected("atria", &rows);
    assert_eq!(["PAC", "PVC", "Q", "corrections"].map(|it| number(&row, it)), [2.0, 2.0, 1.0, 2.0]);
}

#[test]
fn categories_patterns_and_risk_follow_the_new_labels() {
    let case = Case::new("-t 6:00");
    let last = case.times.len() - 1;
    let run = [20, 21, 22];
    let bigeminy = [50, 52, 54];
    let rows = run.into_iter().chain(bigeminy).chain([last - 5]).map(|it| case.at(it, "label A"));
    let (before, after) =
        (case.shell.ok("atria -r x"), case.corrected("atria", &Vec::from_iter(rows)));
    assert_eq!(growth(&before, &after, ["PAC", "runs"]), [7.0, 1.0]);
    let isolated = growth(&before, &after, ["PAC_reset", "PAC_interp", "PAC_delayed", "PAC_pause"]);
    assert_eq!(isolated.iter().sum::<f64>(), 1.0);
    let rises = growth(&before, &after, ["bigeminy_s", "risk_imminent", "removed"]);
    assert!(rises.iter().all(|rise| *rise > 0.0), "{rises:?}");
}

#[test]
fn a_run_is_gone_when_one_of_its_three_beats_is_called_normal() {
    let case = Case::new("--runs 1 --run-length 3");
    let middle = case.labels.find("AAA").unwrap() + 1;
    assert_eq!(number(&case.shell.ok("atria -r x"), "runs"), 1.0);
    let row = case.corrected("atria", &[case.at(middle, "label N")]);
    assert_eq!(["runs", "run_s", "PAC"].map(|it| number(&row, it)), [0.0, 0.0, 2.0]);
}

#[test]
fn a_deleted_beat_leaves_one_long_interval() {
    let case = Case::new("");
    let beats = case.corrected("pfeat", &[case.at(30, "delete")]);
    assert_eq!(numbers(&beats, "time"), [&case.times[..30], &case.times[31..]].concat());
    let expected = 1000.0 * (case.times[31] - case.times[29]);
    assert!((numbers(&beats, "RR")[30] - expected).abs() < 0.01);
    // Only the waves in that interval are marked again.
    let before = case.shell.ok("pfeat -r x");
    let (seen, now) = (cells(&before, "P_dur"), cells(&beats, "P_dur"));
    assert_eq!([&now[..30], &now[31..]], [&seen[..30], &seen[32..]]);
}

#[test]
fn a_beat_that_a_detector_missed_is_added_and_gets_its_waves() {
    let case = Case::new("");
    case.write(&[case.at(30, "delete")]);
    case.shell.ok("ptqrs -r x --corrections c.tsv -o lossy");
    let beats = case.corrected("pfeat -a lossy", &[case.at(30, "add N")]);
    assert_eq!(numbers(&beats, "time").len(), case.times.len());
    let whole = case.shell.ok("pfeat -r x");
    for column in ["P_dur", "RR", "QT"] {
        let error = numbers(&beats, column)[30] - numbers(&whole, column)[30];
        assert!(error.abs() < 2.0, "{column} is off by {error}");
    }
}

#[test]
fn corrections_still_fit_when_the_detector_has_changed() {
    let case = Case::new("");
    // One beat has moved by 90 ms, and one that had to be added is now found.
    let rows = [format!("{} label V", case.times[10] + 0.09), case.at(40, "add A")];
    let beats = case.corrected("pfeat", &rows);
    assert_eq!(numbers(&beats, "time"), case.times);
    assert_eq!([10, 40].map(|beat| cells(&beats, "label")[beat]), ["V", "A"]);
}

#[test]
fn a_beat_is_moved_by_deleting_it_and_adding_one_beside_it() {
    let case = Case::new("");
    let time = case.times[10] + 0.04;
    let beats = case.corrected("pfeat", &[format!("{time} add V"), case.at(10, "delete")]);
    assert_eq!(numbers(&beats, "time").len(), case.times.len());
    assert!((numbers(&beats, "time")[10] - time).abs() < 1e-4 && cells(&beats, "label")[10] == "V");
}

#[test]
fn p_limits_are_set_removed_and_drawn() {
    let case = Case::new("--pvcs 1");
    let (pvc, before) = (case.labels.find('V').unwrap(), case.shell.ok("pfeat -r x"));
    let limit = |beat: usize, action: &str, seconds_before: f64| {
        case.at(beat, &format!("{action} {:.4}", case.times[beat] - seconds_before))
    };
    let rows = [
        limit(2, "p_onset", 0.25),
        case.at(3, "no_p"),
        limit(4, "p_onset", 0.22),
        limit(4, "p_offset", 0.09),
        limit(pvc, "p_onset", 0.2),
        limit(pvc, "p_offset", 0.12),
    ];
    let after = case.corrected("pfeat", &rows);
    let is_near = |column, beat: usize, ms: f64| (numbers(&after, column)[beat] - ms).abs() < 0.1;
    assert!(is_near("PR_on", 2, 250.0) && is_near("PR_off", 2, numbers(&before, "PR_off")[2]));
    assert!(numbers(&after, "P_dur")[3].is_nan() && is_near("P_dur", 4, 130.0));
    assert!(numbers(&before, "P_dur")[pvc].is_nan() && is_near("P_dur", pvc, 80.0));
    assert_ne!(cells(&after, "P_area")[4], cells(&before, "P_area")[4]);
    let unchanged = |table| cells(table, "P_dur")[5..pvc].to_vec();
    assert!(pvc > 6 && unchanged(&after) == unchanged(&before));
}

#[test]
fn the_lead_of_the_corrections_is_the_one_measured() {
    let case = Case::new("--leads II V1");
    for lead in ["II", "V1"] {
        let row = case.corrected("atria", &[case.at(3, &format!("no_p NA {lead}"))]);
        assert_eq!(cells(&row, "lead"), [lead]);
    }
    let other = case.shell.run("pfeat -r x -s II --corrections c.tsv");
    assert!(other.stderr.contains("1 correction left out"), "{}", other.stderr);
    assert!(numbers(&other.stdout, "P_dur")[3] > 0.0);
}

#[test]
fn an_excluded_stretch_counts_nowhere() {
    let case = Case::new("");
    let rows = ["30 exclude 45".to_owned(), "40 exclude 50".into(), case.at(45, "label V")];
    let (before, after) = (case.shell.ok("atria -r x"), case.corrected("atria", &rows));
    let inside = case.times.iter().filter(|time| (30.0..=50.0).contains(*time)).count();
    let [beats, clean, used, pvcs] = growth(&before, &after, ["beats", "clean_s", "used", "PVC"]);
    assert!(beats == -(inside as f64) && (clean + 20.0).abs() < 1e-3 && pvcs == 0.0);
    assert!((-22.0..-20.0).contains(&used), "{used}");
    let intervals = numbers(&case.corrected("pfeat", &rows), "RR");
    assert!(intervals.iter().all(|rr| rr.is_nan() || *rr < 1200.0));
}

#[test]
fn af_is_set_and_takes_the_p_waves_and_pacs_with_it() {
    let case = Case::new("--bigeminy 40..50");
    let rows = ["30 af 70".to_owned()];
    let row = case.corrected("atria", &rows);
    assert_eq!(["AF_episodes", "PAC", "bigeminy_s"].map(|it| number(&row, it)), [1.0, 0.0, 0.0]);
    assert!((number(&row, "AF_s") - 40.0).abs() < 1.5);
    let durations = numbers(&case.corrected("pfeat", &rows), "P_dur");
    for (time, duration) in case.times.iter().zip(durations).skip(1) {
        assert_eq!(duration.is_nan(), (30.0..=70.0).contains(time), "at {time} s");
    }
}

#[test]
fn af_is_cleared_in_part_or_whole() {
    let case = Case::new("--af 30..90");
    let (before, after) =
        (case.shell.ok("atria -r x"), case.corrected("atria", &["50 not_af 60".into()]));
    let [episodes, seconds] = growth(&before, &after, ["AF_episodes", "AF_s"]);
    assert!(episodes == 1.0 && (seconds + 10.0).abs() < 1.5, "{episodes} {seconds}");
    assert_eq!(number(&case.corrected("atria", &["0 not_af 500".into()]), "AF_s"), 0.0);
}

#[test]
fn a_reviewers_label_holds_in_af_too() {
    let case = Case::new("--af 60..e");
    let row = case.corrected("atria", &[case.at(case.times.len() - 20, "label A")]);
    assert_eq!(growth(&case.shell.ok("atria -r x"), &row, ["PAC", "AF_s"]), [1.0, 0.0]);
}

#[test]
fn each_window_counts_its_own_corrections_and_others_are_skipped() {
    let case = Case::new("");
    let rows =
        [case.at(5, "label V"), case.at(5, "label V"), "70 af 100".into(), case.at(6, "delete")];
    assert_eq!(
        cells(&case.corrected("atria --window 30", &rows), "corrections"),
        ["2", "0", "1", "1"]
    );
    let part = case.corrected("atria -f 80", &rows);
    assert_eq!(["corrections", "PVC", "AF_episodes"].map(|it| number(&part, it)), [1.0, 0.0, 1.0]);
}
