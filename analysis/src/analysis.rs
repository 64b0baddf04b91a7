//! The whole analysis of a recording, as a program sees it.

use std::borrow::Cow;
use std::ops::Range;

use atria_plugins::measure::pwave::{self, Morphology, Series};
use atria_plugins::quality::Quality;
use atria_plugins::risk::{self, Risk};
use atria_plugins::{Beat, BeatWaves, BlockedP, Networks};
use rayon::prelude::*;

use crate::findings::Findings;
use crate::recording::Leads;
use crate::{
    BandEdges, Corrections, Delineator, Episode, Marks, MedianBeat, Options, QualityStretch,
    Recording, Result, Row, Warning, gaps, rhythm,
};

/// A recording's labelled beats, their waves in one lead, and what is measured on them.
pub struct Analysis {
    pub(crate) recording: Recording,
    pub(crate) leads: Leads,
    pub(crate) findings: Findings,
    /// The shape of each beat's P wave.
    pub(crate) shapes: Vec<Morphology>,
    /// The bands of heart rate variability in its rows.
    pub(crate) bands: BandEdges,
    /// What found the beats and waves, for a review to ask again.
    pub(crate) networks: Networks,
    pub(crate) delineator: Delineator,
}

impl Analysis {
    /// Finds, labels and delineates the beats of `recording`.
    ///
    /// The beats and waves are those that `ptqrs | ptwave | pacann` would mark. Every ECG lead
    /// lends evidence, whichever one is measured.
    pub fn of(recording: &Recording, options: Options) -> Result<Self> {
        // The copy collects the warnings of this analysis alone.
        let recording = recording.clone();
        let networks = networks_of(options)?;
        let signal = wanted_signal(&recording, options)?;
        let leads = recording.leads_around(signal.as_slice())?;
        let findings = Findings::of(&recording, &leads, &networks, signal, options)?;
        recording.check_files()?;
        let (networks, Options { bands, delineator, .. }) = (networks.into_owned(), options);
        let mut analysis =
            Self { recording, leads, findings, shapes: Vec::new(), bands, networks, delineator };
        analysis.shapes = analysis.measure_shapes(options)?;
        Ok(analysis)
    }

    /// The labelled beats, in order of time.
    pub fn beats(&self) -> &[Beat] {
        &self.findings.beats
    }

    /// The P wave, QRS complex and T wave of each of the [`beats`](Self::beats).
    pub fn waves(&self) -> &[BeatWaves] {
        &self.findings.waves
    }

    /// The premature P waves that were not conducted, in order of time: those that were found, or
    /// the `x` of labelled [`Options::marks`]. It is `None` if they were not looked for.
    pub fn blocked(&self) -> Option<&[BlockedP]> {
        self.findings.blocked.as_deref()
    }

    /// The name of the lead in which the waves were measured.
    pub fn lead_name(&self) -> &str {
        self.leads.name(self.findings.lead)
    }

    /// The episodes of each rhythm, in order. Every beat belongs to one.
    pub fn rhythms(&self) -> Vec<Episode> {
        rhythm::episodes(self.beats())
    }

    /// The stretches, in s, that could not be read, and those that corrections exclude. If the
    /// beats came from marks, there are only the latter.
    pub fn unreadable(&self) -> &[Range<f64>] {
        &self.findings.unreadable
    }

    /// The whole recording, cut wherever a lead changes its grade. The grades are those of the ECG
    /// leads, in the order of their signals. It is empty unless [`Options::delineator`] is the default.
    ///
    /// Every lead is unreadable where no beat could be read, where corrections exclude the signal, and
    /// where the given marks have a gap. Each such gap is a stretch of its own.
    pub fn quality(&self) -> Vec<QualityStretch> {
        gaps::laid_over(&self.network_grades(), &self.gaps())
    }

    /// The features of each beat: the table of `pfeat`.
    pub fn features(&self) -> Series<'_> {
        Series::new(self.beats(), self.waves(), &self.shapes)
    }

    /// The median sinus beat of the whole recording, in the twelve standard leads or else in all.
    ///
    /// It is `None` with under three usable beats, or without [`Options::median_beat`].
    pub fn median_beat(&self) -> Option<&MedianBeat> {
        self.findings.median_beat.as_ref()
    }

    /// Measures the recording as a whole: the row of `atria`. It reads the samples again.
    pub fn summary(&self) -> Result<Row> {
        Row::measure(self, &self.findings.stretches.whole)
    }

    /// Measures each stretch of [`Options::window`]; the last may be short. Without a window, the
    /// only row is the [`summary`](Self::summary).
    pub fn rows(&self) -> Result<Vec<Row>> {
        let stretches = self.findings.stretches.of_rows();
        stretches.par_iter().map(|stretch| Row::measure(self, stretch)).collect()
    }

    /// What is doubtful about the recording, its files and its marks. Each [`Row`] has more.
    pub fn warnings(&self) -> Vec<Warning> {
        self.recording.warnings()
    }

    /// The grades that the neural network gave, which knows nothing of gaps.
    fn network_grades(&self) -> Vec<QualityStretch> {
        self.findings.quality.as_ref().map(Quality::stretches).unwrap_or_default()
    }

    /// Whether the labels tell of AF. The rules alone, which grade no signal, do not look for it.
    pub(crate) fn was_af_sought(&self) -> bool {
        self.findings.quality.is_some() || self.findings.has_given_labels
    }

    /// The shape of each beat's P wave, with the filter and the compared beats of `options`.
    pub(crate) fn measure_shapes(&self, options: Options) -> Result<Vec<Morphology>> {
        let mut how = pwave::Options::default();
        (how.luca_filter, how.compared) = (options.luca_filter, options.compared);
        Ok(pwave::morphology(&self.leads, self.findings.lead, self.beats(), self.waves(), how)?)
    }
}

#[doc(hidden)]
impl Analysis {
    /// The recording that was analysed.
    pub fn recording(&self) -> &Recording {
        &self.recording
    }

    /// The corrections that were applied, if there were any.
    pub fn corrections(&self) -> Option<&Corrections> {
        self.recording.corrections()
    }

    /// Whether the labels and rhythms are those of the marks that were given.
    pub fn has_given_labels(&self) -> bool {
        self.findings.has_given_labels
    }

    /// The risk at the end of these `seconds`, which hold `beats`, if enough of their end is clean.
    ///
    /// No ectopic beat is seen in noise, so a noisy record would otherwise get the lowest risk.
    pub fn risk_of(&self, beats: &[Beat], Range { start, end }: Range<f64>) -> Option<Risk> {
        let recent = start.max(end - risk::RECENT)..end;
        let clean = self.recording.clean_seconds(self.findings.quality.as_ref()?, recent);
        Risk::at(beats, end).filter(|_| clean >= risk::NEEDED)
    }

    /// The [`unreadable`](Self::unreadable) stretches and the gaps of the given marks, in order.
    pub fn gaps(&self) -> Vec<Range<f64>> {
        gaps::all(self.unreadable(), self.beats())
    }

    /// The leads that were read.
    pub fn leads(&self) -> &Leads {
        &self.leads
    }

    /// Which of the [`leads`](Self::leads) the waves are in.
    pub fn lead(&self) -> usize {
        self.findings.lead
    }

    /// The beats, waves, labels and rhythms, as `ptqrs | ptwave | pacann` would write them.
    pub fn marks(&self) -> Marks {
        let mut marks = self.recording.no_marks();
        if !self.beats().is_empty() {
            marks.add_noise(self.unreadable(), &self.network_grades(), self.leads.signals());
        }
        marks.add_beats(self.beats());
        marks.set_waves(&[(self.leads.signals()[self.lead()], self.waves())]);
        // Labelled marks would say that there is no AF. Unlabelled ones are labelled when they are read.
        if self.was_af_sought() {
            marks.set_labels(self.beats());
            marks.set_blocked(self.blocked().unwrap_or_default());
        }
        marks
    }
}

/// The networks that `options` give, or else the shipped ones.
pub(crate) fn networks_of(options: Options<'_>) -> Result<Cow<'_, Networks>> {
    Ok(match options.networks {
        Some(networks) => Cow::Borrowed(networks),
        None => Cow::Owned(Networks::shipped()?),
    })
}

/// The signal that `options` name, or else the only one in which their marks have waves, or else the
/// one whose P waves were corrected.
fn wanted_signal(recording: &Recording, options: Options) -> Result<Option<usize>> {
    let marked = options.marks.map(Marks::wave_signals).unwrap_or_default();
    match (options.lead, &marked[..]) {
        (Some(word), _) => recording.signal(word).map(Some),
        (None, [only]) => recording.signal(&only.to_string()).map(Some),
        (None, _) => recording.corrected_signal(),
    }
}
