//! Recordings whose samples a program has given.

use std::sync::Arc;

use atria_plugins::MemoryEcg;
use wfdb_io::table::microvolts_per;

use super::signals::{Said, Signal};
use super::{Recording, Samples};

/// One signal in memory, which may or may not be an ECG lead.
pub struct Channel {
    /// Its name.
    pub name: String,
    /// The unit of its samples. If that is empty or no voltage, one is guessed from their size.
    pub unit: String,
    /// The caller takes it for an ECG lead.
    pub is_ecg: bool,
    /// Its samples. One that is not finite is a gap.
    pub samples: Vec<f32>,
}

impl Recording {
    /// Takes ECG leads, each as its name and its samples in µV, at `rate` samples per second.
    ///
    /// A sample that is not finite is a gap, and so is the missing end of a lead that is shorter
    /// than the others. Messages call the recording `name`.
    pub fn from_samples<N: Into<String>>(
        name: &str,
        rate: f64,
        leads: impl IntoIterator<Item = (N, Vec<f32>)>,
    ) -> Self {
        let described =
            |(name, samples): (N, _)| (signal(name.into(), "µV".into(), Said::Lead), samples);
        Self::in_memory(name, rate, leads.into_iter().map(described))
    }

    /// Takes signals of any kind and unit. The ECG leads among them are chosen as in a record.
    #[doc(hidden)]
    pub fn from_channels(name: &str, rate: f64, channels: Vec<Channel>) -> Self {
        let described = |Channel { name, unit, is_ecg, samples }| {
            (signal(name, unit, if is_ecg { Said::CalledEcg } else { Said::Nothing }), samples)
        };
        Self::in_memory(name, rate, channels.into_iter().map(described))
    }

    fn in_memory(name: &str, rate: f64, all: impl Iterator<Item = (Signal, Vec<f32>)>) -> Self {
        let (signals, mut leads): (_, Vec<Vec<f32>>) = all.unzip();
        for lead in &mut leads {
            lead.iter_mut().for_each(|it| *it = if it.is_finite() { *it } else { f32::NAN });
        }
        Self::new(name, Samples::Memory(Arc::new(MemoryEcg::new(rate, leads))), signals, rate)
    }
}

fn signal(name: String, unit: String, said: Said) -> Signal {
    Signal { name, microvolts_per_unit: microvolts_per(&unit), unit, samples_per_frame: 1, said }
}
