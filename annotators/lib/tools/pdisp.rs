//! `pdisp`: P duration across the leads.

use anyhow::{Result, bail};
use atria_analysis::columns;
use atria_analysis::internal::{counted, dispersion_row};
use atria_plugins::measure::dispersion::MIN_LEADS;

use crate::batch::{self, Records};
use crate::chain::{self, LabelFlags};
use crate::table::Output;

/// Prints a row for each record.
pub fn pdisp(
    records: &Records,
    input: &LabelFlags,
    signals: &[String],
    output: Output,
) -> Result<()> {
    batch::print(&records.jobs()?, output, |_, job| {
        let (name, source) = (&job.name, job.open()?);
        let signals = source.named_or_usual_signals(signals)?;
        if signals.len() < MIN_LEADS {
            bail!("{name}: P dispersion needs {MIN_LEADS} leads or more, not {}", signals.len());
        }
        let marks = source.labels(input)?;
        let row = dispersion_row(&source, marks.as_ref(), &signals, chain::networks()?)?;
        let found = row.dispersion().map_or(0, |dispersion| dispersion.leads);
        if found < MIN_LEADS {
            let leads = counted(found, "lead");
            let text = format!(
                "{name}: P waves were found in {leads}, and P dispersion needs {MIN_LEADS}"
            );
            job.log.warn("few_leads", text);
        }
        Ok(vec![batch::cells_with_warnings(job, &row, &columns::of_pdisp())])
    })
}
