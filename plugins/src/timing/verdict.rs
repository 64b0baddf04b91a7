//! What the timing network, or the labelling network, says of one beat.

use crate::Label;
use crate::dsp::{LANES, exp};

/// A score for each class of beat, whose differences are log odds, and the log odds of fibrillation.
#[derive(Clone, Copy, Default)]
pub(crate) struct Verdict {
    pub normal: f32,
    pub atrial: f32,
    pub ventricular: f32,
    /// The score for being no beat at all, but a false detection.
    pub artefact: f32,
    pub fibrillation: f32,
    /// The log odds that a pacemaker made the beat. The timing network has no opinion on it.
    pub paced: f32,
}

impl Verdict {
    /// From a network's outputs, which are in the order of the fields.
    pub fn read(outputs: &[f32; LANES]) -> Self {
        let [normal, atrial, ventricular, artefact, fibrillation, paced, ..] = *outputs;
        Self { normal, atrial, ventricular, artefact, fibrillation, paced }
    }

    fn scores(&self) -> [f32; 4] {
        [self.normal, self.atrial, self.ventricular, self.artefact]
    }

    /// The probability of the class whose score is `score`.
    pub fn probability(&self, score: f32) -> f32 {
        let most = self.scores().into_iter().fold(f32::MIN, f32::max);
        exp(score - most) / self.scores().into_iter().map(|score| exp(score - most)).sum::<f32>()
    }

    /// The log odds of the likelier ectopic class against the normal one.
    pub fn ectopy(&self) -> f32 {
        self.atrial.max(self.ventricular) - self.normal
    }

    /// The label of the class with the highest score; of equals, the first.
    pub fn likeliest(&self) -> Label {
        let labels = [Label::Normal, Label::Atrial(None), Label::Ventricular, Label::Unknown];
        let best = labels.into_iter().zip(self.scores()).rev().max_by(|a, b| a.1.total_cmp(&b.1));
        best.map_or(Label::Unknown, |(label, _)| label)
    }
}
