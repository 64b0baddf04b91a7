//! The Computers in Cardiology Challenge 2001 on predicting paroxysmal atrial fibrillation (PAF).
//!
//! Records come in pairs (odd, even), one pair for each subject. Event 1 asks which subjects have
//! PAF, and event 2 asks which record of a pair ends just before an episode.
//!
//! 1. Each method has a module, named for its paper, that turns a record's measures into
//!    [`Evidence`]. The default method, [`ectopy`], is our own.
//! 2. [`predict`] turns the evidence of all records into answers, and fits nothing.
//! 3. [`validate`] scores a method on records whose truth is known.
//! 4. [`entry`] holds the challenge's own rules for an entry and its score.

pub mod alcaraz;
pub mod alcaraz_rieta;
pub mod corino;
pub mod ectopy;
pub mod entry;
mod evidence;
pub mod hickey;
pub mod langley;
pub mod luca;
pub mod martinez;
mod name;
pub mod schreier;
pub mod thong;
mod trial;
mod validate;
pub mod zong;

pub use evidence::Evidence;
pub use name::RecordName;
pub use validate::{Score, validate};

use crate::study::Classifier;

/// One of the challenge's two questions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// Event 1: which subjects have PAF?
    Screening = 1,
    /// Event 2: which record of a pair ends just before PAF?
    Prediction = 2,
}

/// A way to predict PAF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The rate of atrial ectopic beats: see [`ectopy`].
    #[default]
    Ectopy,
    /// The variability of the P wave's initial part and arc length: see [`martinez`].
    Martinez,
    /// The lagged central tendency measure of P duration: see [`alcaraz`].
    Alcaraz,
    /// The growth of P-wave variability: see [`alcaraz_rieta`].
    AlcarazRieta,
    /// Patterns of premature atrial beats: see [`thong`].
    Thong,
    /// Premature atrial beats by timing: see [`langley`].
    Langley,
    /// Premature atrial beats by timing and QRS shape: see [`zong`].
    Zong,
    /// Beats unlike their neighbours: see [`schreier`].
    Schreier,
    /// Premature atrial beats and the RR spectrum: see [`hickey`].
    Hickey,
    /// P duration, P-wave distance and entropy: see [`luca`].
    Luca,
    /// The first principal component of the P wave: see [`corino`].
    Corino,
}

impl Method {
    /// Whether the method measures P waves. The others need only labelled beats.
    pub fn measures_p_waves(self) -> bool {
        matches!(
            self,
            Self::Martinez | Self::Alcaraz | Self::AlcarazRieta | Self::Luca | Self::Corino
        )
    }

    /// The classifier that the method's paper fitted to its features, if it fitted one.
    fn classifier(self) -> Option<Classifier> {
        match self {
            Self::Martinez => Some(martinez::CLASSIFIER),
            Self::Alcaraz => Some(alcaraz::CLASSIFIER),
            Self::AlcarazRieta => Some(alcaraz_rieta::CLASSIFIER),
            Self::Hickey => Some(hickey::CLASSIFIER),
            Self::Luca => Some(luca::CLASSIFIER),
            _ => None,
        }
    }
}

/// Whether each subject (event 1) or each record (event 2) is called `A`, for PAF.
///
/// `records` holds the evidence of `method`, each odd record followed by its partner. A last record
/// without a partner gets no answer.
pub fn predict(method: Method, event: Event, records: &[Evidence]) -> Vec<bool> {
    match (method, event) {
        (Method::Ectopy, _) => evidence::decide(event, &ectopy::chosen(event, records)),
        (Method::Thong, Event::Prediction) => thong::nearer_of_pairs(records, thong::ORDER),
        _ => evidence::decide(event, records),
    }
}
