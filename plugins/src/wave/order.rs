//! Puts the marks of successive beats in order.

use crate::{BeatTime, BeatWaves, Wave};

/// Successive marks are this far apart, in s, so that at 100 Hz or more each has a sample of its
/// own. WFDB programs reorder or merge marks that share one.
const SPACING: f64 = 0.0101;
/// A wave that has to be cut is kept if this share of it is left.
const LEAST_LEFT: f64 = 0.4;
/// A wave lasts at least this long, in s, so that its peak fits between its limits.
const SHORTEST: f64 = 2.5 * SPACING;

/// `wave` cut to lie from `earliest` to `latest`, if enough of it is left.
fn confined(wave: Wave, earliest: f64, latest: f64) -> Option<Wave> {
    let (onset, offset) = (wave.onset.max(earliest), wave.offset.min(latest));
    (offset - onset > (LEAST_LEFT * (wave.offset - wave.onset)).max(SHORTEST)).then(|| Wave {
        onset,
        offset,
        peak: wave.peak.max(onset + SPACING).min(offset - SPACING),
        ..wave
    })
}

/// Makes each beat's marks follow one another and those of the beat before. A QRS complex has the
/// first claim on a stretch of time, then the P wave, then the previous T wave.
pub(super) fn arrange(beats: &[BeatTime], waves: &mut [BeatWaves]) {
    let between =
        |a: Option<&BeatTime>, b: Option<&BeatTime>| a.zip(b).map(|(a, b)| a.time.midpoint(b.time));
    for (index, (beat, waves)) in beats.iter().zip(&mut *waves).enumerate() {
        let earliest = between(beats[..index].last(), Some(beat)).unwrap_or(f64::MIN) + SPACING;
        let latest = between(Some(beat), beats.get(index + 1)).unwrap_or(f64::MAX) - SPACING;
        waves.qrs = waves.qrs.and_then(|qrs| {
            let onset = qrs.onset.max(earliest).min(beat.time - SPACING);
            let offset = qrs.offset.min(latest).max(beat.time + SPACING);
            (onset >= earliest && offset <= latest).then_some(Wave { onset, offset, ..qrs })
        });
    }
    let start =
        |beat: &BeatTime, waves: &BeatWaves| waves.qrs.map_or(beat.time - SPACING, |qrs| qrs.onset);
    let end = |beat: &BeatTime, waves: &BeatWaves| {
        waves.qrs.map_or(beat.time + SPACING, |qrs| qrs.offset)
    };
    let mut next_start = f64::MAX;
    for index in (0..beats.len().min(waves.len())).rev() {
        let before = index.checked_sub(1).map_or(f64::MIN, |k| end(&beats[k], &waves[k]));
        let (beat, waves) = (&beats[index], &mut waves[index]);
        waves.t = waves.t.and_then(|t| confined(t, end(beat, waves), next_start - SPACING));
        waves.p = waves.p.and_then(|p| confined(p, before + SPACING, start(beat, waves)));
        next_start = waves.p.map_or(start(beat, waves), |p| p.onset);
    }
}
