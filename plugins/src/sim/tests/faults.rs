//! The rhythms and artefacts that mislead a labeller.

use super::*;
use crate::measure::series::sd;

/// The numbers of leads among the standard twelve.
const I: usize = 0;
const II: usize = 1;
const V1: usize = 6;

/// A minute of twelve leads without noise, at one sample a ms.
fn quiet() -> Settings {
    let mut settings = Settings { rate: 1000.0, leads: Lead::usual(12), ..Settings::default() };
    settings.noise.white = 0.0;
    settings
}

fn rr_intervals(ecg: &Simulation) -> Vec<f64> {
    ecg.beats().windows(2).map(|pair| pair[1].time - pair[0].time).collect()
}

fn near(a: f64, b: f64) -> bool {
    (a - b).abs() < 1e-6
}

/// What `with` adds to the samples of `without`, in each lead.
fn added(with: &Settings, without: &Settings) -> Vec<Vec<f64>> {
    let [with, without] = [with, without].map(|settings| {
        let ecg = Simulation::new(settings).unwrap();
        samples(&ecg, ecg.span())
    });
    let difference =
        |(a, b): (&Vec<f32>, &Vec<f32>)| a.iter().zip(b).map(|(a, b)| f64::from(a - b)).collect();
    with.iter().zip(&without).map(difference).collect()
}

#[test]
fn flutter_at_300_a_minute_has_intervals_of_whole_200_ms_waves_and_no_p() {
    let ratios = [
        (Conduction::TwoToOne, &[2.0][..]),
        (Conduction::ThreeToOne, &[3.0]),
        (Conduction::FourToOne, &[4.0]),
        (Conduction::Variable, &[2.0, 3.0, 4.0]),
    ];
    for (conduction, waves) in ratios {
        let mut settings = quiet();
        settings.ectopy.flutter.push(0.0..f64::INFINITY);
        settings.ectopy.flutter_conduction = conduction;
        let ecg = Simulation::new(&settings).unwrap();
        let intervals = rr_intervals(&ecg);
        assert!(intervals.iter().all(|&rr| waves.iter().any(|count| near(rr, 0.2 * count))));
        assert!(waves.iter().all(|count| intervals.iter().any(|&rr| near(rr, 0.2 * count))));
        assert!(ecg.beats().iter().all(|beat| beat.rhythm == Rhythm::Fibrillation));
        assert!(ecg.waves(II).iter().all(|waves| waves.p.is_none()));
    }
}

#[test]
fn flutter_waves_repeat_at_the_asked_rate_and_height() {
    let mut flat = quiet();
    flat.ectopy.flutter.push(10.0..20.0);
    (flat.ectopy.flutter_rate, flat.ectopy.flutter_amplitude) = (240.0, 0.0);
    let mut settings = flat.clone();
    settings.ectopy.flutter_amplitude = 300.0;
    let waves = added(&settings, &flat).remove(II);
    assert!((11_000..19_000).all(|ms| (waves[ms] - waves[ms + 250]).abs() < 0.01));
    let (low, high) = waves.iter().fold((0.0, 0.0), |(low, high), x| (x.min(low), x.max(high)));
    assert!((high - low - 300.0).abs() < 0.1);
    assert!(waves[..10_000].iter().chain(&waves[20_000..]).all(|&x| x == 0.0));
}

#[test]
fn paced_beats_are_regular_wide_and_unclassified() {
    let mut settings = Settings { heart_rate: 60.0, ..quiet() };
    settings.pacing.ventricular.push(0.0..f64::INFINITY);
    let ecg = Simulation::new(&settings).unwrap();
    assert!(rr_intervals(&ecg).iter().all(|&rr| near(rr, 1.0)));
    let (signal, spikes) = (samples(&ecg, ecg.span()), ecg.spikes());
    assert_eq!(spikes.len(), 60);
    for ((beat, waves), spike) in ecg.beats().iter().zip(ecg.waves(II)).zip(spikes) {
        let qrs = waves.qrs.unwrap();
        assert_eq!((beat.label, beat.rhythm, waves.p), (Label::Unknown, Rhythm::Paced, None));
        assert!(qrs.offset - qrs.onset > 0.14 && near(qrs.onset - spike, 0.01));
        let at_beat = |lead: usize| signal[lead][(beat.time * 1000.0) as usize];
        assert!(at_beat(II) < -1000.0 && at_beat(V1) < -1000.0 && at_beat(I) > 500.0);
    }
}

#[test]
fn each_spike_has_the_asked_height_at_any_sampling_rate() {
    for (rate, width) in [(128.0, 1), (360.0, 1), (1000.0, 2)] {
        let mut hidden = Settings { rate, ..quiet() };
        hidden.pacing.ventricular.push(10.0..20.0);
        hidden.pacing.spike_amplitude = 0.0;
        let mut settings = hidden.clone();
        settings.pacing.spike_amplitude = 1500.0;
        let spikes = Simulation::new(&settings).unwrap().spikes();
        let mut signal = added(&settings, &hidden).remove(II);
        assert!(spikes.iter().all(|time| (signal[(time * rate) as usize] - 1500.0).abs() < 0.01));
        signal.retain(|&x| x != 0.0);
        // Ten seconds at 70 a minute hold 11.7 beats.
        assert!((11..=12).contains(&spikes.len()) && signal.len() == width * spikes.len());
    }
}

#[test]
fn atrial_spikes_precede_the_p_waves_of_normal_or_paced_beats() {
    let mut settings = quiet();
    settings.pacing.atrial.push(0.0..f64::INFINITY);
    settings.pacing.ventricular.push(30.0..f64::INFINITY);
    let ecg = Simulation::new(&settings).unwrap();
    let mut expected = Vec::new();
    for (beat, waves) in ecg.beats().iter().zip(ecg.waves(II)) {
        assert_eq!(beat.label, if beat.time < 30.0 { Label::Normal } else { Label::Unknown });
        expected.push(waves.p.unwrap().onset - 0.01);
        expected.extend((beat.time >= 30.0).then_some(waves.qrs.unwrap().onset - 0.01));
    }
    assert_eq!(ecg.spikes(), expected);
    assert!(rr_intervals(&ecg).iter().all(|&rr| near(rr, 60.0 / 70.0)));
}

#[test]
fn an_aberrant_pac_has_an_early_p_wave_and_a_right_bundle_branch_block() {
    let mut settings = quiet();
    settings.ectopy.aberrant_pacs = 4;
    let ecg = Simulation::new(&settings).unwrap();
    let (beats, waves, signal) = (ecg.beats(), ecg.waves(II), samples(&ecg, ecg.span()));
    let pacs: Vec<usize> =
        (0..beats.len()).filter(|&k| matches!(beats[k].label, Label::Atrial(_))).collect();
    assert_eq!(pacs.len(), 4);
    for k in pacs {
        let qrs = waves[k].qrs.unwrap();
        assert!(waves[k].p.unwrap().onset - waves[k - 1].p.unwrap().onset < 0.8 * 60.0 / 70.0);
        assert!(qrs.offset - qrs.onset >= 0.12);
        // The late wave is an R′ in V1, and an S in lead I.
        let late = ((qrs.offset - 0.04) * 1000.0) as usize;
        assert!(signal[V1][late] > 500.0 && signal[I][late] < -200.0);
    }
}

#[test]
fn artefact_has_the_asked_sd_in_its_stretch_and_leads_and_leaves_the_beats() {
    for kind in [Artefact::Motion, Artefact::Muscle] {
        let mut settings = quiet();
        settings.noise.artefact.push(10.0..50.0);
        (settings.noise.artefact_leads, settings.noise.artefact_kind) = (Some(vec![V1]), kind);
        let mut artefact = added(&settings, &quiet());
        let burst: Vec<f64> = artefact[V1].drain(10_000..50_000).collect();
        assert!(artefact.iter().flatten().all(|&x| x == 0.0));
        // 800 independent values give an SD to within 2.5 %.
        assert!((sd(&burst) / 300.0 - 1.0).abs() < 0.08, "{}", sd(&burst));
        // Over 10 ms muscle noise changes wholly, by √2 SDs, and electrode motion far less.
        let changes: Vec<f64> = burst.windows(11).map(|x| x[10] - x[0]).collect();
        assert_eq!(sd(&changes) > 300.0, kind == Artefact::Muscle);
        let beats = |settings: &Settings| Simulation::new(settings).unwrap().beats();
        assert_eq!(beats(&settings), beats(&quiet()));
    }
}

#[test]
fn deep_sinus_arrhythmia_swings_once_a_breath() {
    let mut settings = Settings { seconds: 300.0, sinus_arrhythmia: 0.15, ..Settings::default() };
    (settings.breathing_rate, settings.breathing_share) = (6.0, 1.0);
    let intervals = rr_intervals(&Simulation::new(&settings).unwrap());
    let longest = intervals.windows(3).filter(|rr| rr[1] > rr[0] && rr[1] >= rr[2]);
    assert!(longest.count().abs_diff(5 * 6) <= 1);
    assert!((sd(&intervals) / (60.0 / 70.0) - 0.15).abs() < 0.01);
}

#[test]
fn every_heart_rate_from_15_to_500_gives_that_many_beats_with_a_p_wave() {
    for heart_rate in [15.0, 25.0, 250.0, 400.0, 500.0] {
        let ecg = Simulation::new(&Settings::at_heart_rate(heart_rate)).unwrap();
        assert!((ecg.beats().len() as f64 - heart_rate).abs() <= 1.0 + 0.02 * heart_rate);
        let waves = ecg.waves(0)[5];
        let qrs = waves.qrs.unwrap();
        assert!(waves.p.is_some() && (heart_rate < 250.0 || qrs.offset - qrs.onset < 0.07));
    }
    assert!(
        [14.0, 501.0].iter().all(|&rate| Simulation::new(&Settings::at_heart_rate(rate)).is_err())
    );
}
