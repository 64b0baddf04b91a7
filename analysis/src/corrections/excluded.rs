//! An excluded stretch counts as unreadable in every lead.

use std::ops::Range;

use atria_plugins::quality::Quality;

use super::Stretch;
use crate::{Grade, QualityStretch, Recording};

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

    /// The same `stretches`, cut so that every lead is unreadable wherever the recording is excluded.
    pub(crate) fn with_excluded_unreadable(
        &self,
        stretches: Vec<QualityStretch>,
    ) -> Vec<QualityStretch> {
        self.excluded().iter().fold(stretches, with_unreadable)
    }
}

/// The same `stretches`, cut so that every lead is unreadable during these `seconds`.
pub(crate) fn with_unreadable(
    stretches: Vec<QualityStretch>,
    seconds: &Range<f64>,
) -> Vec<QualityStretch> {
    let mut all: Vec<QualityStretch> = Vec::new();
    for stretch in stretches {
        let Range { start, end } = stretch.seconds;
        let [from, to] = [seconds.start, seconds.end].map(|time| time.max(start).min(end));
        for (seconds, is_excluded) in [(start..from, false), (from..to, true), (to..end, false)] {
            let mut part = stretch.clone();
            part.seconds = seconds;
            if is_excluded {
                part.grades.fill(Grade::Unreadable);
            }
            match all.last_mut() {
                _ if part.seconds.is_empty() => {}
                Some(last) if last.grades == part.grades => last.seconds.end = part.seconds.end,
                _ => all.push(part),
            }
        }
    }
    all
}
