//! The settings of an analysis.

use atria_plugins::measure::is_sinus;
use atria_plugins::{Beat, Networks};

use crate::{BandEdges, Delineator, Marks};

/// How to analyse a recording. Start from [`Options::default`], and set the fields that differ.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Take the beats and their labels from these marks, and the waves too if they have any.
    /// A detector's beats are labelled first: see [`Marks::as_labelled`].
    pub marks: Option<&'a Marks>,
    /// The lead whose P waves are measured, by number or by name in any letter case. The default is
    /// the marked lead, the one that corrections name, or else the one with the clearest P waves.
    pub lead: Option<&'a str>,
    /// Filter the signal as Luca et al. did before measuring the shape of each P wave.
    pub luca_filter: bool,
    /// The length in s, a second or more, of the stretch that each of
    /// [`Analysis::rows`](crate::Analysis::rows) covers. The default is the whole recording.
    pub window: Option<f64>,
    /// Measure P dispersion, as is the default, where there are ten leads or more. It needs the
    /// waves of every lead, so it takes most of the time on such a recording.
    pub dispersion: bool,
    /// Take the median beat of the recording and of each window, as is the default. It needs the
    /// waves of every lead in some 64 beats of each.
    pub median_beat: bool,
    /// The neural networks to use in place of the shipped ones.
    pub networks: Option<&'a Networks>,
    /// How waves are found. With any but the default, no neural network is run at any stage: beats
    /// are found by the phasor transform's threshold, and labelled by Zong's rule. Atrial
    /// fibrillation, pacing, noise and blocked P waves are then not looked for, and their columns
    /// are missing.
    pub delineator: Delineator,
    /// Where the frequency bands of heart rate variability meet.
    pub bands: BandEdges,
    /// The beats between which `E_dist` is measured. The default is the sinus beats, as in Luca.
    #[doc(hidden)]
    pub compared: &'a (dyn Fn(&Beat) -> bool + Sync),
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            marks: None,
            lead: None,
            luca_filter: false,
            window: None,
            dispersion: true,
            median_beat: true,
            networks: None,
            delineator: Delineator::default(),
            bands: BandEdges::default(),
            compared: &is_sinus,
        }
    }
}
