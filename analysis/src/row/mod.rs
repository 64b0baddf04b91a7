//! The measures of one stretch. The [columns](crate::columns) read their values from its parts.

mod counts;
mod p_waves;
mod resting;
mod statistics;
mod ventricles;
mod warnings;

use std::ops::Range;

use atria_plugins::measure::dispersion::Dispersion;
use atria_plugins::measure::hrv::{BandEdges, Hrv};
use atria_plugins::measure::pca::{self, COMPONENTS, Indexes, Pca};
use atria_plugins::measure::pwave::Series;
use atria_plugins::pac::Summary;
use atria_plugins::quality::Quality;
use atria_plugins::risk::Risk;
use atria_plugins::wave::NoiseFloor;
use atria_plugins::{Beat, BlockedP, Rhythm};

use crate::recording::Leads;
use crate::resting::Resting;
use crate::stretch::Stretch;
use crate::{Analysis, Column, Recording, Result, Value};
use counts::Counts;
use p_waves::PWaves;
use statistics::Statistics;
pub use warnings::{NOISE_MARGIN, STRIP_SECONDS};

/// With more beats than this, about three days, the measures that need much memory take turns.
const MOST_BEATS_SIDE_BY_SIDE: usize = 300_000;

/// The measures of one stretch of a recording: a row of the table that `atria` prints.
#[derive(Clone, Debug)]
pub struct Row {
    // A part is `None` if it was not measured, or cannot be. Its columns are then missing.
    pub(crate) coverage: Option<Coverage>,
    pub(crate) counts: Option<Counts>,
    pub(crate) signal: Option<SignalTimes>,
    pub(crate) blocked: Option<usize>,
    pub(crate) p_waves: Option<PWaves>,
    pub(crate) ventricles: Option<Statistics>,
    pub(crate) noise_floor: Option<NoiseFloor>,
    pub(crate) hrv: Option<Hrv>,
    pub(crate) components: Option<Components>,
    pub(crate) dispersion: Option<Dispersion>,
    pub(crate) risk: Option<Risk>,
    pub(crate) resting: Option<Resting>,
    pub(crate) corrections: Option<usize>,
}

/// What a row covers.
#[derive(Clone, Debug)]
pub(crate) struct Coverage {
    /// From when to when, in s.
    pub seconds: Range<f64>,
    /// The beats, by their numbers in the recording.
    pub beats: Range<usize>,
    /// The seconds between beats, outside atrial fibrillation and unreadable signal.
    pub used: f64,
    /// The name of the lead whose P waves are measured. A list of intervals has none.
    pub lead: Option<String>,
}

impl Coverage {
    fn of(stretch: &Stretch, own_beats: &[Beat], lead: Option<&str>) -> Self {
        Self {
            seconds: stretch.seconds.clone(),
            beats: stretch.beats.clone(),
            used: usable_seconds(own_beats),
            lead: lead.map(str::to_owned),
        }
    }
}

/// The times, in s, that only the signal tells.
#[derive(Clone, Debug)]
pub(crate) struct SignalTimes {
    pub clean_seconds: f64,
    pub paced_seconds: f64,
}

/// The principal components of each beat's P wave, and their summary.
#[derive(Clone, Debug)]
pub(crate) struct Components {
    pub pca: Pca,
    pub indexes: [Indexes; COMPONENTS],
}

impl Components {
    /// Those of the leads `chosen`. A beat that is clean in no lead is left out.
    pub fn of(
        leads: &Leads,
        chosen: &[usize],
        beats: &[Beat],
        quality: Option<&Quality>,
        options: pca::Options,
    ) -> Result<Self> {
        let pca = Pca::of_clean(leads, chosen, beats, quality, options)?;
        Ok(Self { indexes: pca.indexes(), pca })
    }
}

impl Row {
    /// The value in `column`.
    pub fn get(&self, column: Column) -> Value {
        column.value_in(self)
    }

    /// The value in `column` as a number. It is NaN if the value is missing or is text.
    pub fn number(&self, column: Column) -> f64 {
        self.get(column).number()
    }

    /// A row in which every column is missing.
    pub(crate) fn empty() -> Self {
        Self {
            coverage: None,
            counts: None,
            signal: None,
            blocked: None,
            p_waves: None,
            ventricles: None,
            noise_floor: None,
            hrv: None,
            components: None,
            dispersion: None,
            risk: None,
            resting: None,
            corrections: None,
        }
    }

    /// The row of `pacann --summary`, which the row of `atria` includes.
    ///
    /// The `clean_seconds` are known only if the signal was read, and so is the pacing. The
    /// `blocked` P waves among the beats are known only if they were looked for.
    pub(crate) fn of_beats(
        beats: &[Beat],
        clean_seconds: Option<f64>,
        blocked: Option<&[BlockedP]>,
    ) -> Self {
        let paced_seconds = Summary::of(beats).seconds_in(Rhythm::Paced);
        let signal =
            clean_seconds.map(|clean_seconds| SignalTimes { clean_seconds, paced_seconds });
        // To find none where no lead is ever clean tells nothing.
        let blocked = blocked.map(<[_]>::len).filter(|&it| it > 0 || clean_seconds != Some(0.0));
        Self { counts: Some(Counts::of(beats)), signal, blocked, ..Self::empty() }
    }

    /// The row of `atria` for one `stretch` of `beats` that have no signal.
    pub(crate) fn of_intervals(beats: &[Beat], stretch: &Stretch, bands: BandEdges) -> Self {
        let beats = &beats[stretch.beats.clone()];
        Self {
            coverage: Some(Coverage::of(stretch, beats, None)),
            hrv: Some(Hrv::in_bands(beats, bands)),
            risk: Risk::at(beats, stretch.seconds.end),
            ..Self::of_beats(beats, None, None)
        }
    }

    /// The row of `pindex` for one `stretch` of `beats`.
    pub(crate) fn of_median(beats: &[Beat], stretch: &Stretch, resting: Resting) -> Self {
        let coverage = Coverage::of(stretch, &beats[stretch.beats.clone()], None);
        Self { coverage: Some(coverage), resting: Some(resting), ..Self::empty() }
    }

    /// The row of `atria` for one `stretch` of `analysis`.
    pub(crate) fn measure(analysis: &Analysis, stretch: &Stretch) -> Result<Self> {
        let own = || stretch.beats.clone();
        let beats = &analysis.beats()[own()];
        let series = Series::new(beats, &analysis.waves()[own()], &analysis.shapes[own()]);
        let leads = analysis.recording.usual_leads(&analysis.leads);
        let (quality, Range { start, end }) =
            (analysis.findings.quality.as_ref(), stretch.seconds.clone());
        let pca =
            || Components::of(&analysis.leads, &leads, beats, quality, pca::Options::default());
        let is_clean =
            |beat: &Beat| quality.is_none_or(|it| it.is_clean(analysis.lead(), beat.time));
        let (p_waves, ventricles) = (PWaves::of(series), ventricles::statistics(series, is_clean));
        let (noise_floor, risk) = (
            analysis.findings.noise.get(own()).and_then(NoiseFloor::of),
            analysis.risk_of(beats, start..end),
        );
        // The components come last, since theirs is the only result that grows with the record.
        let (hrv, pca) = (|| Hrv::in_bands(beats, analysis.bands), || (leads.len() > 1).then(pca));
        let (hrv, pca) = if beats.len() > MOST_BEATS_SIDE_BY_SIDE {
            (hrv(), pca())
        } else {
            rayon::join(hrv, pca)
        };
        let blocked = analysis.blocked().map(|all| stretch.own_blocked(all));
        let mut of_beats = Self::of_beats(
            beats,
            quality.map(|it| analysis.recording.clean_seconds(it, start..end)),
            blocked,
        );
        if let Some(counts) = &mut of_beats.counts {
            counts.af_was_sought = analysis.was_af_sought();
        }
        Ok(Self {
            coverage: Some(Coverage::of(stretch, beats, Some(analysis.lead_name()))),
            p_waves: Some(p_waves),
            ventricles: Some(ventricles),
            noise_floor,
            hrv: Some(hrv),
            components: pca.transpose()?,
            dispersion: Some(stretch.dispersion()),
            risk,
            resting: stretch.resting.clone(),
            ..of_beats
        }
        .with_corrections_of(&analysis.recording))
    }
}

#[doc(hidden)]
impl Row {
    /// The same row, which counts the corrections of `recording` in its stretch.
    #[must_use]
    pub fn with_corrections_of(self, recording: &Recording) -> Self {
        let seconds = self.coverage.as_ref().map_or(recording.span(), |it| &it.seconds);
        Self { corrections: Some(recording.corrections.count_in(seconds)), ..self }
    }

    /// The heart rate variability behind its columns.
    pub fn hrv(&self) -> Option<&Hrv> {
        self.hrv.as_ref()
    }

    /// The principal components behind their columns.
    pub fn pca(&self) -> Option<&Pca> {
        self.components.as_ref().map(|components| &components.pca)
    }

    /// The P dispersion behind its columns.
    pub fn dispersion(&self) -> Option<&Dispersion> {
        self.dispersion.as_ref()
    }

    /// The features of the row's own beats in `analysis`, which is the one that gave the row.
    pub fn features<'a>(&self, analysis: &'a Analysis) -> Series<'a> {
        let own = self.coverage.as_ref().map_or(0..0, |coverage| coverage.beats.clone());
        Series::new(
            analysis.beats().get(own.clone()).unwrap_or_default(),
            analysis.waves().get(own.clone()).unwrap_or_default(),
            analysis.shapes.get(own).unwrap_or_default(),
        )
    }
}

/// The sum of the RR intervals that touch neither atrial fibrillation nor unreadable signal.
fn usable_seconds(beats: &[Beat]) -> f64 {
    let is_usable = |pair: &&[Beat]| {
        !pair[1].after_gap && pair.iter().all(|beat| beat.rhythm != Rhythm::Fibrillation)
    };
    beats.windows(2).filter(is_usable).map(|pair| pair[1].time - pair[0].time).sum()
}
