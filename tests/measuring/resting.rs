//! `pindex`, against what `ecgsim` was asked to draw.

use atria_analysis::{Analysis, Lead, Options, Recording, columns};
use atria_plugins::Ecg;
use atria_plugins::sim::{Settings, Simulation};

use crate::common::{Shell, cells, numbers};

const RESTING: &str = "ecgsim -t 10 -F 500 --leads 12";
const NOISE: &str = "--noise 20 --wander 200 --hum 20";
const P_INDICES: [&str; 7] =
    ["P_global", "PR_global", "P_axis", "P_amp_I", "P_amp_II", "PTFV1", "IAB"];

/// The table of one resting ECG for each of `flags`, each with a seed of its own.
fn indices(flags: &[String]) -> String {
    let shell = Shell::new();
    for (number, flags) in (10..).zip(flags) {
        shell.ok(&format!("{RESTING} -r all/x{number} --seed {number} {flags}"));
    }
    shell.ok("pindex -r all")
}

/// Each of `flags` without noise, and then each with it.
fn quiet_and_noisy(flags: impl Iterator<Item = String> + Clone) -> Vec<String> {
    flags.clone().chain(flags.map(|flags| format!("{flags} {NOISE}"))).collect()
}

fn first<'a, const N: usize>(table: &'a str, names: [&str; N]) -> [&'a str; N] {
    names.map(|name| cells(table, name)[0])
}

#[track_caller]
fn assert_near(table: &str, name: &str, wanted: f64, tolerance: f64) {
    let is_near = |found: &f64| (found - wanted).abs() <= tolerance;
    assert!(numbers(table, name).iter().all(is_near), "{name} is not {wanted}:\n{table}");
}

#[test]
fn the_intervals_and_heights_are_the_simulated_ones() {
    let flags = "--heart-rate 60 --p-duration 110 --pr 180 --qrs-duration 90 --p-axis 0".to_owned();
    let table = indices(&quiet_and_noisy([flags].into_iter()));
    let header = "record beats HR P_global PR_global QRS_global QT_global QTcF_global P_axis \
                  P_amp_I P_amp_II PTFV1 IAB from to corrections warnings\n";
    assert!(table.replace('\t', " ").starts_with(header), "{table}");
    for (name, wanted, tolerance) in [
        ("HR", 60.0, 2.0),
        ("P_global", 110.0, 8.0),
        ("PR_global", 180.0, 6.0),
        ("QRS_global", 90.0, 8.0),
        ("QT_global", 400.0, 12.0),
        ("QTcF_global", 400.0, 12.0),
        ("P_amp_I", 150.0, 15.0),
        ("P_amp_II", 75.0, 15.0),
    ] {
        assert_near(&table, name, wanted, tolerance);
    }
    assert_eq!(cells(&table, "warnings"), ["NA"; 2]);
}

#[test]
fn the_axis_is_within_8_degrees() {
    let axes = [-90.0, -30.0, 0.0, 30.0, 55.0, 75.0, 90.0, 140.0];
    let table = indices(&quiet_and_noisy(axes.iter().map(|axis| format!("--p-axis {axis}"))));
    for (found, axis) in numbers(&table, "P_axis").into_iter().zip(axes.iter().cycle()) {
        assert!((found - axis).abs() < 8.0, "{found} for {axis}");
    }
}

#[test]
fn the_terminal_force_is_within_20_percent_and_0_without_a_negative_phase() {
    let forces = [0.0, 3000.0, 4000.0, 6000.0, 9000.0, 14_000.0];
    let flags = forces.iter().map(|force| format!("--p-terminal-force {force}"));
    let table = indices(&quiet_and_noisy(flags));
    for (found, force) in numbers(&table, "PTFV1").into_iter().zip(forces.iter().cycle()) {
        assert!((found - force).abs() <= 0.2 * force, "{found} for {force}");
    }
}

#[test]
fn each_kind_of_interatrial_block_is_told() {
    let cases = [
        ("--p-duration 90", "none"),
        ("--p-duration 108 --p-shape notched", "none"),
        ("--p-duration 105 --p-shape positive-first", "none"),
        ("--interatrial-block partial --p-duration 130", "partial"),
        ("--interatrial-block partial --p-duration 170 --pr 230", "partial"),
        // Only III and aVF are negative here, and from the start.
        ("--p-duration 140 --pr 200 --p-axis -15", "partial"),
        ("--p-duration 135 --pr 200 --p-shape positive-first", "advanced"),
        ("--interatrial-block advanced --p-duration 130", "advanced"),
        ("--interatrial-block advanced --p-duration 140 --pr 200", "advanced"),
        ("--interatrial-block advanced --p-duration 160 --pr 220", "advanced"),
        ("--interatrial-block advanced --p-duration 180 --pr 240", "advanced"),
    ];
    let table = indices(&quiet_and_noisy(cases.iter().map(|case| case.0.to_owned())));
    assert_eq!(cells(&table, "IAB"), cases.map(|case| case.1).repeat(2), "{table}");
}

#[test]
fn fibrillation_and_flutter_have_qrs_and_qt_but_no_p_index() {
    let table = indices(&["--af 0..e".into(), "--flutter 0..e --flutter-conduction 4:1".into()]);
    for name in P_INDICES {
        assert_eq!(cells(&table, name), ["NA"; 2], "{name}");
    }
    assert_near(&table, "QRS_global", 90.0, 15.0);
    assert!(numbers(&table, "QT_global").iter().all(|qt| (280.0..420.0).contains(qt)), "{table}");
    assert_eq!(cells(&table, "warnings"), ["no_p_wave"; 2]);
}

#[test]
fn ectopic_and_paced_beats_are_left_out() {
    let shell = Shell::new();
    shell.ok("ecgsim -r x -t 50 --leads 12 --pvcs 1 --pacs 1 --paced 20..e");
    let (table, truth) = (shell.ok("pindex -r x"), shell.ok("atria -r x -a atr"));
    assert_near(&table, "beats", numbers(&truth, "N")[0], 1.0);
    assert_near(&table, "QRS_global", 90.0, 8.0);
    let paced = shell.ok("pindex -r x -f 25");
    assert_eq!(first(&paced, ["beats", "QRS_global", "warnings"]), ["0", "NA", "no_median_beat"]);
}

#[test]
fn eight_stored_leads_in_other_spellings_give_the_limb_indices() {
    let table = Shell::new().ok(
        "ecgsim -r x -t 10 -F 500 --leads III,aVF,V1,V2,V3,V4,V5,V6 --p-axis 20 --p-terminal-force 5000
         sed -i 's/ III$/ Lead DIII/; s/ aVF$/ AVF/; s/ V1$/ ECG v1/' x.hea; pindex -r x",
    );
    assert_near(&table, "P_axis", 20.0, 3.0);
    // 150 µV times cos 20° and cos 40°.
    assert_near(&table, "P_amp_I", 141.0, 8.0);
    assert_near(&table, "P_amp_II", 115.0, 8.0);
    assert_near(&table, "PTFV1", 5000.0, 500.0);
}

#[test]
fn fewer_leads_give_what_they_can_and_say_what_is_missing() {
    let shell = Shell::new();
    let outcome = shell.run(&format!("{RESTING} -r x; pindex -r x -s ii v5"));
    assert_near(&outcome.stdout, "P_amp_II", 150.0, 8.0);
    // Two leads miss some of the P wave's start. The CSE allows 10 ms for its onset.
    assert_near(&outcome.stdout, "PR_global", 160.0, 10.0);
    assert_eq!(first(&outcome.stdout, ["P_axis", "P_amp_I", "PTFV1"]), ["NA"; 3]);
    assert!(outcome.stderr.contains("PTFV1 needs V1"), "{}", outcome.stderr);
    let dead = shell.ok(&format!("{RESTING} -r y --dead-lead II V1; pindex -r y"));
    assert_near(&dead, "P_amp_II", 150.0, 8.0);
    assert_eq!(first(&dead, ["PTFV1", "warnings"]), ["NA", "few_leads"]);
}

#[test]
fn amplitudes_that_rest_on_a_doubtful_unit_or_gain_are_flagged() {
    let shell = Shell::new();
    for (edit, kind) in [
        ("s|/mV|/adu|", "unit_guessed"),
        ("2,13s| 16 [^ ]* | 16 0 |", "uncalibrated"),
        ("2s| 2000| 900|", "limb_leads_disagree"),
    ] {
        for tool in ["pindex", "atria"] {
            let table = shell.ok(&format!("{RESTING} -r x; sed -i '{edit}' x.hea; {tool} -r x"));
            assert!(cells(&table, "warnings")[0].contains(kind), "{tool} {edit}:\n{table}");
        }
    }
}

#[test]
fn marks_give_the_limits_only_if_they_cover_every_lead_that_is_used() {
    let shell = Shell::new();
    shell.ok(&format!("{RESTING} -r all -s all; {RESTING} -r one"));
    assert_near(&shell.ok("pindex -r all -a atr"), "P_global", 100.0, 0.1);
    assert_near(&shell.ok("pindex -r one -a atr -s II"), "P_global", 100.0, 0.1);
    let found = shell.ok("pindex -r one");
    assert_eq!(shell.ok("ptwave -r one -o - | pindex -r one -a -"), found);
    assert_eq!(shell.ok("ptwave -r one -s all -o - | pindex -r one -a -"), found);
}

#[test]
fn windows_follow_a_holter_and_equal_those_of_atria_on_any_threads() {
    let shell = Shell::new();
    shell.ok("ecgsim -r x -t 7:00 --af 1:59..4:01 --flat 6:00..e --pacs 4");
    let table = shell.ok("pindex -r x --window 2:00");
    assert_eq!(cells(&table, "from"), ["0", "120", "240", "360"]);
    assert_eq!(cells(&table, "beats"), ["64", "64", "64", "0"]);
    assert_eq!(cells(&table, "IAB"), ["none", "NA", "none", "NA"]);
    let rows = shell.ok("RAYON_NUM_THREADS=3 ATRIA_BLOCK_SECONDS=7 atria -r x --window 2:00");
    assert_eq!(cells(&rows, "median_beats"), cells(&table, "beats"));
    for name in P_INDICES.into_iter().chain(["HR", "QRS_global", "QT_global", "QTcF_global"]) {
        assert_eq!(cells(&rows, name), cells(&table, name), "{name}");
    }
}

#[test]
fn the_kept_median_beat_is_a_record_whose_marks_give_the_row() {
    let shell = Shell::new();
    shell.ok("ecgsim -r x -t 20 -F 500 --leads I,II,V1; pindex -r x --window 10 --out-dir parts");
    assert!(shell.path("parts/x_median_2.ptw").exists());
    let table = shell.ok("pindex -r x --out-dir .");
    let features = shell.ok("pfeat -r x_median -a ptw");
    assert_near(&features, "P_dur", numbers(&table, "P_global")[0], 0.05);
    assert_near(&features, "PR_int", numbers(&table, "PR_global")[0], 0.05);
    let record = wfdb_io::Record::open(shell.path("x_median").to_str().unwrap()).unwrap();
    let names = Vec::from_iter(record.signals().iter().map(|it| it.description.as_str()));
    assert_eq!(names, ["I", "II", "V1", "III", "aVR", "aVL", "aVF"]);
    let mut block = vec![Vec::new()];
    record.reader(&[1]).unwrap().read(0..600, &mut block).unwrap();
    let tallest = block[0].iter().copied().fold(0.0, f32::max);
    assert!((tallest - 1.1).abs() < 0.03, "the R wave is {tallest} mV");
}

#[test]
fn the_summary_of_a_strip_leads_with_its_indices_and_warns_of_nothing() {
    let outcome = Shell::new().run(&format!("{RESTING} -r x --p-axis 40; atria -r x --summary"));
    let text = outcome.stdout;
    assert!(
        text.lines().nth(1).unwrap().contains("Median beat") && text.contains("axis 40°"),
        "{text}"
    );
    assert!(
        ["NA", "tendency", "HRV", "slope", "readable"].iter().all(|it| !text.contains(it)),
        "{text}"
    );
    assert_eq!(outcome.stderr, "");
}

#[test]
fn records_with_next_to_nothing_give_a_row_of_na() {
    let table = indices(&["--flat 0..e".into(), "--unreadable 1.5..e".into()]);
    assert_eq!([cells(&table, "beats"), cells(&table, "HR")], [["0"; 2], ["NA"; 2]]);
}

#[test]
fn a_program_gets_the_median_beat_of_samples_in_memory() {
    let mut settings = Settings::default();
    (settings.seconds, settings.leads, settings.p.axis) =
        (10.0, vec![Lead::I, Lead::II], Some(30.0));
    let (ecg, mut samples) = (Simulation::new(&settings).unwrap(), vec![Vec::new(); 2]);
    ecg.read(&[0, 1], ecg.span(), &mut samples).unwrap();
    let recording = Recording::from_samples("x", 250.0, ["DI", "DII"].into_iter().zip(samples));
    let analysis = Analysis::of(&recording, Options::default()).unwrap();
    let median = analysis.median_beat().unwrap();
    assert!(median.lead(Lead::AVF).unwrap().is_derived);
    assert!((median.indices().p_axis - 30.0).abs() < 3.0);
    assert_eq!(analysis.summary().unwrap().number(columns::P_AXIS), median.indices().p_axis);
}
