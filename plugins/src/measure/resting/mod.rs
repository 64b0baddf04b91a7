//! The median beat of each lead, and the indices that are reported of a resting ECG.
//!
//! The indices are those of Chen et al. (Circ. Arrhythm. Electrophysiol. 15:e010435, 2022).
//!
//! | Step | Module | What it does |
//! |---|---|---|
//! | 1 | `select` | chooses the beats: sinus ones, or else those conducted in fibrillation |
//! | 2 | `align` | aligns them on their QRS complexes |
//! | 3 | `limits` | makes one set of wave limits out of those of each beat in each lead |
//! | 4 | `median` | takes each lead's median, unfiltered and at the record's own rate |
//! | 5 | `frontal` | derives the limb leads that are missing |
//! | 6 | `indices` | reads the intervals, and the P wave's axis, heights and phases |

mod align;
mod columns;
mod deflection;
mod excerpt;
mod frontal;
mod indices;
mod limits;
mod median;
mod select;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use frontal::limb_lead_weights;
pub use indices::{Indices, InteratrialBlock};
pub use limits::Limits;
pub use select::{LEAST_BEATS, Selection};

use crate::{BeatWaves, Ecg, Lead, ReadError, Shape, Wave};
use deflection::Deflection;
use excerpt::Cycle;

/// A lead to take the median of.
#[derive(Clone, Debug)]
pub struct MarkedLead<'a> {
    /// Its number in the ECG.
    pub number: usize,
    /// Its name, which tells whether it is a standard lead.
    pub name: &'a str,
    /// Its waves, for each beat of each of the [`Selection::runs`] in turn.
    pub waves: Vec<BeatWaves>,
}

/// The typical beat of a stretch of ECG. Its times are in s from its first sample.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MedianBeat {
    /// Samples a second.
    pub rate: f64,
    /// The time of its QRS complex, which is half a second to the nearest sample.
    pub time: f64,
    /// How many beats it is the median of.
    pub beats: usize,
    /// Those are beats in atrial fibrillation or flutter, so it has no P wave.
    pub in_fibrillation: bool,
    /// The mean of the RR intervals before and after those beats, in s.
    pub rr: f64,
    /// The leads that are clean in enough of those beats, and then the derived limb leads.
    pub leads: Vec<MedianLead>,
    /// The limits of its waves, which serve all leads.
    pub limits: Limits,
}

/// One lead of a [`MedianBeat`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MedianLead {
    /// The name that it was given, or the usual one if it is derived.
    pub name: String,
    /// The standard lead of that name.
    pub standard: Option<Lead>,
    /// It was computed from other limb leads.
    pub is_derived: bool,
    /// The samples in µV, with 0 just before the QRS complex. One that most beats lack is NaN.
    pub samples: Vec<f32>,
    /// A likeness of the noise that is left in the samples: half the difference between the medians
    /// of the odd and of the even beats.
    noise: Vec<f32>,
}

impl MedianBeat {
    /// The median of the beats of `selection` in `leads` of `ecg`.
    ///
    /// It is `None` unless some lead is clean, and has a QRS complex, in [`LEAST_BEATS`] of them.
    pub fn of(
        ecg: &dyn Ecg,
        selection: &Selection,
        leads: &[MarkedLead],
    ) -> Result<Option<Self>, ReadError> {
        let excerpts = excerpt::read(ecg, selection, leads)?;
        let mut cycles = excerpt::cycles(&excerpts, selection, leads);
        align::align(&mut cycles, leads.len());
        let waves = |lead| Vec::from_iter(cycles.iter().filter_map(|it: &Cycle| it.waves(lead)));
        let by_lead = Vec::from_iter((0..leads.len()).map(waves));
        let Some(mut limits) = Limits::of(&by_lead) else { return Ok(None) };
        if selection.in_fibrillation {
            limits.p = None;
        }
        let window = median::Window::new(ecg.rate(), limits.qrs.start);
        let usable =
            leads.iter().enumerate().filter(|(lead, _)| by_lead[*lead].len() >= LEAST_BEATS);
        let mut leads =
            Vec::from_iter(usable.map(|(lead, it)| window.median(&cycles, lead, it.name)));
        leads.extend(frontal::missing_leads(&leads));
        Ok(Some(Self {
            rate: ecg.rate(),
            time: window.beat_time(),
            beats: cycles.len(),
            in_fibrillation: selection.in_fibrillation,
            rr: selection.mean_rr(),
            leads,
            limits: limits.later_by(window.beat_time()),
        }))
    }

    /// The first of its leads that is `standard`.
    pub fn lead(&self, standard: Lead) -> Option<&MedianLead> {
        self.leads.iter().find(|lead| lead.standard == Some(standard))
    }

    /// Its waves, with the peaks and shapes that they have in `lead`.
    pub fn waves(&self, lead: &MedianLead) -> BeatWaves {
        let wave = |limits: &Range<f64>| {
            let deflection = Deflection::of(&lead.samples, self.rate, limits, limits.end)?;
            let (peak, shape) = (limits.start + deflection.peak(), deflection.shape());
            Some(Wave { onset: limits.start, peak, offset: limits.end, shape })
        };
        let Limits { p, qrs, t } = &self.limits;
        let qrs =
            Wave { onset: qrs.start, peak: self.time, offset: qrs.end, shape: Shape::Upright };
        BeatWaves { p: p.as_ref().and_then(wave), qrs: Some(qrs), t: t.as_ref().and_then(wave) }
    }

    /// Whether its stored limb leads keep Einthoven's law, as they do unless a gain or a name is
    /// wrong. Two leads always do.
    pub fn limb_leads_agree(&self) -> bool {
        let sample = |time: f64| (time * self.rate) as usize;
        frontal::agree(&self.leads, sample(self.limits.qrs.start)..sample(self.limits.qrs.end))
    }
}
