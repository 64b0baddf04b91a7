//! `hrv`: a row of heart rate variability for each record.

use anyhow::Result;
use atria_analysis::internal::hrv_row;
use atria_analysis::{BandEdges, Warning, columns};

use crate::batch::{self, RecordsOrIntervals};
use crate::chain::LabelFlags;
use crate::table::Output;

/// Prints the rows.
pub fn hrv(
    records: &RecordsOrIntervals,
    input: &LabelFlags,
    keep_af: bool,
    bands: BandEdges,
    output: Output,
) -> Result<()> {
    batch::print(&records.jobs()?, output, |_, job| {
        let (name, source) = (&job.name, job.open()?);
        let beats = source.beats(input)?;
        if let Some(warning) = Warning::af_left_out(name, &beats).filter(|_| !keep_af) {
            job.log.on_recording(&warning);
        }
        let row = hrv_row(beats, keep_af, bands).with_corrections_of(&source);
        row.warnings().iter().for_each(|warning| job.log.on_row(name, warning));
        Ok(vec![batch::cells_with_warnings(job, &row, &columns::of_hrv())])
    })
}
