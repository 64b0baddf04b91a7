//! How sure the labelling network is of each beat, for a reviewer to start with the doubtful ones.

use super::{Signal, network};
use crate::dsp::logistic;
use crate::timing::{Timing, Verdict};
use crate::{Networks, ReadError};

/// The probabilities that the networks give one beat. The first four add up to 1.
#[derive(Clone, Copy, Debug)]
pub struct Opinion {
    /// That it is normal.
    pub normal: f32,
    /// That it is a premature atrial beat.
    pub atrial: f32,
    /// That it is ventricular.
    pub ventricular: f32,
    /// That it is no beat at all.
    pub artefact: f32,
    /// That a pacemaker made it.
    pub paced: f32,
}

/// The opinion on each beat, before any rule has had its say.
pub fn opinions(
    signal: &Signal,
    timing: &Timing,
    networks: &Networks,
) -> Result<Vec<Opinion>, ReadError> {
    timing.check(signal.windows.beats.len()).and(timing.check(signal.atrial.verdicts.len()))?;
    let opinion = |own: &Verdict| Opinion {
        normal: own.probability(own.normal),
        atrial: own.probability(own.atrial),
        ventricular: own.probability(own.ventricular),
        artefact: own.probability(own.artefact),
        paced: logistic(own.paced),
    };
    Ok(network::judge(signal, timing, networks)?.iter().map(opinion).collect())
}
