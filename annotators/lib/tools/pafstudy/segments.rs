//! `pafstudy segments`: the papers' two stretches before an onset of AF, as a cohort file.

use std::ops::Range;

use anyhow::{Result, bail};
use atria_analysis::internal::{before_af_onsets, counted};
use wfdb_io::Record;

use crate::batch::{self, Job, Records};
use crate::chain::LabelFlags;
use crate::cli::Usage;
use crate::table::Output;

/// The records, and which stretches to cut.
#[derive(Clone, Debug, clap::Args)]
pub struct SegmentFlags {
    #[command(flatten)]
    records: Records,
    #[command(flatten)]
    labels: LabelFlags,
    /// The length of each of the two stretches
    #[arg(long, value_name = "TIME", default_value = "1:00:00")]
    length: String,
    /// Count only AF episodes of this length or more as onsets. A stretch that holds a shorter episode is still not used
    #[arg(long, value_name = "TIME", default_value = "30")]
    min_episode: String,
    /// Take only the onset after the longest time without AF, as the papers did
    #[arg(long)]
    longest: bool,
}

/// Prints `record group subject from to`: for each onset, a `far` row and a `close` row.
pub fn segments(flags: &SegmentFlags, output: Output) -> Result<()> {
    let cut = |_, job: &Job| {
        let source = job.open()?;
        let length = source.parse_time("--length", &flags.length)?;
        let least = source.parse_time("--min-episode", &flags.min_episode)?;
        if length == 0.0 {
            bail!(Usage("--length must be more than 0".into()));
        }
        let mut calm =
            before_af_onsets(&source.beats(&flags.labels)?, source.seconds().start, least);
        let (onsets, span) = (calm.len(), |calm: &Range<f64>| calm.end - calm.start);
        calm.retain(|calm| span(calm) >= 2.0 * length);
        if flags.longest {
            calm = Vec::from_iter(calm.into_iter().max_by(|a, b| span(a).total_cmp(&span(b))));
        }
        if calm.is_empty() {
            job.log.warn(
                "no_onset",
                format_args!(
                    "{} has {}, and none that follows {} s without AF",
                    job.name,
                    counted(onsets, "AF onset"),
                    2.0 * length
                ),
            );
        }
        Ok((calm, length))
    };
    let mut table = output.table(&["record", "group", "subject", "from", "to"]);
    let outcome = batch::run(&flags.records.jobs()?, cut, |job, (calm, length)| {
        for (onset, (group, back)) in
            calm.iter().flat_map(|calm| [(calm.end, ("far", 2.0)), (calm.end, ("close", 1.0))])
        {
            table.text(&Record::without_login(&job.record)).text(group).text(&job.name);
            table.time(onset - back * length).time(onset - (back - 1.0) * length).end_row()?;
        }
        Ok(())
    });
    table.finish()?;
    outcome
}
