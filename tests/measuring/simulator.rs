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

#[test]
fn impossible_settings_are_refused_and_leave_no_file() {
    let shell = Shell::new();
    assert!(shell.fails(2, "ecgsim -r x --pr 80").contains("PR must be 100 to 500 ms, not 80"));
    assert!(shell.fails(2, "ecgsim -r x --af 2:00..3:00").contains("outside the record"));
    assert!(shell.fails(2, "ecgsim -r x --dead-lead V6").contains("The leads are II, V1"));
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
