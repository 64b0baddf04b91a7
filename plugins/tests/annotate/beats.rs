use atria_plugins::qrs::Cause;

use super::*;

#[test]
fn every_beat_is_found_from_30_to_220_a_minute() {
    for rate in [30.0, 45.0, 70.0, 120.0, 170.0, 220.0] {
        let truth = simulate(|s| *s = Settings::at_heart_rate(rate));
        assert_same_beats(&detect(&truth).beats, &truth);
    }
}

#[test]
fn beats_are_timed_within_a_millisecond_at_any_rate() {
    for rate in [100.0, 128.0, 360.0, 2044.0, 4000.0] {
        let truth = simulate(|s| (s.rate, s.seconds) = (rate, 30.0));
        let found = detect(&truth).beats;
        let error =
            |beat: Beat| 1e3 * (found[beat_near(&found, beat.time).unwrap()].time - beat.time);
        let (bias, jitter) = mean_and_sd(truth.beats().into_iter().map(error));
        assert!(bias.abs() < 3.0 && jitter < 1.0, "{rate} Hz: {bias} ± {jitter} ms");
    }
}

#[test]
fn ectopic_beats_and_fibrillation_are_found() {
    let truth = simulate(|s| {
        (s.seconds, s.ectopy.pacs, s.ectopy.pvcs, s.ectopy.runs) = (180.0, 8, 6, 2);
        s.ectopy.fibrillation.push(120.0..170.0);
    });
    assert_same_beats(&detect(&truth).beats, &truth);
}

#[test]
fn a_record_of_three_seconds_has_its_beats() {
    let truth = simulate(|s| s.seconds = 3.0);
    assert!(truth.beats().len() >= 3);
    assert_same_beats(&detect(&truth).beats, &truth);
}

#[test]
fn a_dead_lead_a_noisy_lead_or_a_pressure_wave_costs_nothing() {
    let truth = simulate(|_| {});
    let noise = altered(&simulate(|s| s.noise.unreadable.push(0.0..60.0)), |_| {});
    let mut noisy = vec![Vec::new()];
    noise.read(&[0], noise.span(), &mut noisy).unwrap();
    let pulse = |n: usize| {
        let rise = (n as f32 / 250.0 * 1.17).fract() / 0.1;
        80_000.0 + 70_000.0 * rise * rise * (-rise).exp()
    };
    let length = noisy[0].len();
    for other in [
        vec![0.0; length],
        vec![f32::NAN; length],
        noisy.remove(0),
        (0..length).map(pulse).collect(),
    ] {
        assert_same_beats(&detect(&altered(&truth, |leads| leads[1] = other)).beats, &truth);
    }
}

#[test]
fn minutes_of_flat_line_or_noise_hold_no_beat_and_are_marked() {
    for cause in [Cause::Flat, Cause::Noise] {
        let truth = simulate(|s| {
            s.seconds = 240.0;
            let stretches =
                if cause == Cause::Flat { &mut s.noise.flat } else { &mut s.noise.unreadable };
            stretches.extend([0.0..130.0, 180.0..200.0]);
        });
        let found = detect(&truth);
        // The end of the first stretch cuts a QRS complex, which the simulator does not count.
        // A beat matches it within the usual 150 ms.
        let whole = found.beats.iter().filter(|beat| (beat.time - 130.0).abs() > 0.15);
        assert_same_beats(&Vec::from_iter(whole.copied()), &truth);
        assert_eq!(found.unreadable.len(), 2, "{:?}", found.unreadable);
        for (found, (start, end)) in found.unreadable.iter().zip([(0.0, 130.0), (180.0, 200.0)]) {
            assert_eq!(found.cause, cause);
            assert!(
                (found.seconds.start - start).abs() < 1.2 && (found.seconds.end - end).abs() < 1.2
            );
        }
        assert_eq!(found.beats.iter().filter(|beat| beat.after_gap).count(), 2);
    }
}

#[test]
fn white_noise_alone_has_no_beats() {
    let noise = simulate(|s| {
        (s.seconds, s.qrs_amplitude, s.t_amplitude, s.p.amplitude) = (600.0, 10.0, 1.0, 1.0);
        s.noise.white = 300.0;
    });
    assert_eq!(detect(&noise).beats, []);
}

#[test]
fn no_beat_or_interval_is_made_across_invalid_samples() {
    let truth = simulate(|_| {});
    let ecg =
        altered(&truth, |leads| leads.iter_mut().for_each(|lead| lead[5000..5300].fill(f32::NAN)));
    let found = detect(&ecg);
    assert!(found.beats.iter().all(|beat| !(20.0..21.2).contains(&beat.time)));
    assert!(found.beats.iter().all(|beat| beat_near(&truth.beats(), beat.time).is_some()));
    let after: Vec<f64> =
        found.beats.iter().filter(|beat| beat.after_gap).map(|beat| beat.time).collect();
    assert!(matches!(after[..], [time] if (21.2..22.2).contains(&time)), "{after:?}");
    assert_eq!(found.unreadable[0].cause, Cause::Invalid);
}

#[test]
fn a_quiet_pause_is_an_interval_and_not_a_gap() {
    let truth = simulate(|s| *s = Settings::at_heart_rate(20.0));
    let found = detect(&truth);
    assert_same_beats(&found.beats, &truth);
    assert_eq!(found.unreadable, []);
}
