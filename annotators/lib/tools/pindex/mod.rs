//! `pindex`: the indices of each record's median beat.

mod record;

use std::ops::Range;
use std::path::PathBuf;

use anyhow::Result;
use atria_analysis::internal::index_rows;
use atria_analysis::{MedianBeat, columns};

use crate::batch::{self, Records};
use crate::chain::{self, LabelFlags};
use crate::table::Output;

/// The flags of `pindex`.
#[derive(Clone, Debug, clap::Args)]
pub struct Flags {
    #[command(flatten)]
    records: Records,
    /// Print a row for each stretch of this length, such as 5:00
    #[arg(long, value_name = "TIME")]
    window: Option<String>,
    #[command(flatten)]
    labels: LabelFlags,
    /// The leads [default: the 12 standard ones, or else every ECG lead]
    #[arg(short, long = "signal", value_name = "SIGNAL", num_args = 1..)]
    signals: Vec<String>,
    /// Save each median beat in this folder, as the record RECORD_median with its marks in .ptw
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
}

/// Prints a row for each record or window.
pub fn pindex(flags: &Flags) -> Result<()> {
    let jobs = flags.records.jobs()?;
    let folders = flags.out_dir.as_ref().map(|top| batch::folders(top, &jobs));
    batch::print(&jobs, flags.output, |number, job| {
        let source = job.open()?;
        let window = flags.window.as_ref().map(|text| source.parse_window(text)).transpose()?;
        let signals = source.named_or_usual_signals(&flags.signals)?;
        let marks = source.labels(&flags.labels)?;
        let keep = |place: usize, seconds: &Range<f64>, median: &MedianBeat| {
            let Some(folders) = &folders else { return Ok(()) };
            let name = record::name(source.name(), window.map(|_| place + 1));
            record::write(&folders[number], &name, seconds, median)
        };
        let rows = index_rows(&source, marks.as_ref(), &signals, window, chain::networks()?, keep)?;
        job.log.on_rows(&job.name, &rows);
        let columns = columns::of_pindex();
        Ok(rows.iter().map(|row| batch::cells_with_warnings(job, row, &columns)).collect())
    })
}
