//! `wavecmp` compares wave marks with a reference.

use std::process::ExitCode;

use atria::cli;
use atria::compare::{COLUMNS, KINDS, Rules, Tally};
use atria::measures::jobs::Records;
use atria::table;
use clap::Parser;

/// Compare wave limits with a reference, as bxb compares beats.
///
/// For P, QRS and T it prints sensitivity, positive predictivity and F1 in percent, and the mean and
/// SD of test less reference in ms. Several records also get rows named `all`, pooled over waves.
#[derive(Parser)]
#[command(
    name = "wavecmp",
    after_help = "Examples:
  ptwave -r sel114 -s 0 && wavecmp -r sel114 -a q1c ptw
  wavecmp -r qtdb -a q1c pu0      every record of a database"
)]
struct Args {
    #[command(flatten)]
    records: Records,
    /// The reference annotator, then the one under test
    #[arg(short, long = "annotator", num_args = 2, required = true, action = clap::ArgAction::Set, value_names = ["REFERENCE", "TEST"])]
    annotators: Vec<String>,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    output: table::Output,
}

fn run(args: Args) -> anyhow::Result<()> {
    let (mut rows, mut pooled, mut failed) = (Vec::new(), [Tally::default(); 3], 0);
    let jobs = args.records.jobs()?;
    for job in &jobs {
        match job
            .open()
            .and_then(|it| args.rules.compare(&it, &args.annotators[0], &args.annotators[1]))
        {
            Ok(tallies) => {
                pooled.iter_mut().zip(tallies).for_each(|(pooled, tally)| *pooled += tally);
                rows.push((job.name.as_str(), tallies));
            }
            Err(error) if jobs.len() == 1 || error.is::<cli::Usage>() => return Err(error),
            Err(error) => {
                cli::say(format_args!("{error:#}"));
                failed += 1;
            }
        }
    }
    rows.extend((jobs.len() > 1).then_some(("all", pooled)));
    let mut table = args.output.table(&[&["record", "wave"], &COLUMNS[..]].concat());
    for (record, tallies) in rows {
        for (kind, tally) in KINDS.into_iter().zip(tallies) {
            table.text(record).text(kind);
            for value in tally.values() {
                table.number(value);
            }
            table.end_row()?;
        }
    }
    table.finish()?;
    anyhow::ensure!(
        failed == 0,
        "{failed} of {} records could not be compared, and are not in `all`",
        jobs.len()
    );
    Ok(())
}

fn main() -> ExitCode {
    cli::run(run)
}
