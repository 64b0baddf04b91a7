//! `pdisp`: P duration across the leads.

use anyhow::{Result, bail};
use atria_analysis::columns;
use atria_analysis::internal::dispersion_row;
use atria_plugins::measure::dispersion::MIN_LEADS;

use crate::batch::{self, Records};
use crate::chain::LabelFlags;
use crate::table::Output;
use crate::{chain, cli};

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
            cli::warn(format_args!(
                "{name}: {found} leads have P waves; dispersion needs {MIN_LEADS}"
            ));
        }
        Ok(vec![batch::cells(&row, &columns::of_pdisp())])
    })
}
