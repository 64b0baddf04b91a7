//! `hrv`: a row of heart rate variability for each record.

use anyhow::Result;
use atria_analysis::internal::hrv_row;
use atria_analysis::{Rhythm, columns};

use crate::batch::{self, Records};
use crate::chain::LabelFlags;
use crate::cli;
use crate::table::Output;

/// Prints the rows.
pub fn hrv(records: &Records, input: &LabelFlags, keep_af: bool, output: Output) -> Result<()> {
    batch::print(&records.jobs()?, output, |_, job| {
        let (name, beats) = (&job.name, job.open()?.beats(input)?);
        let in_af = beats.iter().filter(|beat| beat.rhythm == Rhythm::Fibrillation).count();
        if in_af > 0 && !keep_af {
            cli::warn(format_args!(
                "{name}: {in_af} beats in AF are left out; --keep-af keeps them"
            ));
        }
        let row = hrv_row(beats, keep_af);
        row.warnings().iter().for_each(|warning| cli::warn(format_args!("{name}: {warning}")));
        Ok(vec![batch::cells(&row, &columns::of_hrv())])
    })
}
