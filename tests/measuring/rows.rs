//! The row of `atria`.

use crate::common::{Shell, cells, numbers};

#[test]
fn the_row_agrees_with_each_tool() {
    let shell = Shell::new();
    let row = shell.ok("ecgsim -r x -t 1:30 --leads 12 --p-duration-sd 5 --pacs 2; atria -r x");
    let pairs = [
        ("P_dur_ctm", "pfeat -r x | ctm -k P_dur", "ctm"),
        ("P_dur_ctm_lagged", "pfeat -r x | ctm -k P_dur -m 2 --radius 70", "ctm"),
        ("P_al_slope", "pfeat -r x | ptrend -k P_al", "slope"),
        ("SampEn", "hrv -r x", "SampEn"),
        ("Dm1", "ppca -r x --summary", "Dm1"),
        ("P_disp", "pdisp -r x", "P_disp"),
    ];
    for (own, command, theirs) in pairs {
        let (own, theirs) = (numbers(&row, own)[0], numbers(&shell.ok(command), theirs)[0]);
        assert!((own - theirs).abs() <= 1e-5 * theirs.abs(), "{command}: {own} {theirs}");
    }
}

#[test]
fn qrs_and_qt_are_summed_up_over_normal_beats_and_in_fibrillation_too() {
    let shell = Shell::new();
    let row = shell.ok("ecgsim -r x -t 2:00 --pvcs 8 --pacs 8; atria -r x -a atr");
    let beats = shell.ok("pfeat -r x -a atr");
    let labels = cells(&beats, "label");
    for (feature, needs_normal_before) in
        [("QRS_dur", false), ("QT", false), ("QTcB", true), ("QTcF", true)]
    {
        let counts = |beat: &usize| {
            labels[*beat] == "N" && (!needs_normal_before || labels[..*beat].last() == Some(&"N"))
        };
        let all = numbers(&beats, feature);
        let kept = (0..all.len()).filter(counts).map(|beat| all[beat]).filter(|it| !it.is_nan());
        let mean = kept.clone().sum::<f64>() / kept.count() as f64;
        assert!((numbers(&row, &format!("{feature}_mean"))[0] - mean).abs() < 1e-3, "{feature}");
    }
    // The wide ventricular beats would give QRS duration a spread.
    assert!(numbers(&row, "QRS_dur_sd")[0] < 0.1);
    let in_af = shell.ok("ecgsim -r y --af 0..e; atria -r y -a atr -f 5");
    assert!((250.0..450.0).contains(&numbers(&in_af, "QT_mean")[0]), "{in_af}");
    assert_eq!(cells(&in_af, "P_dur_mean"), ["NA"]);
}

#[test]
fn threads_and_block_size_do_not_show() {
    let shell = Shell::new();
    shell.ok(
        "ecgsim -r x -t 8:00 --p-duration-sd 5 --pacs 6 --pvcs 3 --wander 100 --flat 3:00..3:20",
    );
    for tool in ["atria", "ppca", "pfeat"] {
        let run = |threads, block| {
            shell
                .ok(&format!("RAYON_NUM_THREADS={threads} ATRIA_BLOCK_SECONDS={block} {tool} -r x"))
        };
        assert!(run(1, 600) == run(3, 7), "{tool}");
    }
}

#[test]
fn windows_leave_out_fibrillation_and_noise_and_say_how_much_was_used() {
    let rows = Shell::new().ok("ecgsim -r x -t 7:00 --af 1:59..4:01 --unreadable 4:30..5:30; atria -r x -a atr --window 2:00");
    assert_eq!(
        [numbers(&rows, "from"), numbers(&rows, "to")],
        [[0.0, 120.0, 240.0, 360.0], [120.0, 240.0, 360.0, 420.0]]
    );
    for (used, expected) in numbers(&rows, "used_pct").into_iter().zip([100.0, 0.0, 50.0, 100.0]) {
        assert!((used - expected).abs() < 3.5, "{used}");
    }
    assert_eq!(
        ["P_dur_mean", "RR_mean", "SDNN", "EV1"].map(|name| cells(&rows, name)[1]),
        ["NA"; 4]
    );
}

#[test]
fn a_p_wave_that_never_changes_is_flagged_as_noise_and_one_that_does_is_not() {
    let warns = |sd| {
        let outcome = Shell::new().run(&format!(
            "ecgsim -r x -t 10:00 -F 128 --noise 15 --p-duration-sd {sd}; atria -r x"
        ));
        outcome.stderr.contains("cannot be told from noise")
    };
    assert_eq!([warns(0), warns(12)], [true, false]);
}

#[test]
fn a_flat_record_gives_a_row_without_made_up_numbers() {
    let outcome = Shell::new().run("ecgsim -r x --flat 0..e; atria -r x");
    assert!(outcome.code == Some(0) && outcome.stderr.contains("flat"), "{outcome:?}");
    let values = ["beats", "used", "P_dur_mean", "P_al_ctm", "HR_mean", "pNN50", "D1"];
    assert_eq!(
        values.map(|name| cells(&outcome.stdout, name)[0]),
        ["0", "0", "NA", "NA", "NA", "NA", "NA"]
    );
}

#[test]
fn the_summary_gives_the_true_counts_in_words() {
    let text =
        Shell::new().ok("ecgsim -r x -t 2:00 --pacs 3 --pvcs 1; atria -r x -a atr --summary");
    assert!(
        text.contains("3 premature atrial beats and 1 ventricular beat\n")
            && text.contains(" II, in which"),
        "{text}"
    );
    assert!(!text.contains("NA") && !text.contains("dispersion"), "{text}");
}
