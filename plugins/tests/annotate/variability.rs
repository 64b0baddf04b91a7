//! A P wave of 150 µV in 10 µV of white noise. `--nocapture` shows the figures in the manual.

use atria_plugins::sim::{Form, Profile};
use atria_plugins::wave::NoiseFloor;

use super::*;

/// The length of each record. In five minutes, chance alone would move a ratio of two SDs by a tenth.
const SECONDS: f64 = 1200.0;

const SHAPES: [(Form, Profile); 8] = [
    (Form::Upright, Profile::Rounded),
    (Form::Upright, Profile::HalfSine),
    (Form::Upright, Profile::RaisedCosine),
    (Form::Upright, Profile::Gaussian),
    (Form::Inverted, Profile::Triangle),
    (Form::PositiveFirst, Profile::Rounded),
    (Form::NegativeFirst, Profile::HalfSine),
    (Form::Notched, Profile::Rounded),
];

/// The true and measured duration of each P wave in ms, and the noise floor.
fn durations(
    rate: f64,
    shape: (Form, Profile),
    sd: f64,
    noise: f64,
) -> (Vec<(f64, f64)>, NoiseFloor) {
    let truth = simulate(|s| {
        (s.rate, s.seconds, s.noise.white, s.p.duration_sd) = (rate, SECONDS, noise, sd);
        (s.p.form, s.p.profile) = shape;
    });
    let found = delineate(&truth);
    let duration = |waves: BeatWaves| waves.p.map(|p| 1e3 * (p.offset - p.onset)).unwrap();
    let pairs = paired(&truth, &found).into_iter().map(|(a, b)| (duration(a), duration(b)));
    (pairs.collect(), NoiseFloor::of(&found.1.noise).unwrap())
}

#[test]
fn a_p_wave_that_never_changes_barely_varies() {
    let mut misses = 0;
    for (rate, most) in [(1000.0, 3.0), (128.0, 6.0)] {
        for shape in SHAPES {
            let (_, sd) =
                mean_and_sd(durations(rate, shape, 0.0, 10.0).0.iter().map(|pair| pair.1));
            println!("{rate} Hz {shape:?}: SD {sd:.2} ms");
            misses += usize::from(sd > most);
        }
    }
    assert_eq!(misses, 0);
}

#[test]
fn a_duration_that_varies_is_followed_one_for_one() {
    let mut misses = 0;
    for (rate, least) in [(1000.0, 0.9), (128.0, 0.8)] {
        for shape in SHAPES {
            let pairs = durations(rate, shape, 0.01, 10.0).0;
            let (x, y) = (
                mean_and_sd(pairs.iter().map(|it| it.0)),
                mean_and_sd(pairs.iter().map(|it| it.1)),
            );
            let covariance = pairs.iter().map(|it| (it.0 - x.0) * (it.1 - y.0)).sum::<f64>()
                / (pairs.len() - 1) as f64;
            let (r, slope) = (covariance / (x.1 * y.1), covariance / (x.1 * x.1));
            println!("{rate} Hz {shape:?}: r {r:.3}, slope {slope:.2}");
            misses += usize::from(r < least || (slope - 1.0).abs() > 0.25);
        }
    }
    assert_eq!(misses, 0);
}

#[test]
fn the_noise_floor_is_the_variability_of_an_unchanging_wave() {
    let mut misses = 0;
    for (rate, noise) in [(1000.0, 10.0), (250.0, 5.0), (250.0, 25.0), (128.0, 10.0)] {
        for shape in [SHAPES[0], SHAPES[2], SHAPES[5]] {
            let (steady, floor) = durations(rate, shape, 0.0, noise);
            let (_, sd) = mean_and_sd(steady.iter().map(|pair| pair.1));
            let varying = durations(rate, shape, 0.01, noise).1;
            println!(
                "{rate} Hz, {noise} µV {shape:?}: SD {sd:.2}, floor {:.2}; varying {:.2}",
                floor.jitter_ms, varying.jitter_ms
            );
            misses += [floor, varying]
                .iter()
                .filter(|it| !(0.75..1.33).contains(&(it.jitter_ms / sd)))
                .count();
        }
    }
    assert_eq!(misses, 0);
}

#[test]
fn twice_the_noise_is_six_decibels() {
    let snr = |noise| durations(250.0, SHAPES[0], 0.0, noise).1.snr_db;
    // The wave's RMS is about 100 µV, and 40 of the noise's 125 Hz remain: 20 log(100 / 5.6) = 25 dB.
    assert!((snr(10.0) - 25.0).abs() < 2.0, "{}", snr(10.0));
    assert!((snr(10.0) - snr(20.0) - 6.0).abs() < 0.5);
}

#[test]
fn beats_that_share_a_reading_keep_their_own_qt_intervals() {
    let truth = simulate(|s| (s.seconds, s.noise.white) = (300.0, 5.0));
    let qt = |waves: BeatWaves| 1e3 * (waves.t.unwrap().offset - waves.qrs.unwrap().onset);
    let pairs = paired(&truth, &delineate(&truth));
    let (_, true_sd) = mean_and_sd(pairs.iter().map(|pair| qt(pair.0)));
    let (_, error_sd) = mean_and_sd(pairs.iter().map(|pair| qt(pair.1) - qt(pair.0)));
    assert!(error_sd < 0.4 * true_sd, "{error_sd} of {true_sd} ms");
}
