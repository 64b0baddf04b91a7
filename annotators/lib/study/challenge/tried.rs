//! Every predictor that was tried on the learning set for the default, so that `validate` can
//! repeat the choice without the subject that it scores. Add any new try here.

use atria_plugins::risk::{self, Ectopy, WEIGHTS};
use atria_plugins::{Beat, Label};

use super::Event;
use super::evidence::Evidence;

/// A beat this much earlier than the last sinus interval counts fully in the graded rates.
const FULLY_EARLY: f64 = 0.3;
/// What a ventricular beat counts there, as it may be an atrial one that was conducted badly.
const VENTRICULAR: f64 = 0.5;
/// The place of [`Ectopy::recent`] in [`values`],
const RECENT: usize = 0;
/// and of [`Ectopy::latest`].
const LATEST: usize = 1;

/// The logarithm of each rate that was tried: ectopic beats, and graded ones, under the two weights
/// of [`Ectopy`] and under none; then the mean of the latest and the unweighted one.
pub(super) fn values(beats: &[Beat], end: f64) -> Vec<f64> {
    let (Ectopy { recent, latest, .. }, grades) = (Ectopy::at(beats, end), grades(beats));
    let even = |_| 1.0;
    let whole = risk::rate(beats, end, even, |k| f64::from(u8::from(risk::is_ectopic(&beats[k]))));
    let graded =
        [WEIGHTS[0], WEIGHTS[1], even].map(|weight| risk::rate(beats, end, weight, |k| grades[k]));
    let logs = [recent, latest, whole].into_iter().chain(graded).map(f64::ln_1p);
    logs.chain([latest.ln_1p().midpoint(whole.ln_1p())]).collect()
}

/// What each beat counts: the square of its prematurity, for ectopic beats of either kind.
fn grades(beats: &[Beat]) -> Vec<f64> {
    let is_sinus = |beat: &Beat| beat.label == Label::Normal && !risk::is_ectopic(beat);
    let (mut grades, mut sinus) = (vec![0.0], 1.0);
    for pair in beats.windows(2) {
        let interval = pair[1].time - pair[0].time;
        if pair.iter().all(is_sinus) && !pair[1].after_gap {
            sinus = interval;
        }
        let kind = match pair[1].label {
            _ if risk::is_ectopic(&pair[1]) => 1.0,
            Label::Ventricular => VENTRICULAR,
            _ => 0.0,
        };
        grades.push(kind * ((1.0 - interval / sinus) / FULLY_EARLY).clamp(0.0, 1.0).powi(2));
    }
    grades
}

/// The evidence of the default predictor, from records that hold all the [`values`].
pub(super) fn chosen(event: Event, records: &[Evidence]) -> Vec<Evidence> {
    only(if event == Event::Screening { RECENT } else { LATEST }, records)
}

/// The evidence of each predictor that was tried for `event`.
pub(super) fn all(event: Event, records: &[Evidence]) -> Vec<Vec<Evidence>> {
    let count = records.first().map_or(0, |record| record.values.len());
    let mut all: Vec<_> = (0..count).map(|place| only(place, records)).collect();
    if event == Event::Screening {
        // The higher of a pair in place of its mean.
        let mut higher = only(LATEST, records);
        for [a, b] in higher.as_chunks_mut().0 {
            a.values[0] = a.values[0].max(b.values[0]);
            b.values[0] = a.values[0];
        }
        all.push(higher);
    }
    all
}

fn only(place: usize, records: &[Evidence]) -> Vec<Evidence> {
    records.iter().map(|one| Evidence { values: vec![one.values[place]], ..*one }).collect()
}
