use std::f64::consts::TAU;

use super::*;
use crate::MemoryEcg;
use crate::sim::{Lead, Settings, Simulation};

/// A beat a second at 500 Hz. `wave` gives a lead's value from the beat and the window's phase.
fn analysed(leads: usize, wave: impl Fn(usize, usize, f64) -> f64) -> Pca {
    let lead =
        |k| (0..5000).map(|n| wave(k, n / 500, TAU * (n % 100) as f64 / 100.0) as f32).collect();
    let ecg = MemoryEcg::new(500.0, (0..leads).map(lead).collect());
    let beats: Vec<Beat> = (0..10).map(|n| Beat::at(f64::from(n) + 0.5)).collect();
    Pca::of(&ecg, &Vec::from_iter(0..leads), &beats, Options::default()).unwrap()
}

#[test]
fn an_ellipse_has_two_eigenvalues_in_the_ratio_of_its_squared_axes_in_any_number_of_leads() {
    for leads in [2, 3, 8, 12, 15] {
        let turn = |k: usize| TAU / 2.0 * k as f64 / leads as f64;
        let pca = analysed(leads, |k, _, x| {
            700.0 + 90.0 * turn(k).cos() * x.sin() + 30.0 * turn(k).sin() * x.cos()
        });
        let [first, second, third] = pca.beats[3].eigenvalues.map(f64::from);
        let scale = leads as f64 / 2.0 * 50.0 / 99.0;
        assert!(
            (first / (8100.0 * scale) - 1.0).abs() < 1e-4
                && (second / first - 1.0 / 9.0).abs() < 1e-5
        );
        assert!(if leads == 2 { third.is_nan() } else { third == 0.0 });
        let [one, _, three] = pca.indexes();
        assert!((one.explained - 90.0).abs() < 1e-3 && one.to_previous < 1e-6);
        assert!(three.to_previous.is_nan() && pca.kept() == 10);
    }
}

#[test]
fn a_component_that_swings_by_a_known_angle_gives_that_angle() {
    let pca = analysed(2, |k, beat, x| {
        [100.0 * (x + [0.05, -0.05][beat % 2]).sin(), 20.0 * (2.0 * x).sin()][k]
    });
    let first = pca.indexes()[0];
    assert!((first.to_previous - 0.1).abs() < 1e-5 && (first.to_median - 0.05).abs() < 1e-5);
}

#[test]
fn a_wave_of_another_shape_or_over_30_percent_off_in_height_is_rejected() {
    let gains = [1.0, 1.25, 1.35, 0.65, 0.75, 1.0, 1.0, 1.0, 1.0, 1.0];
    let pca = analysed(2, |k, beat, x| {
        gains[beat] * [100.0, 40.0][k] * (if beat == 6 { 3.0 * x } else { x } + k as f64).sin()
    });
    let rejected: Vec<usize> = (0..10).filter(|&beat| !pca.beats[beat].kept).collect();
    assert_eq!(rejected, [2, 3, 6]);
}

fn simulated() -> (Simulation, Vec<Vec<f32>>) {
    let settings = Settings { leads: Lead::usual(12), seconds: 200.0, ..Settings::default() };
    let ecg = Simulation::new(&settings).unwrap();
    let mut samples = vec![Vec::new(); 12];
    ecg.read(&Vec::from_iter(0..12), ecg.span(), &mut samples).unwrap();
    (ecg, samples)
}

#[track_caller]
fn assert_alike(a: &Pca, b: &Pca, median_tolerance: f64) {
    assert!(a.kept() == b.kept() && a.kept() > 200);
    for (a, b) in a.indexes().into_iter().zip(b.indexes()) {
        let values =
            |i: Indexes| [i.explained, i.to_previous, i.sd, i.predictability, i.regularity];
        assert!(
            values(a).iter().zip(values(b)).all(|(a, b)| (a - b).abs() <= 1e-3 * a),
            "{a:?} {b:?}"
        );
        assert!((a.to_median / b.to_median - 1.0).abs() < median_tolerance);
    }
}

#[test]
fn the_order_and_signs_of_the_leads_do_not_matter() {
    let (ecg, mut samples) = simulated();
    let mut leads = Vec::from_iter(0..12);
    let plain = Pca::of(&ecg, &leads, &ecg.beats(), Options::default()).unwrap();
    samples.iter_mut().step_by(3).flatten().for_each(|sample| *sample = -*sample);
    leads.rotate_left(5);
    let mixed = Pca::of(&MemoryEcg::new(250.0, samples), &leads, &ecg.beats(), Options::default());
    assert_alike(&plain, &mixed.unwrap(), 1e-3);
}

#[test]
fn medians_from_a_sample_of_the_beats_change_little() {
    let (ecg, leads) = (simulated().0, Vec::from_iter(0..12));
    let with =
        |held| Pca::holding(held, &ecg, &leads, &ecg.beats(), None, Options::default()).unwrap();
    assert_alike(&with(HELD), &with(50_000), 0.02);
}
