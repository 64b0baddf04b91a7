//! `pdisp`: P duration across the leads.

use anyhow::{Result, bail};
use atria_plugins::measure::dispersion::{Dispersion, MIN_LEADS, lead_duration};
use atria_plugins::{pac, wave};

use super::batch::{self, Cells, numbers};
use super::jobs::Records;
use crate::chain::{Source, Stages};
use crate::cli;
use crate::table::Output;

/// Prints a row a record.
pub fn pdisp(
    records: &Records,
    annotator: Option<&str>,
    signals: &[String],
    output: Output,
) -> Result<()> {
    batch::print(&records.jobs()?, output, |_, job| {
        let source = job.open()?;
        let signals = super::chosen_signals(&source, signals)?;
        if signals.len() < MIN_LEADS {
            bail!(
                "{}: P dispersion needs {MIN_LEADS} leads or more, not {}",
                job.name,
                signals.len()
            );
        }
        let dispersion = Dispersion::of(&durations(&source, annotator, &signals)?);
        if dispersion.leads < MIN_LEADS {
            let found = dispersion.leads;
            cli::warn(format_args!(
                "{}: {found} leads have P waves; dispersion needs {MIN_LEADS}",
                job.name
            ));
        }
        Ok(vec![[vec![("leads".to_owned(), dispersion.leads.into())], cells(&dispersion)].concat()])
    })
}

/// The P duration in each of `signals`: as marked if the marks cover enough leads, else as found.
fn durations(source: &Source, annotator: Option<&str>, signals: &[usize]) -> Result<Vec<f64>> {
    let marks = annotator.map(|annotator| source.marks(annotator)).transpose()?;
    let given = marks.as_ref().map(|marks| source.beats_of(marks)).transpose()?;
    if let (Some(marks), Some(beats)) = (&marks, &given)
        && marks.wave_signals().len() >= MIN_LEADS
    {
        return Ok(signals
            .iter()
            .map(|&signal| lead_duration(beats, &marks.waves(beats, signal)))
            .collect());
    }
    let leads = source.leads_around(signals)?;
    let stages = Stages::new(source, &leads)?;
    let beats = match given {
        Some(beats) => beats,
        None => {
            let mut beats = stages.detect()?.beats;
            stages.label(&mut beats, pac::Method::default())?;
            beats
        }
    };
    let duration = |&signal: &usize| {
        let found = stages.delineate(
            &beats,
            stages.lead(Some(signal), &beats)?,
            wave::Method::default(),
        )?;
        Ok(lead_duration(&beats, &found.waves))
    };
    signals.iter().map(duration).collect()
}

/// The columns after `leads`.
pub(super) fn cells(dispersion: &Dispersion) -> Cells {
    let Dispersion { max, min, range, sd, .. } = *dispersion;
    numbers([("P_max", max), ("P_min", min), ("P_disp", range), ("P_sd", sd)])
}
