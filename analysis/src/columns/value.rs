//! What a row holds in one column.

/// The value of one column in one row.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// It could not be measured. Tables print it as `NA`.
    Missing,
    /// A count.
    Count(usize),
    /// A finite measurement, in the column's unit.
    Number(f64),
    /// A time in seconds, which a table prints with more digits than a measurement.
    Time(f64),
    /// A name.
    Text(String),
}

impl Value {
    /// The value as a number. It is NaN if the value is missing or is text.
    pub fn number(&self) -> f64 {
        match *self {
            Self::Count(count) => count as f64,
            Self::Number(value) | Self::Time(value) => value,
            Self::Missing | Self::Text(_) => f64::NAN,
        }
    }
}

impl From<f64> for Value {
    /// A measurement, which is missing unless it is finite.
    fn from(value: f64) -> Self {
        if value.is_finite() { Self::Number(value) } else { Self::Missing }
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Count(count)
    }
}
