//! Counts of beats, and the time spent in each rhythm.

use crate::{Beat, Label, Rhythm, SinusResponse};

/// Totals over labelled beats.
#[derive(Clone, Copy, Debug)]
pub struct Summary<'a>(&'a [Beat]);

impl<'a> Summary<'a> {
    /// Totals over `beats`.
    pub fn of(beats: &'a [Beat]) -> Self {
        Self(beats)
    }

    /// The beats with exactly this label.
    pub fn count(self, label: Label) -> usize {
        self.0.iter().filter(|beat| beat.label == label).count()
    }

    /// The premature atrial beats, isolated or not.
    pub fn pacs(self) -> usize {
        self.0.iter().filter(|beat| matches!(beat.label, Label::Atrial(_))).count()
    }

    /// The isolated premature atrial beats of one category.
    pub fn isolated(self, response: SinusResponse) -> usize {
        self.count(Label::Atrial(Some(response)))
    }

    /// The stretches of `rhythm`.
    pub fn episodes(self, rhythm: Rhythm) -> usize {
        self.0.chunk_by(|a, b| a.rhythm == b.rhythm).filter(|run| run[0].rhythm == rhythm).count()
    }

    /// The seconds between beats, unreadable stretches left out.
    pub fn seconds(self) -> f64 {
        self.sum_intervals(|_| true)
    }

    /// The seconds in `rhythm`: the intervals that end at one of its beats.
    pub fn seconds_in(self, rhythm: Rhythm) -> f64 {
        self.sum_intervals(|beat| beat.rhythm == rhythm)
    }

    fn sum_intervals(self, counts: impl Fn(&Beat) -> bool) -> f64 {
        let pairs = self.0.windows(2).filter(|pair| !pair[1].after_gap && counts(&pair[1]));
        pairs.fold(0.0, |sum, pair| sum + (pair[1].time - pair[0].time))
    }
}
