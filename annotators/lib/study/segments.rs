//! `pafstudy segments`: the papers' two stretches before an onset of AF, as a cohort file.

use std::ops::Range;

use anyhow::{Result, bail};
use atria_plugins::{Beat, Rhythm};

use crate::chain::InputFlag;
use crate::cli::{self, Usage};
use crate::measures::batch;
use crate::measures::jobs::{Job, Records};
use crate::table::Output;

/// The records, and which stretches to cut.
#[derive(Clone, Debug, clap::Args)]
pub struct SegmentFlags {
    #[command(flatten)]
    records: Records,
    #[command(flatten)]
    input: InputFlag,
    /// The length of each of the two stretches
    #[arg(long, value_name = "TIME", default_value = "1:00:00")]
    length: String,
    /// An episode must last this long to count as an onset; a shorter one still rules a stretch out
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
        let seconds = |flag: &str, text: &str| match source.record.clock().parse(text) {
            Ok(samples) => Ok(samples as f64 / source.record.sample_rate()),
            Err(error) => Err(Usage(format!("{flag}: {error}"))),
        };
        let (length, least) =
            (seconds("--length", &flags.length)?, seconds("--min-episode", &flags.min_episode)?);
        if length == 0.0 {
            bail!(Usage("--length must be more than 0".into()));
        }
        let mut calm = before_onsets(
            &source.beats(flags.input.annotator.as_deref())?,
            source.seconds().start,
            least,
        );
        let (onsets, span) = (calm.len(), |calm: &Range<f64>| calm.end - calm.start);
        calm.retain(|calm| span(calm) >= 2.0 * length);
        if flags.longest {
            calm = Vec::from_iter(calm.into_iter().max_by(|a, b| span(a).total_cmp(&span(b))));
        }
        if calm.is_empty() {
            cli::warn(format_args!(
                "{}: none of its {onsets} AF onsets follows {} s without AF",
                job.name,
                2.0 * length
            ));
        }
        Ok((calm, length))
    };
    let mut table = output.table(&["record", "group", "subject", "from", "to"]);
    let outcome = batch::run(&flags.records.jobs()?, cut, |job, (calm, length)| {
        for (onset, (group, back)) in
            calm.iter().flat_map(|calm| [(calm.end, ("far", 2.0)), (calm.end, ("close", 1.0))])
        {
            table.text(&job.record).text(group).text(&job.name);
            table.time(onset - back * length).time(onset - (back - 1.0) * length).end_row()?;
        }
        Ok(())
    });
    table.finish()?;
    outcome
}

/// The time without AF, from `start` on, before each episode of `least` seconds or more. An episode
/// starts halfway between its first beat and the one before.
fn before_onsets(beats: &[Beat], start: f64, least: f64) -> Vec<Range<f64>> {
    let in_af = |beat: &Beat| beat.rhythm == Rhythm::Fibrillation;
    let (mut found, mut since, mut previous) = (Vec::new(), start, None);
    for run in beats.chunk_by(|a, b| in_af(a) == in_af(b)) {
        let (first, last) = (run[0].time, run[run.len() - 1].time);
        if in_af(&run[0]) {
            let onset =
                previous.filter(|_| last - first >= least).map(|before| first.midpoint(before));
            found.extend(onset.map(|onset| since..onset));
            since = last;
        }
        previous = Some(last);
    }
    found
}
