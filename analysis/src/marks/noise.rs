//! The `~` marks, which say from when on which signals are noisy or unreadable.

use std::ops::Range;

use atria_plugins::quality::{Grade, Stretch};
use wfdb_io::annotation::{Annotation, Code};

use super::{Marks, codes};

/// WFDB's mask of noisy signals has this many bits. Later signals share them: 4 has that of 0.
const BITS: usize = 4;

/// The mask that names `signals`.
fn mask_of(signals: impl Iterator<Item = usize>) -> i8 {
    signals.fold(0, |mask, signal| mask | 1 << (signal % BITS))
}

/// The mask of the `signals` whose grade in `stretch` is not clean.
fn mask(stretch: &Stretch, signals: &[usize]) -> i8 {
    let noisy = signals.iter().zip(&stretch.grades).filter(|(_, grade)| **grade != Grade::Clean);
    mask_of(noisy.map(|(&signal, _)| signal))
}

impl Marks {
    /// Marks `signals` as noisy from the first sample of each of `stretches`, and as clean on its last.
    #[doc(hidden)]
    pub fn add_noisy_signals(&mut self, stretches: &[Range<f64>], signals: &[usize]) {
        let subtyp = mask_of(signals.iter().copied());
        for stretch in stretches {
            let (first, last) =
                (self.grid.sample(stretch.start), self.grid.sample(stretch.end) - 1);
            if subtyp != 0 && first < last {
                self.list.push(Annotation { subtyp, ..Annotation::new(first, Code::NOISE) });
                self.list.push(Annotation::new(last, Code::NOISE));
            }
        }
        self.sort();
    }

    /// Marks the `unreadable` stretches, and between them each change in the `quality` of `signals`.
    ///
    /// An unreadable stretch starts with a `subtyp` of −1 and always ends with 0.
    #[doc(hidden)]
    pub fn add_noise(&mut self, unreadable: &[Range<f64>], quality: &[Stretch], signals: &[usize]) {
        let grid = self.grid;
        let mut add = |time, subtyp| {
            self.list.push(Annotation { subtyp, ..Annotation::new(time, Code::NOISE) })
        };
        let mut readable = Vec::new();
        let mut next = i64::MIN;
        for stretch in unreadable {
            let start = grid.sample(stretch.start);
            let last = (grid.sample(stretch.end) - 1).max(start + 1);
            add(start, codes::ALL_UNREADABLE);
            add(last, 0);
            readable.push(next..start);
            next = last + 1;
        }
        readable.push(next..i64::MAX);
        for samples in readable {
            let first = quality.partition_point(|it| grid.sample(it.seconds.end) <= samples.start);
            let mut in_force = 0;
            for stretch in &quality[first..] {
                let start = grid.sample(stretch.seconds.start).max(samples.start);
                if start >= samples.end {
                    break;
                }
                if std::mem::replace(&mut in_force, mask(stretch, signals)) != in_force {
                    add(start, in_force);
                }
            }
        }
        self.sort();
    }
}
