//! The small neural networks that make the default decisions. `fit/` in the repository refits them.
//!
//! This module runs them. What their inputs and outputs mean is told by the stage that uses each.

mod file;
mod layer;
mod matrix;
mod sequence;
mod stack;
pub(crate) mod unet;

use std::fmt;
use std::sync::Arc;

pub use file::WeightsError;
use file::load;
use sequence::SequenceSize;
pub(crate) use sequence::{Embedding, Sequence};
pub(crate) use stack::Stack;
use unet::UNet;

/// How many inputs each network takes for one candidate, one beat or one part of a second.
pub(crate) const QRS_SHAPE_INPUTS: usize = 96;
pub(crate) const QRS_CONTEXT_INPUTS: usize = 40;
pub(crate) const QUALITY_INPUTS: usize = 24;
pub(crate) const TIMING_INPUTS: usize = 20;
pub(crate) const RHYTHM_INPUTS: usize = 26;
pub(crate) const LABEL_INPUTS: usize = 100;

/// The quality network sees 4 s to either side, and the others 46 beats.
const QUALITY: SequenceSize =
    SequenceSize { inputs: QUALITY_INPUTS, hidden: 48, spacings: &[1, 2, 5] };
const TIMING: SequenceSize =
    SequenceSize { inputs: TIMING_INPUTS, hidden: 48, spacings: &[1, 1, 3, 6, 12] };
const RHYTHM: SequenceSize = SequenceSize { inputs: RHYTHM_INPUTS, ..TIMING };
const LABELS: SequenceSize = SequenceSize { inputs: LABEL_INPUTS, hidden: 64, ..TIMING };

/// Defines [`Networks`] from each network's field, type, file name and way of loading.
macro_rules! networks {
    ($($(#[$doc:meta])* $field:ident: $kind:ty = $name:literal, $build:expr;)*) => {
        /// The weights of every neural network. A clone shares them.
        #[derive(Clone)]
        pub struct Networks {
            $($(#[$doc])* pub(crate) $field: Arc<$kind>,)*
        }

        impl Networks {
            /// The name of each network, which is also that of its file, less `.bin`.
            pub const NAMES: &[&str] = &[$($name),*];

            /// The networks that are built into the crate.
            pub fn shipped() -> Result<Self, WeightsError> {
                Ok(Self {
                    $($field: {
                        let bytes = include_bytes!(concat!("../../weights/", $name, ".bin"));
                        Arc::new(load(bytes, $build)?)
                    },)*
                })
            }

            /// Gives the network `name` the weights in `bytes`, a file that `fit/` wrote.
            ///
            /// It fails, and changes nothing, unless the file has exactly that network's layers.
            pub fn replace(&mut self, name: &str, bytes: &[u8]) -> Result<(), WeightsError> {
                match name {
                    $($name => self.$field = Arc::new(load(bytes, $build)?),)*
                    _ => return Err(WeightsError::NoSuchNetwork(name.to_owned())),
                }
                Ok(())
            }
        }
    };
}

networks! {
    /// Whether a peak looks like a QRS complex in one lead, and how far to trust that lead.
    qrs_shape: Stack = "qrs-shape", |file| Stack::new(file, QRS_SHAPE_INPUTS, &[96, 48]);
    /// Whether a doubtful peak is a beat, given the beats around it.
    qrs_context: Stack = "qrs-context", |file| Stack::new(file, QRS_CONTEXT_INPUTS, &[48, 16]);
    /// Whether a lead is clean, noisy or unreadable.
    quality: Sequence = "quality", |file| Sequence::new(file, QUALITY);
    /// Beat classes and fibrillation, from beat times alone.
    timing: Sequence = "timing", |file| Sequence::new(file, TIMING);
    /// Where a beat's waves start and end, and whether it has P and T waves.
    waves: UNet = "waves", UNet::new;
    /// Whether the atria fibrillate or flutter during a group of beats, and how far to trust a lead.
    atrial: UNet = "atrial", UNet::new;
    /// Fibrillation or flutter, from timing, atrial activity and noise.
    rhythm: Sequence = "rhythm", |file| Sequence::new(file, RHYTHM);
    /// Beat classes and pacing, from all that the stages before have found.
    labels: Sequence = "labels", |file| Sequence::new(file, LABELS);
}

impl fmt::Debug for Networks {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Networks").field(&Self::NAMES).finish()
    }
}

/// A network's inputs, a row a time.
#[derive(Default)]
pub struct Rows {
    /// The time of each row, in s.
    pub times: Vec<f64>,
    /// The rows, one after another.
    pub values: Vec<f32>,
}

impl FromIterator<Rows> for Rows {
    fn from_iter<I: IntoIterator<Item = Rows>>(parts: I) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.times.extend(part.times);
            all.values.extend(part.values);
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WAVES: &[u8] = include_bytes!("../../weights/waves.bin");
    const LABELS: &[u8] = include_bytes!("../../weights/labels.bin");

    fn refusal(name: &str, bytes: &[u8]) -> String {
        Networks::shipped().unwrap().replace(name, bytes).unwrap_err().to_string()
    }

    #[test]
    fn a_file_of_another_network_is_refused_by_the_layer_that_differs() {
        assert_eq!(refusal("waves", LABELS), "the layer stem is missing");
        assert!(refusal("timing", LABELS).starts_with("the layer embed.hidden.0 has"));
        assert_eq!(refusal("wave", WAVES), "there is no network wave");
    }

    #[test]
    fn a_cut_file_and_one_with_a_layer_too_many_are_refused() {
        assert_eq!(refusal("waves", &WAVES[..4000]), "it is cut short, or is no file of weights");
        assert!(refusal("waves", &[WAVES, LABELS].concat()).starts_with("it has a layer"));
    }
}
