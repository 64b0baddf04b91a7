//! The default method: the rate of atrial ectopic beats, weighted toward the record's end.
//!
//! It was chosen on the learning set. Every predictor that was tried there is kept here, so that
//! validation can repeat the choice without the subject that it scores. Add any new try here.

use super::{Event, Evidence};
use crate::risk::{self, Ectopy, WEIGHTS};
use crate::{Beat, Label};

/// In the graded rates, a beat counts fully if it is early by this share of the sinus interval.
const FULLY_EARLY: f64 = 0.3;
/// In the graded rates a ventricular beat counts this much, as it may be an atrial beat that was
/// conducted aberrantly.
const VENTRICULAR: f64 = 0.5;
/// The sinus interval that is assumed until one has been seen, in s: 60 beats a minute.
const FIRST_SINUS_INTERVAL: f64 = 1.0;
/// The place in [`values`] of [`Ectopy::recent`], which answers event 1.
const RECENT: usize = 0;
/// The place in [`values`] of [`Ectopy::latest`], which answers event 2.
const LATEST: usize = 1;

/// The logarithm of each rate that was tried, for labelled `beats` that end at `end` seconds.
///
/// First come the ectopic beats under the two weights of [`Ectopy`] and under no weight. Then come
/// the same three with each beat graded by its prematurity. The last value is the mean of the
/// second and the third.
pub fn values(beats: &[Beat], end: f64) -> Vec<f64> {
    let Ectopy { recent, latest, .. } = Ectopy::at(beats, end);
    let no_weight = |_| 1.0;
    let count = |beat: usize| f64::from(u8::from(risk::is_ectopic(&beats[beat])));
    let unweighted = risk::rate(beats, end, no_weight, count);
    let grades = grades(beats);
    let graded = [WEIGHTS[0], WEIGHTS[1], no_weight]
        .map(|weight| risk::rate(beats, end, weight, |beat| grades[beat]));
    let logs = [recent, latest, unweighted].into_iter().chain(graded).map(f64::ln_1p);
    logs.chain([latest.ln_1p().midpoint(unweighted.ln_1p())]).collect()
}

/// What each beat counts in the graded rates: the square of its prematurity, if it is ectopic.
fn grades(beats: &[Beat]) -> Vec<f64> {
    let is_sinus = |beat: &Beat| beat.label == Label::Normal && !risk::is_ectopic(beat);
    let (mut grades, mut sinus) = (vec![0.0], FIRST_SINUS_INTERVAL);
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

/// The evidence of the predictor that was chosen, from records that hold all the [`values`].
pub(super) fn chosen(event: Event, records: &[Evidence]) -> Vec<Evidence> {
    only(if event == Event::Screening { RECENT } else { LATEST }, records)
}

/// The evidence of each predictor that was tried for `event`.
pub(super) fn tried(event: Event, records: &[Evidence]) -> Vec<Vec<Evidence>> {
    let count = records.first().map_or(0, |record| record.values.len());
    let mut all: Vec<_> = (0..count).map(|place| only(place, records)).collect();
    if event == Event::Screening {
        // One more try judges a subject by the higher of its two records, not by their mean.
        let mut higher = only(LATEST, records);
        for [odd, even] in higher.as_chunks_mut().0 {
            odd.values[0] = odd.values[0].max(even.values[0]);
            even.values[0] = odd.values[0];
        }
        all.push(higher);
    }
    all
}

fn only(place: usize, records: &[Evidence]) -> Vec<Evidence> {
    records.iter().map(|one| Evidence { values: vec![one.value(place)], ..*one }).collect()
}
