//! What a reviewer should look at first, and which beats can be labelled together.

mod labels;
mod queue;

use atria_plugins::pac::{Group, Opinion};
use atria_plugins::{BeatTime, Label, Rhythm};

use crate::stages::{SignalStages, times_of};
use crate::{Analysis, Feature, Result};
pub use queue::in_turns;

/// The most families. Noise makes many of a beat or two, which are no quicker to label together.
const MOST_FAMILIES: usize = 40;

/// The aids to reviewing one analysis.
pub struct Review {
    /// The beats to look at, each once, the most worthwhile first.
    pub queue: Vec<Doubt>,
    /// The ectopic beats by QRS shape, the largest family first.
    pub families: Vec<Family>,
}

/// A beat in the queue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Doubt {
    /// Its number among [`Analysis::beats`].
    pub beat: usize,
    /// Why it is there.
    pub reason: Reason,
}

/// Why a beat is worth a look.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// Its label is uncertain.
    Label,
    /// It has an extreme value of this feature.
    Outlier(Feature),
    /// It is the first beat of an episode of atrial fibrillation.
    AfOnset,
    /// It is the last beat of one.
    AfEnd,
    /// It ends an interval so long that a beat may have been missed.
    Pause,
}

/// Ectopic beats of one QRS shape.
pub struct Family {
    /// Their numbers among [`Analysis::beats`], the least typical last.
    pub beats: Vec<usize>,
    /// Their usual shape in µV, in one or two leads.
    pub shape: Vec<Vec<f32>>,
}

/// The queue and the families of `analysis`. It reads the samples again.
///
/// The labelling network is asked anew, so that labels from a file of marks are doubted too.
pub fn review(analysis: &Analysis) -> Result<Review> {
    let (recording, beats) = (analysis.recording.quietly(), analysis.beats());
    let stages = SignalStages::new(&recording, &analysis.leads, &analysis.networks)?;
    let stages = stages.using(analysis.delineator).knowing(analysis.findings.quality.as_ref());
    let opinions: Option<Vec<Opinion>> = stages.at(&times_of(beats)).opinions()?;

    let is_ectopic = |&number: &usize| match beats[number].label {
        Label::Normal => false,
        Label::Unknown => beats[number].rhythm != Rhythm::Paced,
        Label::Atrial(_) | Label::Ventricular => true,
    };
    let ectopic = Vec::from_iter((0..beats.len()).filter(is_ectopic));
    let times = Vec::from_iter(ectopic.iter().map(|&number| BeatTime::from(&beats[number])));
    let family = |Group { beats, shape }| Family {
        beats: beats.into_iter().map(|place| ectopic[place]).collect(),
        shape,
    };
    Ok(Review {
        queue: queue::of(analysis, &labels::doubts(beats, opinions.as_deref())),
        families: stages.group_by_shape(&times, MOST_FAMILIES)?.into_iter().map(family).collect(),
    })
}
