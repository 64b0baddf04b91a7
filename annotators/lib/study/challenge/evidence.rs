//! What each method measures on a record. Every value is signed so that more means nearer to PAF.

use std::path::Path;

use anyhow::{Error, Result};
use atria_plugins::measure::hrv::Hrv;
use atria_plugins::measure::is_sinus;
use atria_plugins::measure::pwave::{self, Feature, Series};
use atria_plugins::measure::series::{mean, sd};
use atria_plugins::pac::{self, Summary};
use atria_plugins::{Beat, Rhythm, SinusResponse};

use super::pairs::Name;
use super::{Method, tried};
use crate::chain::{Source, Stages};
use crate::measures::analysis::Analysis;
use crate::measures::batch::{self, Cells};
use crate::measures::features::WaveFlags;
use crate::measures::jobs::Job;
use crate::measures::row;

/// Thong's test for bigeminy counts changes of the RR interval above this, in s,
const RR_CHANGE: f64 = 0.07;
/// in a boxcar of this many.
const BOXCAR: usize = 10;

/// One method's measurements of one record.
#[derive(Clone, Debug)]
pub(super) struct Evidence {
    pub values: Vec<f64>,
    /// Depends on the signal alone. It breaks ties, so that a record's place never does, and shows
    /// where two records are the same.
    pub fingerprint: f64,
}

/// For each of `methods`, the evidence of each record.
pub(super) fn gather(
    folder: &Path,
    names: &[Name],
    methods: &[Method],
) -> Result<Vec<Vec<Evidence>>> {
    let folder = std::path::absolute(folder)?;
    let jobs: Vec<Job> = names.iter().map(|name| Job::of(&folder.join(name.to_string()))).collect();
    let measure = |_, job: &Job| {
        let record = Record::new(job.open()?, methods)?;
        let fingerprint = record.beats.iter().map(|beat| beat.time).sum();
        let evidence = |&method| Ok(Evidence { values: record.values(method)?, fingerprint });
        methods.iter().map(evidence).collect::<Result<Vec<_>>>()
    };
    let mut all = vec![Vec::new(); methods.len()];
    batch::run(&jobs, measure, |_, found| {
        all.iter_mut().zip(found).for_each(|(all, evidence)| all.push(evidence));
        Ok(())
    })?;
    Ok(all)
}

/// A record, analysed no further than the methods need.
struct Record {
    source: Source,
    /// With the default labels.
    beats: Vec<Beat>,
    /// The analysis and its row, for the methods that measure P waves.
    waves: Option<(Analysis, Cells)>,
}

impl Record {
    fn new(source: Source, methods: &[Method]) -> Result<Self> {
        use Method::*;
        if !methods
            .iter()
            .any(|method| matches!(method, Martinez | LaggedCtm | Slope | Luca | Corino))
        {
            return Ok(Self { beats: source.beats(None)?, source, waves: None });
        }
        let analysis = Analysis::new(source.clone(), None, &WaveFlags::default(), None)?;
        let (beats, cells) =
            (analysis.found.beats.clone(), row::cells(&analysis, &analysis.windows[0]));
        Ok(Self { source, beats, waves: Some((analysis, cells)) })
    }

    fn values(&self, method: Method) -> Result<Vec<f64>> {
        let cell =
            |name| self.waves.as_ref().map_or(f64::NAN, |(_, cells)| row::value(cells, name));
        let count = |rule| Ok::<_, Error>(vec![Summary::of(&self.labelled(rule)?).pacs() as f64]);
        Ok(match method {
            Method::Default => tried::values(&self.beats, self.source.seconds().end),
            Method::Martinez => vec![-cell("P_ini_ctm"), cell("P_al_slope")],
            Method::LaggedCtm => vec![-cell("P_dur_ctm_lagged")],
            Method::Slope => vec![cell("P_dur_slope"), cell("PP_k_slope")],
            Method::Thong => thong(&self.beats),
            Method::Langley => count(pac::Method::Langley)?,
            Method::Zong => count(pac::Method::Zong)?,
            Method::Schreier => count(pac::Method::Schreier)?,
            Method::Hickey => {
                let beats = self.labelled(pac::Method::Hickey)?;
                vec![Summary::of(&beats).pacs() as f64, Hrv::of(&beats).spectrum.lf_hf_correlation]
            }
            Method::Luca => {
                vec![cell("P_dur_sinus_mean"), self.filtered_distance_sd()?, -cell("SampEn")]
            }
            Method::Corino => vec![cell("D1"), cell("Dm1"), cell("CV1")],
        })
    }

    fn labelled(&self, rule: pac::Method) -> Result<Vec<Beat>> {
        // A stretch with an end is not verified again.
        let source = self.source.during(self.source.seconds());
        let (leads, mut beats) = (source.leads(&[])?, self.beats.clone());
        Stages::new(&source, &leads)?.label(&mut beats, rule)?;
        Ok(beats)
    }

    /// The SD of the distance between sinus P waves after Luca's preprocessing.
    fn filtered_distance_sd(&self) -> Result<f64> {
        let Some((Analysis { found, .. }, _)) = &self.waves else { return Ok(f64::NAN) };
        let mut options = pwave::Options::default();
        (options.luca_filter, options.compared) = (true, &is_sinus);
        let shapes =
            pwave::morphology(&found.leads, found.lead, &found.beats, &found.waves, options);
        Ok(sd(&Series::new(&found.beats, &found.waves, &shapes.map_err(Error::from_boxed)?)
            .column(Feature::Distance)))
    }
}

/// Thong's three tests: isolated PACs that do not simply reset the sinus node, the power of
/// bigeminy and trigeminy, and atrial runs.
fn thong(beats: &[Beat]) -> Vec<f64> {
    use SinusResponse::{DelayedReset, FullPause, Interpolated};
    let summary = Summary::of(beats);
    let isolated: usize =
        [Interpolated, DelayedReset, FullPause].map(|kind| summary.isolated(kind)).iter().sum();
    let jumps = |three: &[Beat]| {
        let change = (three[2].time - three[1].time) - (three[1].time - three[0].time);
        change.abs() > RR_CHANGE && !three[1].after_gap && !three[2].after_gap
    };
    let changes: Vec<f64> =
        beats.windows(3).map(|three| f64::from(u8::from(jumps(three)))).collect();
    let powers: Vec<f64> =
        changes.windows(BOXCAR).map(|boxcar| boxcar.iter().sum::<f64>().powi(2)).collect();
    vec![isolated as f64, mean(&powers), summary.episodes(Rhythm::Run) as f64]
}
