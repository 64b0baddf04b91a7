//! Marks: beats, waves and rhythms as the annotations of a WFDB file.
//!
//! | Module | Its job |
//! |---|---|
//! | `file` | reads and writes annotation files |
//! | `read` | takes beats out of marks |
//! | `waves` | takes waves out of marks |
//! | `set` | puts a stage's results among the marks |
//! | `noise` | marks noisy and unreadable stretches |
//! | `blocked` | reads and sets the marks of blocked P waves |
//! | `correct` | changes marks as a reviewer has corrected them |
//! | `codes` | the code of each label, shape and rhythm |
//! | `grid` | the time of a mark |
//! | `order` | the order of marks that share a sample |
//! | `resolution` | the rate at which a file counts time |

mod blocked;
mod codes;
mod correct;
mod file;
mod grid;
mod noise;
mod order;
mod read;
mod resolution;
mod set;
mod waves;

use std::path::{Path, PathBuf};

use wfdb_io::annotation::{Annotation, Definitions};

pub use grid::Grid;

/// The annotations of one recording, in order of time.
///
/// [`Recording::marks`](crate::Recording::marks) reads them, and
/// [`Options::marks`](crate::Options::marks) makes an analysis start from them.
#[derive(Clone)]
pub struct Marks {
    name: String,
    path: Option<PathBuf>,
    list: Vec<Annotation>,
    grid: Grid,
    definitions: Definitions,
    /// The labels count even if they are all `N`.
    as_labelled: bool,
}

impl Marks {
    /// No marks yet, for a file with these `definitions` that counts time on `grid`.
    fn new(grid: Grid, definitions: Definitions) -> Self {
        let (name, path, list) = Default::default();
        Self { name, path, list, grid, definitions, as_labelled: false }
    }

    /// The same marks, whose labels are to be taken as they are.
    ///
    /// Otherwise marks of nothing but `N`, with no rhythm mark, are taken for a detector's, and
    /// their beats are labelled before use.
    #[must_use]
    pub fn as_labelled(self) -> Self {
        Self { as_labelled: true, ..self }
    }
}

#[doc(hidden)]
impl Marks {
    /// What messages call the marks. It is empty if they were computed, and not read.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file that the marks were read from, if it is a local one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }
}
