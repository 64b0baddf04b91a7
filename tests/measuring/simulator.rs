//! `ecgsim`.

use crate::common::{Shell, numbers};

#[test]
fn a_seed_gives_the_same_files_on_any_number_of_threads_and_another_seed_does_not() {
    Shell::new().ok("sim() { ecgsim -r x -t 5:00 --pacs 3 --wander 50 --out-dir $1 --seed $2; }
        RAYON_NUM_THREADS=1 sim a 1; RAYON_NUM_THREADS=3 sim b 1; sim c 2
        diff -r a b; if cmp -s a/x.dat c/x.dat; then exit 1; fi");
}

#[test]
fn every_format_holds_the_asked_p_wave() {
    let shell = Shell::new();
    for format in [16, 24, 32, 212] {
        let table = shell.ok(&format!(
            "ecgsim -r x -t 3 -F 1000 --noise 0 --p-profile triangle --p-amplitude 200 --p-duration 120 \
             --pr 180 --format {format}; pfeat -r x -a atr"
        ));
        assert_eq!([numbers(&table, "P_dur")[1], numbers(&table, "PR_int")[1]], [120.0, 180.0]);
        assert!((numbers(&table, "P_area")[1] / (200.0 * 120.0 / 2.0) - 1.0).abs() < 0.01);
    }
}

#[test]
fn the_marks_keep_times_finer_than_a_sample() {
    let table = Shell::new().ok("ecgsim -r x -t 10 -F 128; pfeat -r x -a atr");
    assert!(numbers(&table, "P_dur").iter().all(|duration| (duration - 100.0).abs() < 0.08));
}

#[test]
fn the_marks_hold_each_category_and_rhythm_that_was_asked_for() {
    let row = Shell::new()
        .ok("ecgsim -r x -t 10:00 --pacs 8 --runs 2 --pvcs 3 --bigeminy 1:00..1:20 \
        --trigeminy 2:00..2:30 --af 4:00..5:00; atria -r x -a atr");
    let value = |name| numbers(&row, name)[0];
    let counts =
        ["PAC_reset", "PAC_interp", "PAC_delayed", "PAC_pause", "runs", "PVC", "AF_episodes"];
    assert_eq!(counts.map(value), [2.0, 2.0, 2.0, 2.0, 2.0, 3.0, 1.0]);
    for (rhythm, seconds) in [("bigeminy_s", 20.0), ("trigeminy_s", 30.0), ("AF_s", 60.0)] {
        assert!((value(rhythm) - seconds).abs() < 4.0, "{rhythm}: {}", value(rhythm));
    }
}

/// The words of each line that `rdann` prints for the marks `types` of a record made with `flags`.
fn marks(flags: &str, types: &str) -> Vec<Vec<String>> {
    let listing = Shell::new().ok(&format!("ecgsim -r x {flags}; rdann -r x -a atr -p {types}"));
    listing.lines().map(|line| line.split_whitespace().map(String::from).collect()).collect()
}

#[test]
fn flutter_and_pacing_have_their_rhythm_marks_and_paced_beats_are_q() {
    let flags = "--heart-rate 60 --flutter 10..20 --flutter-conduction 4:1 --paced 30..40 -s all";
    let rhythms = marks(flags, "+");
    let names: Vec<&str> = rhythms.iter().map(|mark| mark[6].as_str()).collect();
    assert_eq!(names, ["(N", "(AFIB", "(N", "(P", "(N"]);
    // Ten seconds of pacing at 60 a minute, marked in two leads.
    assert_eq!(marks(flags, "Q").len(), 2 * 10);
}

#[test]
fn aberrant_beats_are_marked_as_pacs_with_a_p_wave() {
    let row = Shell::new().ok("ecgsim -r x --aberrant 3 --pacs 2; atria -r x -a atr");
    assert_eq!(["PAC", "PVC"].map(|name| numbers(&row, name)[0]), [5.0, 0.0]);
    assert_eq!(marks("--aberrant 3", "p").len(), marks("--aberrant 3", "N A").len());
}

#[test]
fn artefact_is_marked_with_the_mask_of_its_leads_on_either_side_of_a_flat_stretch() {
    let flags = "-F 100 --leads 3 --artefact 10..20 15..30 --artefact-lead II V5 --flat 22..24";
    let noise: Vec<String> =
        marks(flags, "'~'").iter().map(|mark| format!("{} {}", mark[1], mark[3])).collect();
    // Leads 0 and 2 have the bits 1 and 4.
    assert_eq!(noise, ["1000 5", "2199 0", "2200 -1", "2399 0", "2400 5", "2999 0"]);
}

#[test]
fn impossible_settings_are_refused_and_leave_no_file() {
    let shell = Shell::new();
    assert!(shell.fails(2, "ecgsim -r x --pr 80").contains("PR must be 100 to 500 ms, not 80"));
    assert!(shell.fails(2, "ecgsim -r x --af 2:00..3:00").contains("outside the record"));
    assert!(shell.fails(2, "ecgsim -r x --dead-lead V6").contains("The leads are II, V1"));
    assert!(shell.fails(2, "ecgsim -r x --af 0..20 --flutter 10..30").contains("cannot overlap"));
    assert!(shell.fails(2, "ecgsim -r x --paced 0..e --heart-rate 300").contains("at most 250"));
    assert!(shell.fails(1, "ecgsim -r x --format 212 --gain 5000").contains("Lower --gain"));
    assert_eq!(shell.ok("ls -A"), "");
}

#[test]
fn a_record_that_is_not_simulated_is_never_replaced() {
    let shell = Shell::new();
    shell.write("x.hea", "x 0 250\n");
    assert!(shell.fails(1, "ecgsim -r x").contains("x.hea exists and is not simulated"));
    assert_eq!(shell.ok("cat x.hea"), "x 0 250\n");
}
