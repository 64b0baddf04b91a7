use atria_plugins::pac::{self, Method, Summary};
use atria_plugins::{Label, Rhythm};

use super::*;

/// Each true beat with the detected and labelled one.
fn labelled(truth: &Simulation, method: Method, with_signal: bool) -> Vec<(Beat, Beat)> {
    let ecg = Conditioned::new(truth).unwrap();
    let mut beats = qrs::detect(&ecg).unwrap().beats;
    pac::label(with_signal.then_some(&ecg), &mut beats, method).unwrap();
    truth
        .beats()
        .into_iter()
        .map(|beat| (beat, beats[beat_near(&beats, beat.time).unwrap()]))
        .collect()
}

#[track_caller]
fn assert_true_labels(truth: &Simulation) {
    let mut wrong = labelled(truth, Method::Fitted, true);
    wrong.retain(|(truth, found)| truth.label != found.label);
    assert_eq!(wrong, []);
}

#[test]
fn each_category_of_pac_and_each_pvc_gets_its_label() {
    for (rate, heart_rate) in [(128.0, 60.0), (250.0, 70.0), (1000.0, 55.0)] {
        assert_true_labels(&simulate(|s| {
            (s.rate, s.heart_rate, s.seconds, s.ectopy.pacs, s.ectopy.pvcs) =
                (rate, heart_rate, 240.0, 12, 4);
        }));
    }
}

#[test]
fn bundle_branch_block_is_normal_and_its_pacs_are_atrial() {
    assert_true_labels(&simulate(|s| {
        (s.seconds, s.qrs_duration, s.ectopy.pacs) = (120.0, 0.15, 6)
    }));
}

#[test]
fn sinus_arrhythmia_has_no_pacs_and_is_not_fibrillation() {
    let pairs = labelled(
        &simulate(|s| (s.seconds, s.sinus_arrhythmia) = (300.0, 0.1)),
        Method::Fitted,
        true,
    );
    assert!(
        pairs
            .iter()
            .all(|(_, found)| (found.label, found.rhythm) == (Label::Normal, Rhythm::Sinus))
    );
}

#[test]
fn a_long_run_and_a_record_of_bigeminy_are_atrial() {
    assert_true_labels(&simulate(|s| {
        (s.seconds, s.ectopy.runs, s.ectopy.run_length) = (120.0, 2, 25)
    }));
    assert_true_labels(&simulate(|s| {
        s.seconds = 120.0;
        s.ectopy.bigeminy.push(5.0..115.0);
    }));
}

#[test]
fn runs_bigeminy_trigeminy_and_fibrillation_last_as_long_as_they_should() {
    let truth = simulate(|s| {
        (s.seconds, s.ectopy.runs) = (360.0, 3);
        s.ectopy.bigeminy.push(30.0..60.0);
        s.ectopy.trigeminy.push(100.0..130.0);
        s.ectopy.fibrillation.push(200.0..290.0);
    });
    for with_signal in [true, false] {
        let (expected, found): (Vec<Beat>, Vec<Beat>) =
            labelled(&truth, Method::Fitted, with_signal).into_iter().unzip();
        let (expected, summary) = (Summary::of(&expected), Summary::of(&found));
        let all = [Rhythm::Fibrillation, Rhythm::Run, Rhythm::Bigeminy, Rhythm::Trigeminy];
        for &rhythm in if with_signal { &all[..] } else { &all[..1] } {
            assert_eq!(summary.episodes(rhythm), expected.episodes(rhythm), "{rhythm:?}");
            let error = summary.seconds_in(rhythm) - expected.seconds_in(rhythm);
            assert!(
                error.abs() < if with_signal { 5.0 } else { 10.0 },
                "{rhythm:?}, signal {with_signal}: {error} s"
            );
        }
        assert!(
            found.iter().all(|beat| beat.rhythm != Rhythm::Fibrillation
                || !matches!(beat.label, Label::Atrial(_)))
        );
    }
}

#[test]
fn the_published_rules_tell_plain_pacs_from_pvcs() {
    let truth = simulate(|s| {
        (s.seconds, s.ectopy.pacs, s.ectopy.pvcs) = (240.0, 6, 6);
        s.ectopy.responses = vec![atria_plugins::SinusResponse::Reset];
    });
    // Hickey's rule needs the amplitude to differ as well as the width and the area.
    let taller = altered(&truth, |leads| {
        for pvc in truth.beats().iter().filter(|beat| beat.label == Label::Ventricular) {
            let at = (pvc.time * 250.0) as usize;
            leads.iter_mut().flat_map(|lead| &mut lead[at - 30..at + 30]).for_each(|x| *x *= 2.0);
        }
    });
    for method in [Method::Langley, Method::Zong, Method::Schreier, Method::Hickey] {
        let mut found = truth.beats();
        pac::label(Some(&Conditioned::new(&taller).unwrap()), &mut found, method).unwrap();
        let wrong = truth.beats().iter().zip(&found).filter(|(a, b)| a.label != b.label).count();
        assert!(wrong <= 3, "{method:?}: {wrong} wrong");
    }
}
