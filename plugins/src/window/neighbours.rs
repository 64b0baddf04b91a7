//! Which beats count as a beat's neighbours.

use std::ops::Range;

use crate::BeatTime;

/// The beats that are near a beat both in number and in time.
#[derive(Clone, Copy)]
pub(crate) struct Neighbourhood {
    /// The most beats on either side.
    pub beats: usize,
    /// The most seconds on either side, so that no gap in the record is reached across.
    pub seconds: f64,
}

impl Neighbourhood {
    /// The neighbours of `beats[index]`, itself among them.
    pub fn of(self, beats: &[BeatTime], index: usize) -> Range<usize> {
        let near = |other: &usize| (beats[*other].time - beats[index].time).abs() <= self.seconds;
        let start = (index.saturating_sub(self.beats)..index).find(near).unwrap_or(index);
        let last = (index..beats.len().min(index + self.beats + 1)).rfind(near).unwrap_or(index);
        start..last + 1
    }

    /// The beats `indices`, which are not empty, with all their neighbours.
    pub fn around(self, beats: &[BeatTime], indices: &Range<usize>) -> Range<usize> {
        self.of(beats, indices.start).start..self.of(beats, indices.end - 1).end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_stop_at_the_count_and_at_a_long_gap() {
        let beats = [0.0, 1.0, 2.0, 3.0, 4.0, 60.0].map(BeatTime::at);
        assert_eq!(Neighbourhood { beats: 2, seconds: 10.0 }.of(&beats, 3), 1..5);
    }
}
