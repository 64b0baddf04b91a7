//! Turns the library's errors into Python's exceptions, and its warnings into text.
//!
//! The library knows nothing of keywords, so this names the one that helps.

use atria_analysis::internal::find;
use atria_analysis::{Error, Warning};
use atria_plugins::qrs::Cause;
use pyo3::exceptions::{PyFileNotFoundError, PyOSError, PyValueError};
use pyo3::{IntoPyObject, PyErr};
use wfdb_io::ErrorKind;

/// An exception on its way to Python. It can be made on any thread.
pub struct Failure(PyErr);

/// The result of anything that can raise an exception.
pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    /// A `ValueError`.
    pub fn value(message: impl ToString) -> Self {
        Self(PyValueError::new_err(message.to_string()))
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<wfdb_io::Error> for Failure {
    fn from(error: wfdb_io::Error) -> Self {
        let message = with_causes(&error);
        match error.kind() {
            ErrorKind::NotFound => Self(PyFileNotFoundError::new_err(message)),
            ErrorKind::Io => Self(PyOSError::new_err(message)),
            ErrorKind::UnknownRate => Self::value(format!("{message}. Give the rate in Hz as fs=")),
            _ => Self::value(message),
        }
    }
}

impl From<find::Error> for Failure {
    fn from(error: find::Error) -> Self {
        match error {
            find::Error::List(cause) => cause.into(),
            other => Self(PyOSError::new_err(with_causes(&other))),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let advice = match error {
            Error::File(cause) => return cause.into(),
            Error::NoEcg { .. } => ". Name one with lead=",
            Error::NoSuchSignal { .. } => ". Give lead= one of these numbers or names",
            Error::UnknownUnit { .. } => {
                r#". Give units="mV", "uV", "V" or a gain such as "200/mV""#
            }
            Error::RateOfRecord { .. } => ". Leave out fs=",
            Error::Unsuitable { .. } => ". Check the sampling rate, which fs= gives in Hz",
            Error::EmptyStretch(_) => return Self::value("start= must come before end="),
            Error::StartsPastEnd { .. } => ". start= is in seconds",
            Error::BeatsPastEnd { .. } => r#"; to use those within the record, add end="e""#,
            Error::NoFiles { .. } => ". Give the path of one as marks=, in place of annotator=",
            _ => "",
        };
        Self::value(with_causes(&error) + advice)
    }
}

/// The message of `error`, and then those of its causes.
fn with_causes(error: &dyn std::error::Error) -> String {
    let chain = std::iter::successors(Some(error), |error| error.source());
    Vec::from_iter(chain.map(ToString::to_string)).join(": ")
}

/// A warning, which Python gets as a dictionary.
#[derive(Clone, IntoPyObject)]
pub struct Note {
    kind: &'static str,
    text: String,
    /// It only says what was understood.
    is_notice: bool,
    /// A wrong sampling rate is its likely cause.
    doubts_rate: bool,
}

impl Note {
    /// Its kind, unless it is only a notice.
    pub fn fault(&self) -> Option<&'static str> {
        (!self.is_notice).then_some(self.kind)
    }

    /// A warning on a recording, whose message names it.
    pub fn on_recording(warning: &Warning) -> Self {
        let advice = match warning {
            _ if warning.doubts_units() => ". units= sets the unit",
            Warning::AfLeftOut { .. } => ". keep_af=True includes them",
            // An ECG that is read at a quarter of its rate looks like none.
            Warning::NoBeatsFound { cause: Some(Cause::Noise), .. } => {
                ". Is the sampling rate right?"
            }
            _ => "",
        };
        Self {
            kind: warning.kind(),
            text: format!("{warning}{advice}"),
            is_notice: warning.is_notice(),
            doubts_rate: warning.doubts_rate(),
        }
    }

    /// A warning on the row that `place` names.
    pub fn on_row((place, warning): (String, Warning)) -> Self {
        let note = Self::on_recording(&warning);
        Self { text: format!("{place}: {}", note.text), ..note }
    }
}
