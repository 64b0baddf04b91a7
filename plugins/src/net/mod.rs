//! Runs the small fitted networks. `fit/` in the repository refits their weights.
//!
//! A weights file is a list of layers. Each is two little-endian `u32`s, its inputs and its
//! outputs, then `inputs + 1` rows of `outputs` little-endian `f32`s, the last row being the bias.
//! Outputs are padded to a multiple of 16.

mod dense;
mod layer;
mod sequence;

use std::ops::Range;
use std::sync::OnceLock;

pub(crate) use layer::{Layer, Output};
pub(crate) use sequence::{Embedding, Verdict};

use crate::dsp::LANES;

/// A network shipped in the binary, decoded on first use.
pub(crate) struct Weights {
    pub(crate) name: &'static str,
    shipped: &'static [u8],
    layers: OnceLock<Vec<Layer>>,
}

macro_rules! shipped {
    ($($(#[$doc:meta])* $constant:ident = $name:literal;)*) => {
        $($(#[$doc])* pub(crate) static $constant: Weights = Weights {
            name: $name,
            shipped: include_bytes!(concat!("../../weights/", $name, ".bin")),
            layers: OnceLock::new(),
        };)*
        /// Every network.
        pub(crate) static ALL: &[&Weights] = &[$(&$constant),*];
    };
}

shipped! {
    /// Whether a peak looks like a QRS complex in one lead, and how far to trust that lead.
    QRS_SHAPE = "qrs-shape";
    /// Whether a doubtful peak is a beat, given the beats around it.
    QRS_CONTEXT = "qrs-context";
    /// Where a beat's waves start and end, and whether it has P and T waves.
    WAVES = "waves";
    /// Beat classes and fibrillation, from beat times alone.
    TIMING = "timing";
    /// Beat classes and fibrillation, from times and shapes.
    LABELS = "labels";
}

impl Weights {
    pub(crate) fn layers(&self) -> &[Layer] {
        self.layers.get_or_init(|| decode(self.shipped).unwrap_or_default())
    }

    /// Takes `bytes` in place of the shipped weights, if they have the same layout and the network
    /// has not run yet.
    pub(crate) fn replace(&self, bytes: &[u8]) -> bool {
        let sizes = |layers: &[Layer]| layers.iter().map(Layer::size).collect::<Vec<_>>();
        let shipped = decode(self.shipped).unwrap_or_default();
        decode(bytes)
            .filter(|layers| shipped.is_empty() || sizes(layers) == sizes(&shipped))
            .is_some_and(|layers| self.layers.set(layers).is_ok())
    }

    /// Runs a plain stack of layers on each row of `rows`; 16 outputs a row are returned.
    pub(crate) fn run(&self, rows: &[f32], width: usize) -> Vec<[f32; LANES]> {
        const BATCH: usize = 36;
        let layers = self.layers();
        let mut results = Vec::with_capacity(rows.len() / width);
        let (mut input, mut output) = (Vec::new(), Vec::new());
        for batch in rows.chunks(BATCH * width) {
            let (count, mut stride) = (batch.len() / width, width);
            for (depth, layer) in layers.iter().enumerate() {
                let kind = if depth + 1 < layers.len() { Output::Rectified } else { Output::Plain };
                output.resize(count * layer.size().1, 0.0);
                layer.apply(if depth == 0 { batch } else { &input }, stride, kind, &mut output);
                stride = layer.size().1;
                std::mem::swap(&mut input, &mut output);
            }
            results.extend_from_slice(input.as_chunks().0);
        }
        results.resize(rows.len() / width, [0.0; LANES]);
        results
    }
}

/// Filters each channel of `path` by itself, mixes the channels, and adds the result at `positions`.
/// `path` has room around them for the filter to overhang.
pub(crate) fn block(
    layers: &[Layer],
    spacing: usize,
    path: &mut [f32],
    positions: Range<usize>,
    scratch: &mut [f32],
) {
    let [along, across] = layers else { return };
    let (taps, channels) = along.size();
    let scratch = &mut scratch[..positions.len() * channels];
    along.apply_by_channel(
        &path[(positions.start - taps / 2 * spacing) * channels..],
        spacing,
        scratch,
    );
    across.apply(
        scratch,
        channels,
        Output::Residual,
        &mut path[positions.start * channels..positions.end * channels],
    );
}

fn decode(bytes: &[u8]) -> Option<Vec<Layer>> {
    let (mut words, []) = bytes.as_chunks::<4>() else { return None };
    let mut layers = Vec::new();
    while let Some((size, rest)) = words.split_first_chunk::<2>() {
        let [inputs, outputs] = size.map(|word| u32::from_le_bytes(word) as usize);
        let (values, rest) = rest.split_at_checked((inputs + 1).checked_mul(outputs)?)?;
        layers.push(Layer::new(
            inputs,
            outputs,
            values.iter().map(|word| f32::from_le_bytes(*word)).collect(),
        )?);
        words = rest;
    }
    words.is_empty().then_some(layers)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shipped_network_decodes() {
        for weights in ALL {
            assert!(!weights.layers().is_empty(), "{}", weights.name);
        }
    }

    #[test]
    fn cut_or_foreign_weights_are_refused() {
        assert!(!WAVES.replace(&WAVES.shipped[..4000]));
        assert!(!WAVES.replace(QRS_SHAPE.shipped));
    }
}
