//! The order of marks that share a sample number.
//!
//! WFDB programs sort such marks by `num`, then by `chan`. Where a sample number is a frame of
//! several samples, that would start a P wave (`num` 0) before the T wave (`num` 2) has ended.

use wfdb_io::annotation::{Annotation, Code};

use super::Marks;
use super::codes::{QRS_NUM, is_part_of_beat};
use super::grid::fraction;

impl Marks {
    /// Puts marks that were read in the order of their times, with the fractions of a sample.
    pub(super) fn sort_by_time(&mut self) {
        for marks in by_sample(&mut self.list) {
            let mut parts = parts_of_beats(marks);
            parts.sort_by_key(fraction);
            marks.iter_mut().filter(|it| is_part_of_beat(it.code)).zip(parts).for_each(put);
        }
    }

    /// [`sort`](Self::sort), for marks among which waves have been put. Where they share a time, one
    /// wave ends before a beat, and that comes before the next wave starts.
    pub(super) fn sort_by_wave(&mut self) {
        let turn = |mark: &Annotation| match mark.code {
            Code::WAVE_END if mark.num != QRS_NUM => 0,
            Code::WAVE_ONSET if mark.num == QRS_NUM => 1,
            Code::WAVE_END => 3,
            Code::WAVE_ONSET => 4,
            _ => 2,
        };
        self.list.sort_by_key(|mark| (mark.time, fraction(mark), turn(mark)));
        self.sort();
    }

    /// Puts marks in the order of WFDB programs, except that each lead's beats and waves stay in
    /// the order of their times.
    pub(super) fn sort(&mut self) {
        for marks in by_sample(&mut self.list) {
            let mut parts = parts_of_beats(marks);
            parts.sort_by_key(|mark| (mark.chan, fraction(mark)));
            marks.sort_by_key(|mark| (mark.num, mark.chan));
            // Each lead keeps the places that it now has, and fills them in the order of time.
            let mut places = Vec::from_iter(marks.iter_mut().filter(|it| is_part_of_beat(it.code)));
            places.sort_by_key(|mark| mark.chan);
            places.into_iter().zip(parts).for_each(put);
        }
    }
}

/// Sorts `list` by sample number, and gives each run of several marks that share one.
fn by_sample(list: &mut [Annotation]) -> impl Iterator<Item = &mut [Annotation]> {
    if !list.is_sorted_by_key(|mark| mark.time) {
        list.sort_by_key(|mark| mark.time);
    }
    list.chunk_by_mut(|a, b| a.time == b.time).filter(|marks| marks.len() > 1)
}

/// Copies of the beat and wave marks among `marks`.
fn parts_of_beats(marks: &[Annotation]) -> Vec<Annotation> {
    marks.iter().filter(|mark| is_part_of_beat(mark.code)).cloned().collect()
}

fn put((place, mark): (&mut Annotation, Annotation)) {
    *place = mark;
}
