//! The analysis behind the atria tools: a [`Recording`] goes in, and an [`Analysis`] comes out.
//!
//! ```
//! use atria_analysis::{Analysis, Options, Recording, Warning, columns};
//!
//! // `Recording::open("afpdb/p02")` reads a record. Here the samples are in memory, and flat.
//! let recording = Recording::from_samples("bench", 250.0, [("II", vec![0.0; 5000])]);
//! let analysis = Analysis::of(&recording, Options::default())?;
//! assert_eq!(analysis.summary()?.number(columns::BEATS), 0.0);
//! assert!(matches!(analysis.warnings()[..], [Warning::NoBeatsFound { .. }]));
//! # Ok::<(), atria_analysis::Error>(())
//! ```
//!
//! Times are seconds from the record's start and amplitudes are µV, unless a name or a column's
//! unit says otherwise. Small neural networks, held in [`Networks`], make the default decisions.
//! Nothing here prints or exits: a failure is an [`Error`], and a doubt is a [`Warning`].
//!
//! Items that this documentation does not show serve atria's own tools, and change with them.
#![deny(clippy::print_stdout, clippy::print_stderr, clippy::exit)]

mod analysis;
mod annotate;
mod challenge;
pub mod columns;
mod corrections;
mod each_beat;
mod error;
mod findings;
mod forecast;
mod gaps;
mod intervals;
mod marks;
mod one_measure;
mod options;
mod prose;
mod recording;
mod resting;
mod review;
mod rhythm;
mod row;
mod series;
mod settings;
mod stages;
mod stretch;
mod warning;
mod wave_errors;
mod weights;
mod words;

pub use analysis::Analysis;
pub use atria_plugins::measure::hrv::{BandEdges, BandError};
pub use atria_plugins::measure::pwave::{Feature, Series};
pub use atria_plugins::measure::resting::{
    Indices, InteratrialBlock, Limits, MedianBeat, MedianLead,
};
pub use atria_plugins::quality::{Grade, Stretch as QualityStretch};
pub use atria_plugins::wave::Method as Delineator;
pub use atria_plugins::{
    Beat, BeatWaves, BlockedP, Label, Lead, Networks, Rhythm, Shape, SinusResponse, Wave,
};
pub use columns::{Column, Value};
pub use corrections::Corrections;
pub use error::{Error, Result};
pub use marks::Marks;
pub use options::Options;
pub use recording::Recording;
pub use rhythm::Episode;
pub use row::Row;
pub use warning::Warning;
use words::counted;

/// What atria's own tools and reports need beside the public interface. It changes with them.
#[doc(hidden)]
pub mod internal {
    pub use crate::annotate::{Labelling, labelled_beats, mark_beats, mark_labels, mark_waves};
    pub use crate::challenge::{Measured, evidence};
    pub use crate::corrections::{Assignment, Claim, Correction, assign_tables, joined};
    pub use crate::each_beat::{LABELS, beat_features, beat_times, letter};
    pub use crate::forecast::{Forecast, SCORES, Sources};
    pub use crate::intervals::{interval_marks, interval_rows};
    pub use crate::marks::Grid;
    pub use crate::one_measure::{dispersion_row, hrv_row, pca_row};
    pub use crate::recording::{Channel, Leads, find, parse_unit};
    pub use crate::resting::index_rows;
    pub use crate::review::{Doubt, Family, Reason, Review, in_turns, review};
    pub use crate::rhythm::before_af_onsets;
    pub use crate::row::{NOISE_MARGIN, STRIP_SECONDS};
    pub use crate::series::{CtmColumn, Radius, outside_af};
    pub use crate::settings::{Setting, Settings};
    pub use crate::warning::table::{WARNINGS_COLUMN, listed_kinds, warnings_on_rows};
    pub use crate::wave_errors::{Scope, Tally, WavesByKind, compare_waves};
    pub use crate::weights::chosen_networks;
    pub use crate::words::counted;

    /// A row as text for a person.
    pub mod prose {
        pub use crate::prose::{Line, lines, phrase, shown};
    }
}
