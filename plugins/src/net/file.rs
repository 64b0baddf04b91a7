//! Reads a file of weights, which `fit/training.py` writes.
//!
//! The file is a list of layers, in little-endian words of four bytes. Each layer has:
//!
//! 1. its name, in 32 bytes, filled up with zeros;
//! 2. its numbers of inputs and of outputs, as `u32`, the outputs filled up to a multiple of 16;
//! 3. a row of `f32` weights for each input, and then a row of biases.

use crate::dsp::LANES;

/// The words that hold a layer's name.
const NAME_WORDS: usize = 8;

/// Why a file of weights does not fit its network.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WeightsError {
    /// No network has this name.
    #[error("there is no network {0}")]
    NoSuchNetwork(String),
    /// The bytes are not a list of layers.
    #[error("it is cut short, or is no file of weights")]
    Damaged,
    /// The file lacks this layer.
    #[error("the layer {0} is missing")]
    MissingLayer(String),
    /// The network has no such layer, or the file has it twice.
    #[error("it has a layer {0} that the network has no place for")]
    ExtraLayer(String),
    /// A layer has another size than the network needs.
    #[error("the layer {name} has {found:?} inputs and outputs, not {needed:?}")]
    WrongSize {
        /// The layer.
        name: String,
        /// Its inputs and outputs in the file.
        found: [usize; 2],
        /// Its inputs and outputs in the network.
        needed: [usize; 2],
    },
}

/// The layers of a file that the network has not taken yet.
pub(crate) struct File<'a>(Vec<StoredLayer<'a>>);

struct StoredLayer<'a> {
    name: String,
    size: [usize; 2],
    words: &'a [[u8; 4]],
}

/// The network that `build` makes from the file `bytes`. It must take every layer.
pub(super) fn load<T>(
    bytes: &[u8],
    build: impl FnOnce(&mut File) -> Result<T, WeightsError>,
) -> Result<T, WeightsError> {
    let mut file = File::parse(bytes).ok_or(WeightsError::Damaged)?;
    let network = build(&mut file)?;
    file.0.pop().map_or(Ok(network), |left| Err(WeightsError::ExtraLayer(left.name)))
}

impl<'a> File<'a> {
    fn parse(bytes: &'a [u8]) -> Option<Self> {
        let (mut words, []) = bytes.as_chunks::<4>() else { return None };
        let mut layers = Vec::new();
        while !words.is_empty() {
            let (name, rest) = words.split_first_chunk::<NAME_WORDS>()?;
            let name = str::from_utf8(name.as_flattened()).ok()?.trim_end_matches('\0').to_owned();
            let (size, rest) = rest.split_first_chunk::<2>()?;
            let [inputs, outputs] = size.map(|word| u32::from_le_bytes(word) as usize);
            let count = inputs.checked_add(1)?.checked_mul(outputs)?;
            let (values, rest) = rest.split_at_checked(count)?;
            layers.push(StoredLayer { name, size: [inputs, outputs], words: values });
            words = rest;
        }
        Some(Self(layers))
    }

    /// Takes the rows of the layer `name`, the biases last, if it has this size.
    pub(super) fn take(
        &mut self,
        name: &str,
        inputs: usize,
        outputs: usize,
    ) -> Result<Vec<[f32; LANES]>, WeightsError> {
        let place = self.0.iter().position(|layer| layer.name == name);
        let layer = self.0.remove(place.ok_or_else(|| WeightsError::MissingLayer(name.into()))?);
        let needed = [inputs, outputs];
        if layer.size != needed {
            return Err(WeightsError::WrongSize { name: layer.name, found: layer.size, needed });
        }
        Ok(layer.words.as_chunks().0.iter().map(|words| words.map(f32::from_le_bytes)).collect())
    }
}
