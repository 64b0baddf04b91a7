//! The words that the flags of `cinc2001` take.

use std::fmt;

use atria_plugins::challenge;
use clap::ValueEnum;

/// One of the challenge's two questions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Event {
    /// Screening: which subjects have PAF
    #[value(name = "1")]
    Screening = 1,
    /// Prediction: which record of a pair ends just before PAF
    #[value(name = "2")]
    Prediction = 2,
}

impl From<Event> for challenge::Event {
    fn from(event: Event) -> Self {
        match event {
            Event::Screening => Self::Screening,
            Event::Prediction => Self::Prediction,
        }
    }
}

/// Which records of the database.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Set {
    /// n01 to n50 and p01 to p50
    Learning,
    /// t01 to t100
    Test,
}

/// A way to predict PAF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Method {
    /// Atrial ectopy, weighted toward the record's end: the rates behind atria's risk scores
    #[default]
    Default,
    /// A decision tree on the CTM of P_ini and three slopes; the radius and the tree are learnt
    Martinez,
    /// CTM of P_dur; the lag, the radius and the threshold are learnt
    LaggedCtm,
    /// The slopes of P_dur and PP_k
    Slope,
    /// Tests for atrial runs, isolated PACs and bigeminy; their order is learnt
    Thong,
    /// Premature atrial beats, found by Langley's rule on timing
    Langley,
    /// Premature atrial beats, found by Zong's rule on timing and QRS shape
    Zong,
    /// Beats that differ from their neighbours, and changes of heart rate, as in Schreier
    Schreier,
    /// Premature atrial beats, found by Hickey's rule, and the correlation of LF and HF power
    Hickey,
    /// P duration, the SD of the distance between P waves, and sample entropy
    Luca,
    /// The angles and the CV of the first principal component
    Corino,
}

impl fmt::Display for Method {
    /// Writes the word that `--method` takes.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.to_possible_value().as_ref().map_or("", |word| word.get_name()))
    }
}

impl From<Method> for challenge::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Default => Self::Ectopy,
            Method::Martinez => Self::Martinez,
            Method::LaggedCtm => Self::Alcaraz,
            Method::Slope => Self::AlcarazRieta,
            Method::Thong => Self::Thong,
            Method::Langley => Self::Langley,
            Method::Zong => Self::Zong,
            Method::Schreier => Self::Schreier,
            Method::Hickey => Self::Hickey,
            Method::Luca => Self::Luca,
            Method::Corino => Self::Corino,
        }
    }
}
