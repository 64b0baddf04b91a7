//! A reviewer's corrections, which are applied after the automatic stages.
//!
//! | Module | Its job |
//! |---|---|
//! | `table` | reads the table |
//! | `folder` | finds a record's table among others |
//! | `conflict` | tells which corrections contradict each other |
//! | `address` | adds and deletes beats, and finds the beat that each correction means |
//! | `beats` | corrects labels and rhythms, and excludes stretches |
//! | `excluded` | takes excluded stretches out of the signal's quality |
//! | `waves` | corrects P waves |

mod address;
mod beats;
mod conflict;
mod excluded;
mod folder;
mod table;
mod waves;

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use crate::{Error, Label, Recording, Result, Warning};
pub use folder::{Assignment, Claim, assign_tables};
pub(crate) use waves::{PCorrections, keep_seen_waves, only};

/// A table of corrections: `time action value`, and any other columns.
///
/// [`Recording::with_corrections`] applies it. Its rows are addressed by time, so they still hold
/// when another version of the detector has moved the beats a little. The default has no rows.
///
/// ```
/// use atria_analysis::{Corrections, Recording};
///
/// let table = "time,action,value\n12.31,label,A\n40,exclude,55\n";
/// let corrections = Corrections::parse(table, "my corrections")?;
/// let recording = Recording::from_samples("bench", 250.0, [("II", vec![0.0; 15000])]);
/// let corrected = recording.with_corrections(corrections);
///
/// let error = Corrections::parse("time,action,value\n40,exclude,35\n", "mine").unwrap_err();
/// assert!(error.to_string().starts_with("mine, line 2"));
/// # Ok::<(), atria_analysis::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Corrections {
    /// What messages call the table.
    name: Arc<str>,
    /// In the table's order. A row that only repeats an earlier one is left out.
    rows: Arc<[Correction]>,
    /// A row that does not fit is skipped, since the table has been checked against the record already.
    skips_misfits: bool,
}

/// One row of a table of corrections.
#[derive(Clone, Debug)]
pub struct Correction {
    line: u64,
    /// The beat's time, or the stretch's start, in s.
    time: f64,
    action: Action,
    /// The lead whose P wave is meant, if the row names one.
    lead: Option<String>,
    /// Each column's name and text, starting with `time`, `action` and `value`.
    cells: Vec<(String, String)>,
}

/// What a correction does.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Action {
    Label(Label),
    Add(Label),
    Delete,
    NoP,
    /// The time of the P wave's onset, in s.
    POnset(f64),
    /// The time of its offset, in s.
    POffset(f64),
    /// It holds for a stretch, which ends at this time.
    Stretch(Stretch, f64),
}

/// What a reviewer says of a stretch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stretch {
    Excluded,
    Af,
    NotAf,
}

impl Action {
    /// The label that it gives a beat, if any.
    fn label(self) -> Option<Label> {
        match self {
            Self::Label(label) | Self::Add(label) => Some(label),
            _ => None,
        }
    }

    /// The time at which it puts a P wave's limit, if it does.
    fn limit(self) -> Option<f64> {
        match self {
            Self::POnset(time) | Self::POffset(time) => Some(time),
            _ => None,
        }
    }

    fn is_on_p_wave(self) -> bool {
        self == Self::NoP || self.limit().is_some()
    }
}

impl Correction {
    /// The name and text of each of its cells. Numbers in the first three have a decimal point.
    pub fn cells(&self) -> Vec<(&str, &str)> {
        self.cells.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect()
    }

    /// The times that it covers: those of a stretch, or else its own alone.
    fn seconds(&self) -> RangeInclusive<f64> {
        match self.action {
            Action::Stretch(_, end) => self.time..=end,
            _ => self.time..=self.time,
        }
    }

    fn touches(&self, seconds: &Range<f64>) -> bool {
        match self.action {
            Action::Stretch(_, end) => self.time < seconds.end && seconds.start < end,
            _ => seconds.contains(&self.time),
        }
    }
}

impl Corrections {
    /// Every row, in the table's order, whether or not it lies in the stretch that is analysed.
    #[doc(hidden)]
    pub fn rows(&self) -> &[Correction] {
        &self.rows
    }

    /// How many rows touch these `seconds`.
    pub(crate) fn count_in(&self, seconds: &Range<f64>) -> usize {
        self.rows.iter().filter(|row| row.touches(seconds)).count()
    }

    /// The stretches of one `kind`, in order of time. Those that overlap are joined.
    pub(crate) fn stretches(&self, kind: Stretch) -> Vec<RangeInclusive<f64>> {
        let is_wanted =
            |row: &&Correction| matches!(row.action, Action::Stretch(it, _) if it == kind);
        let all = self.rows.iter().filter(is_wanted).map(|row| row.time..*row.seconds().end());
        joined(all.collect()).into_iter().map(|it| it.start..=it.end).collect()
    }

    /// The same table, for going over a part of the record again, where beats may differ a little.
    pub(crate) fn skipping_misfits(&self) -> Self {
        Self { skips_misfits: true, ..self.clone() }
    }

    fn error(&self, row: &Correction, reason: impl Display) -> Error {
        let (table, reason) = (self.name.to_string(), reason.to_string());
        Error::Correction { table, line: row.line, reason }
    }

    /// Fails because `row` does not fit what was found, unless such rows are skipped.
    fn misfit(&self, row: &Correction, reason: impl Display) -> Result<()> {
        if self.skips_misfits { Ok(()) } else { Err(self.error(row, reason)) }
    }
}

impl Recording {
    /// Warns of the corrections to labels and rhythms, for a tool whose marks have neither.
    pub(crate) fn warn_of_unused_labels(&self) {
        let is_unused = |row: &Correction| match row.action {
            Action::Label(_) | Action::Stretch(Stretch::Af | Stretch::NotAf, _) => true,
            Action::Add(label) => label != Label::Normal,
            _ => false,
        };
        self.warn_of_unused(is_unused, "this tool sets no labels or rhythms");
    }

    /// Warns of the corrections to P waves, for a tool whose marks have none.
    pub(crate) fn warn_of_unused_p_waves(&self) {
        self.warn_of_unused(|row| row.action.is_on_p_wave(), "these marks have no P waves");
    }

    fn warn_of_unused(&self, is_unused: impl Fn(&Correction) -> bool, reason: &str) {
        let rows = self.corrections.rows.iter();
        let count = rows.filter(|row| row.touches(self.span()) && is_unused(row)).count();
        if count > 0 {
            let (table, reason) = (self.corrections.name.to_string(), reason.to_owned());
            self.warn(Warning::CorrectionsUnused { table, count, reason });
        }
    }
}

/// Whether `time` lies in one of the `stretches`, which are in order and apart.
pub(crate) fn is_within(stretches: &[RangeInclusive<f64>], time: f64) -> bool {
    let next = stretches.partition_point(|stretch| *stretch.end() < time);
    stretches.get(next).is_some_and(|stretch| stretch.contains(&time))
}

/// The same time as `stretches` cover, in order, with those that touch joined.
pub fn joined(mut stretches: Vec<Range<f64>>) -> Vec<Range<f64>> {
    stretches.sort_by(|a, b| a.start.total_cmp(&b.start));
    stretches.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    stretches
}
