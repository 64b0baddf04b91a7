use super::*;

/// A beat a second for half an hour, premature where `is_pac` holds of the second.
fn beats(is_pac: impl Fn(u16) -> bool) -> Vec<Beat> {
    let beat = |second| Beat {
        label: if is_pac(second) { Label::Atrial(None) } else { Label::Normal },
        ..Beat::at(f64::from(second))
    };
    (0..=1800).map(beat).collect()
}

#[test]
fn one_pac_in_four_beats_is_900_an_hour_however_much_is_readable() {
    let mut beats = beats(|second| second % 4 == 2);
    for _ in 0..2 {
        let Ectopy { recent, latest } = Ectopy::at(&beats, 1800.0);
        assert!((recent - 900.0).abs() < 5.0 && (latest - 900.0).abs() < 15.0, "{recent} {latest}");
        beats.drain(401..801);
        beats[401].after_gap = true;
    }
}

#[test]
fn a_pac_fades_as_documented() {
    let at = |age: u16| Ectopy::at(&beats(|second| second == 1800 - age), 1800.0);
    assert!((at(10).latest / at(0).latest - 0.5).abs() < 1e-9);
    assert!((at(0).recent / at(300).recent - std::f64::consts::E).abs() < 1e-9);
}

#[test]
fn a_burst_raises_the_risk_alike_as_a_run_and_as_fibrillation() {
    let (run, mut burst) = (beats(|second| second > 1780), beats(|_| false));
    let calm = Risk::at(&burst, 1800.0).unwrap();
    burst[1781..].iter_mut().for_each(|beat| beat.rhythm = Rhythm::Fibrillation);
    let risk = Risk::at(&burst, 1800.0).unwrap();
    assert_eq!(Some(risk), Risk::at(&run, 1800.0));
    assert!(calm.prone.max(calm.imminent) < 0.5 && risk.prone.min(risk.imminent) > 0.5);
}

#[test]
fn there_is_no_risk_without_a_recent_minute_outside_fibrillation() {
    let mut beats = beats(|_| false);
    let known = [59.0, 60.0, 2000.0, 2100.0, f64::NAN].map(|end| Risk::at(&beats, end).is_some());
    assert_eq!(known, [false, true, true, false, false]);
    beats[1550..].iter_mut().for_each(|beat| beat.rhythm = Rhythm::Fibrillation);
    assert_eq!([Risk::at(&beats, 1800.0), Risk::at(&[], 0.0)], [None; 2]);
}
