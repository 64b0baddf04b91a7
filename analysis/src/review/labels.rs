//! How likely each beat's label is to be wrong.

use atria_plugins::pac::Opinion;
use atria_plugins::{Beat, Label, Rhythm};

/// For each of `beats`, a number from 0 to 1 that rises with the chance that its label is wrong.
///
/// Without the networks' `opinions`, every ectopic beat is doubted alike.
pub(super) fn doubts(beats: &[Beat], opinions: Option<&[Opinion]>) -> Vec<f32> {
    let Some(opinions) = opinions else {
        return beats.iter().map(|beat| f32::from(beat.label != Label::Normal)).collect();
    };
    beats.iter().zip(opinions).map(|(beat, opinion)| 1.0 - chance(beat, opinion)).collect()
}

/// The probability that the networks give to the label of `beat`.
fn chance(beat: &Beat, opinion: &Opinion) -> f32 {
    match beat.label {
        Label::Normal if beat.rhythm == Rhythm::Fibrillation => opinion.normal + opinion.atrial,
        Label::Normal => opinion.normal,
        Label::Atrial(_) => opinion.atrial,
        Label::Ventricular => opinion.ventricular,
        Label::Unknown => opinion.paced,
    }
}
