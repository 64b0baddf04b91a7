//! Simulated records of each kind that can pass for disease. The truth is the simulator's own marks.

use crate::common::{Shell, numbers};

/// What `atria` measures on a simulated record, and what its true marks give.
struct Trial {
    shell: Shell,
    found: String,
    truth: String,
    warnings: String,
}

impl Trial {
    fn of(flags: &str) -> Self {
        let shell = Shell::new();
        let outcome = shell.run(&format!("ecgsim -r x {flags} && atria -r x"));
        assert_eq!(outcome.code, Some(0), "{flags}: {}", outcome.stderr);
        let truth = shell.ok("atria -r x -a atr");
        Self { shell, found: outcome.stdout, truth, warnings: outcome.stderr }
    }

    fn found(&self, column: &str) -> f64 {
        numbers(&self.found, column)[0]
    }

    /// Each of `columns` is within `tolerance` of the truth.
    #[track_caller]
    fn assert_true(&self, columns: &str, tolerance: f64) {
        for column in columns.split(' ') {
            let (found, truth) = (self.found(column), numbers(&self.truth, column)[0]);
            assert!((found - truth).abs() <= tolerance, "{column} is {found}, not {truth}");
        }
    }
}

#[test]
fn deep_sinus_arrhythmia_is_neither_af_nor_ectopy() {
    for breaths in [6, 10, 15] {
        let trial = Trial::of(&format!(
            "-t 5:00 --heart-rate 58 --sinus-arrhythmia 15 --breathing-share 90 --breathing-rate {breaths}"
        ));
        trial.assert_true("AF_s PAC PVC", 0.0);
        let by_timing = trial.shell.ok("pacann -r x -a atr --timing-only --summary");
        assert_eq!(numbers(&by_timing, "AF_s"), [0.0], "{breaths} breaths a minute");
    }
}

#[test]
fn flutter_is_af_even_when_it_is_regular_throughout() {
    for conduction in ["2:1", "3:1", "4:1", "variable"] {
        let trial = Trial::of(&format!("-t 60 --flutter 0..e --flutter-conduction {conduction}"));
        assert!(trial.found("AF_burden") > 90.0, "{conduction}: {}", trial.found("AF_burden"));
    }
}

#[test]
fn paced_beats_are_q_in_a_paced_rhythm_and_no_af() {
    for rate in [250, 500, 1000] {
        let trial = Trial::of(&format!("-t 2:00 -F {rate} --paced 30..90"));
        trial.assert_true("beats PAC PVC Q AF_s", 0.0);
        trial.assert_true("paced_s", 1.0);
    }
}

#[test]
fn atrial_spikes_are_neither_beats_nor_p_waves() {
    let trial = Trial::of("-t 60 -F 1000 --atrial-spikes 0..e --spike-amplitude 8000");
    trial.assert_true("beats N paced_s", 0.0);
    trial.assert_true("P_dur_mean PR_int_mean", 12.0);
}

#[test]
fn aberrantly_conducted_pacs_are_atrial_beside_pvcs() {
    Trial::of("-t 4:00 --aberrant 8 --pvcs 4").assert_true("PAC PVC", 0.0);
}

#[test]
fn artefact_is_not_clean_and_holds_beats_but_no_ectopy_af_or_p_wave() {
    for (kind, microvolts) in [("motion", 600), ("muscle", 300)] {
        let trial = Trial::of(&format!(
            "-t 2:00 --artefact 40..80 --artefact-kind {kind} --artefact-amplitude {microvolts}"
        ));
        trial.assert_true("PAC PVC AF_s", 0.0);
        trial.assert_true("beats", 3.0);
        assert!((trial.found("clean_s") - 80.0).abs() < 4.0, "{kind}: {}", trial.found("clean_s"));
        let beats = trial.shell.ok("pfeat -r x");
        let mut in_noise = numbers(&beats, "time").into_iter().zip(numbers(&beats, "P_dur"));
        assert!(in_noise.all(|(time, p)| p.is_nan() || !(42.0..78.0).contains(&time)), "{kind}");
    }
}

#[test]
#[cfg(feature = "classic")]
fn one_noisy_lead_is_masked_and_the_other_still_shows_the_pacs() {
    let trial =
        Trial::of("-t 2:00 --pacs 8 --artefact 40..80 --artefact-lead 1 --artefact-kind muscle");
    trial.assert_true("beats PAC PVC", 0.0);
    assert_eq!(trial.found("clean_s"), 120.0);
    let listing = trial.shell.ok("ptqrs -r x -o - | rdann -r x -a - -p '~'");
    let fields = |line: &str| {
        [1, 3].map(|k| line.split_whitespace().nth(k).unwrap().parse::<i64>().unwrap())
    };
    let marks: Vec<[i64; 2]> = listing.lines().map(fields).collect();
    let [[start, 0b10], [end, 0]] = marks[..] else { panic!("{listing}") };
    assert!((start - 40 * 250).abs() < 400 && (end - 80 * 250).abs() < 400, "{listing}");
}

#[test]
fn a_record_of_noise_gets_a_warning_and_no_risk() {
    let trial =
        Trial::of("-t 3:00 --artefact 0..e --artefact-kind muscle --artefact-amplitude 300");
    assert!(trial.warnings.contains("s are clean"), "{}", trial.warnings);
    assert!(trial.found("risk_prone").is_nan());
}

#[test]
fn rates_from_25_to_250_are_marked_on_r_and_labelled_normal() {
    for rate in [25, 40, 160, 200, 250] {
        let trial = Trial::of(&format!("-t 60 -F 500 --heart-rate {rate}"));
        trial.assert_true("beats N", 1.0);
        trial.assert_true("PAC PVC AF_s", 0.0);
        let [found, truth] = ["", "-a atr"]
            .map(|marks| numbers(&trial.shell.ok(&format!("pfeat -r x {marks}")), "time"));
        let is_on_r = |time: &f64| truth.iter().any(|r_wave| (r_wave - time).abs() < 0.008);
        assert!(found.iter().all(is_on_r), "{rate} a minute");
    }
}

#[test]
fn a_rate_out_of_range_is_named_and_gets_no_labels_or_risk() {
    for rate in [18, 280, 350, 500] {
        let trial = Trial::of(&format!("-t 3:00 -F 1000 --heart-rate {rate}"));
        assert!(trial.warnings.contains("250"), "{rate} a minute: {}", trial.warnings);
        assert_eq!(trial.found("beats"), trial.found("Q"), "{rate} a minute");
        assert!(trial.found("risk_prone").is_nan() && trial.found("AF_s") == 0.0);
    }
}

#[test]
#[cfg(feature = "classic")]
fn a_pulse_and_a_sine_wave_are_no_ecg() {
    let bump = |at: f64, middle: f64| (-0.5 * ((at % 0.8 - middle) / 0.07).powi(2)).exp();
    let pulse = |at: f64| 900.0 * bump(at, 0.25) + 350.0 * bump(at, 0.52);
    let sine = |at: f64| 800.0 * (9.0 * at).sin();
    for wave in [&pulse as &dyn Fn(f64) -> f64, &sine] {
        let shell = Shell::new();
        let samples = (0..24_000).map(|sample| format!("{:.0}\n", wave(f64::from(sample) / 200.0)));
        shell.write("x.txt", String::from_iter(samples));
        let outcome = shell.run("wrsamp -i x.txt -o x -F 200 -G 1000 && atria -r x");
        assert!(outcome.stderr.contains("no usable ECG"), "{}", outcome.stderr);
        assert_eq!(
            [numbers(&outcome.stdout, "beats"), numbers(&outcome.stdout, "clean_s")],
            [[0.0]; 2]
        );
    }
}

#[test]
fn a_beat_cut_by_the_end_of_the_record_is_not_ventricular() {
    let trial = Trial::of("-t 20");
    let last = numbers(&trial.shell.ok("pfeat -r x -a atr"), "time")[6];
    for after in [0.02, 0.035, 0.06, 0.12] {
        let summary = trial.shell.ok(&format!("pacann -r x -t {:.3} --summary", last + after));
        assert_eq!([numbers(&summary, "PVC"), numbers(&summary, "PAC")], [[0.0]; 2], "{after} s");
    }
}

#[test]
fn a_detectors_beats_are_labelled_first_unless_they_are_to_be_taken_as_they_are() {
    let Trial { shell, found, .. } = Trial::of("-t 3:00 --pacs 10");
    assert_eq!(numbers(&found, "PAC"), [10.0]);
    assert_eq!(shell.ok("ptqrs -r x && atria -r x -a ptq"), found);
    assert_eq!(numbers(&shell.ok("atria -r x -a ptq --as-labelled"), "PAC"), [0.0]);
    for tool in ["hrv", "pfeat", "ppca"] {
        assert_eq!(shell.ok(&format!("{tool} -r x -a ptq")), shell.ok(&format!("{tool} -r x")));
    }
    let intervals = |table: &str| numbers(table, "n")[0];
    let all = intervals(&shell.ok("hrv -r x -a ptq --as-labelled"));
    assert_eq!(intervals(&shell.ok("hrv -r x")), all - 20.0);

    let without_signal = shell.run("rm x.dat && hrv -r x -a ptq");
    assert!(without_signal.stderr.contains("from their times alone"), "{}", without_signal.stderr);
    assert!(intervals(&without_signal.stdout) < all - 10.0);
}
