//! `pafstudy forecast`: how far ahead the risk scores warn of AF, and at what price in false alarms.

use std::path::Path;

use anyhow::{Result, bail};
use atria_analysis::internal::{Forecast, SCORES, Sources};
use atria_plugins::study::forecast::{Discrimination, Monitor, sensitivity_at_own_thresholds};
use atria_report::{Trial, forecast_page};
use wfdb_io::Clock;

use crate::batch::{self, Job, Records};
use crate::chain::{self, LabelFlags};
use crate::cli::{self, Usage};
use crate::files;
use crate::table::Output;

const COLUMNS: [&str; 11] = [
    "score",
    "lead_time",
    "onsets",
    "subjects",
    "auc",
    "auc_low",
    "auc_high",
    "sensitivity",
    "warning_pct",
    "alarms_day",
    "sensitivity_own",
];
/// Lead times are read to the millisecond.
const TICKS_PER_SECOND: f64 = 1000.0;

/// The records, each of one subject, and how they are scored.
#[derive(Clone, Debug, clap::Args)]
pub struct ForecastFlags {
    #[command(flatten)]
    records: Records,
    #[command(flatten)]
    labels: LabelFlags,
    /// Take only the beats' times and the episodes of AF from -a, and label the beats again
    #[arg(long, requires = "annotator", conflicts_with = "as_labelled")]
    relabel: bool,
    /// Take the episodes of AF from the rhythm marks of this annotator [default: those of -a, or those that atria finds]
    #[arg(long, value_name = "ANNOTATOR")]
    episodes: Option<String>,
    /// Compute the scores this long before each onset
    #[arg(long, value_name = "TIME", num_args = 1.., value_delimiter = ',', default_value = "0,1:00,5:00", value_parser = seconds)]
    lead_time: Vec<f64>,
    /// Set the alarm threshold so that the alarm is on for this percentage of the time far from AF
    #[arg(long, value_name = "PERCENT", default_value_t = 10.0)]
    warning_pct: f64,
}

/// The seconds of a length such as `90` or `1:30`.
fn seconds(text: &str) -> Result<f64> {
    if !text.starts_with(|c: char| c.is_ascii_digit()) {
        bail!("write a length of time, such as 90 or 1:30");
    }
    Ok(Clock::new(TICKS_PER_SECOND).parse(text)? as f64 / TICKS_PER_SECOND)
}

/// Prints a row for each score and lead time, and writes a report at `page`.
pub fn forecast(flags: &ForecastFlags, page: Option<&Path>, output: Output) -> Result<()> {
    if !(0.0..=100.0).contains(&flags.warning_pct) {
        bail!(Usage(format!("--warning-pct must be 0 to 100, not {}", flags.warning_pct)));
    }
    let score = |_, job: &Job| {
        let source = job.open()?;
        let (beats, episodes) =
            (source.labels(&flags.labels)?, source.input(flags.episodes.as_deref())?);
        let sources =
            Sources { beats: beats.as_ref(), relabel: flags.relabel, episodes: episodes.as_ref() };
        Ok(Forecast::of(&source, sources, &flags.lead_time, chain::networks()?)?)
    };
    let mut all = Vec::new();
    batch::run(&flags.records.jobs()?, score, |_, forecast| {
        all.push(forecast);
        Ok(())
    })?;

    let share = flags.warning_pct / 100.0;
    let (mut trials, mut table) = (Vec::new(), output.table(&COLUMNS));
    for (column, score) in SCORES {
        for (lead, &lead_time) in flags.lead_time.iter().enumerate() {
            let subjects = Vec::from_iter(all.iter().map(|it| it.subject(score, lead)));
            let found = Discrimination::of(&subjects);
            let monitor = Monitor::warning_for(share, &subjects);
            let sensitivity_own = sensitivity_at_own_thresholds(share, &subjects);
            table
                .text(&column.name())
                .time(lead_time)
                .integer(found.onsets)
                .integer(found.subjects);
            table.number(found.auc).number(found.auc_interval[0]).number(found.auc_interval[1]);
            table.number(monitor.sensitivity).number(100.0 * monitor.warned);
            table.number(monitor.alarms_per_day).number(sensitivity_own).end_row()?;
            trials.push(Trial {
                score: column.name().into(),
                lead_time,
                subjects,
                found,
                monitor,
                sensitivity_own,
            });
        }
    }
    if trials.iter().all(|trial| trial.found.subjects == 0) {
        cli::warn(
            "no record has both an AF onset that follows 30 minutes without AF, and a control moment that is 45 minutes away from any AF",
        );
    }
    page.map(|page| files::write_page(page, &forecast_page(&super::command(), &trials)))
        .transpose()?;
    Ok(table.finish()?)
}
