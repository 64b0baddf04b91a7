//! An excluded stretch counts as unreadable in every lead.

use std::ops::Range;

use atria_plugins::quality::Quality;

use super::Stretch;
use crate::Recording;

impl Recording {
    /// The excluded stretches, as far as they lie in the stretch to analyse.
    pub(crate) fn excluded(&self) -> Vec<Range<f64>> {
        let Range { start, end } = self.seconds();
        let all = self.corrections.stretches(Stretch::Excluded).into_iter();
        all.map(|it| it.start().max(start)..it.end().min(end)).filter(|it| !it.is_empty()).collect()
    }

    /// How many of these `seconds` are not excluded, and are clean in some lead.
    pub(crate) fn clean_seconds(&self, quality: &Quality, seconds: Range<f64>) -> f64 {
        let excluded = self.excluded().into_iter();
        let within = excluded.map(|it| it.start.max(seconds.start)..it.end.min(seconds.end));
        let lost: f64 =
            within.filter(|it| !it.is_empty()).map(|it| quality.clean_seconds(it)).sum();
        (quality.clean_seconds(seconds) - lost).max(0.0)
    }
}
