//! Where samples come from.

use std::ops::Range;

/// Whatever kept an [`Ecg`] from delivering samples.
pub type ReadError = Box<dyn std::error::Error + Send + Sync>;

/// ECG leads at one rate, readable in any order and from several threads.
pub trait Ecg: Sync {
    /// Samples a second.
    fn rate(&self) -> f64;

    /// The number of leads.
    fn leads(&self) -> usize;

    /// The sample numbers to analyse. Sample `n` lies at `n / rate` seconds.
    fn span(&self) -> Range<i64>;

    /// Replaces `out[k]` with the samples `range` of lead `leads[k]`, in µV.
    ///
    /// A sample that is invalid or lies outside [`span`](Self::span) is NaN.
    fn read(
        &self,
        leads: &[usize],
        range: Range<i64>,
        out: &mut [Vec<f32>],
    ) -> Result<(), ReadError>;

    /// How many seconds a method should read at once. It changes memory use, never a result.
    fn block_seconds(&self) -> f64 {
        120.0
    }

    /// [`span`](Self::span) in seconds.
    fn seconds(&self) -> Range<f64> {
        let span = self.span();
        span.start as f64 / self.rate()..span.end as f64 / self.rate()
    }
}

/// An [`Ecg`] held in memory.
#[derive(Clone, Debug)]
pub struct MemoryEcg {
    rate: f64,
    leads: Vec<Vec<f32>>,
}

impl MemoryEcg {
    /// Takes one vector of µV a lead, at `rate` samples a second.
    pub fn new(rate: f64, leads: Vec<Vec<f32>>) -> Self {
        Self { rate, leads }
    }
}

impl Ecg for MemoryEcg {
    fn rate(&self) -> f64 {
        self.rate
    }

    fn leads(&self) -> usize {
        self.leads.len()
    }

    fn span(&self) -> Range<i64> {
        0..self.leads.iter().map(Vec::len).max().unwrap_or(0) as i64
    }

    fn read(
        &self,
        leads: &[usize],
        range: Range<i64>,
        out: &mut [Vec<f32>],
    ) -> Result<(), ReadError> {
        for (&lead, out) in leads.iter().zip(out) {
            let samples = self.leads.get(lead).ok_or_else(|| format!("there is no lead {lead}"))?;
            let at = |n| usize::try_from(n).ok().and_then(|n| samples.get(n).copied());
            out.clear();
            out.extend(range.clone().map(|n| at(n).unwrap_or(f32::NAN)));
        }
        Ok(())
    }
}
