//! How likely each beat's label is to be wrong.

use atria_plugins::pac::Opinion;
use atria_plugins::{Beat, Label, Rhythm};

/// The probability of being no beat at all is added this many times more. The network has seen few
/// false detections, and so gives them too little.
const ARTEFACT_WEIGHT: f32 = 5.0;

/// For each of `beats`, a number from 0 up that rises with the chance that its label is wrong.
///
/// Without the networks' `opinions`, every ectopic beat is doubted alike.
pub(super) fn doubts(beats: &[Beat], opinions: Option<&[Opinion]>) -> Vec<f32> {
    let Some(opinions) = opinions else {
        return beats.iter().map(|beat| f32::from(beat.label != Label::Normal)).collect();
    };
    let doubt = |(beat, opinion): (&Beat, &Opinion)| {
        1.0 - chance_of_label(beat, opinion) + ARTEFACT_WEIGHT * opinion.artefact
    };
    beats.iter().zip(opinions).map(doubt).collect()
}

/// The probability that the networks give to the label of `beat`.
fn chance_of_label(beat: &Beat, opinion: &Opinion) -> f32 {
    let if_unpaced = match beat.label {
        Label::Unknown => return opinion.paced,
        // In fibrillation, a beat that looks atrial is labelled normal too.
        Label::Normal if beat.rhythm == Rhythm::Fibrillation => opinion.normal + opinion.atrial,
        Label::Normal => opinion.normal,
        Label::Atrial(_) => opinion.atrial,
        Label::Ventricular => opinion.ventricular,
    };
    (1.0 - opinion.paced) * if_unpaced
}
