//! The plainest network: dense layers, one after another. Its twin is `Stack` in `fit/networks.py`.

use super::file::{File, WeightsError};
use super::layer::Dense;
use super::matrix::Output;
use crate::dsp::LANES;

/// Rows are run this many at a time, so that their activations stay in the processor's cache.
const BATCH: usize = 36;

/// Rectified hidden layers, and then a head of up to 16 outputs.
pub(crate) struct Stack {
    inputs: usize,
    hidden: Vec<Dense>,
    head: Dense,
}

impl Stack {
    /// Takes from `file` a hidden layer of each of `widths`, and the head.
    pub(super) fn new(
        file: &mut File,
        inputs: usize,
        widths: &[usize],
    ) -> Result<Self, WeightsError> {
        let (mut hidden, mut before) = (Vec::new(), inputs);
        for (depth, &width) in widths.iter().enumerate() {
            hidden.push(Dense::new(file, &format!("hidden.{depth}"), before, width)?);
            before = width;
        }
        Ok(Self { inputs, hidden, head: Dense::new(file, "head", before, LANES)? })
    }

    /// The outputs for each of `rows`, which follow one another.
    pub fn run(&self, rows: &[f32]) -> Vec<[f32; LANES]> {
        let mut results = vec![[0.0; LANES]; rows.len() / self.inputs];
        let (mut input, mut output) = (Vec::new(), Vec::new());
        for (batch, results) in rows.chunks(BATCH * self.inputs).zip(results.chunks_mut(BATCH)) {
            let mut width = self.inputs;
            for (depth, layer) in self.hidden.iter().enumerate() {
                output.resize(results.len() * layer.outputs, 0.0);
                let source = if depth == 0 { batch } else { &input };
                layer.apply(source, width, Output::Rectified, &mut output);
                width = layer.outputs;
                std::mem::swap(&mut input, &mut output);
            }
            self.head.apply(&input, width, Output::Plain, results.as_flattened_mut());
        }
        results
    }
}
