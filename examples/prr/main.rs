//! `prr`: the longest RR interval.

pub mod pause;

use atria::{batch, chain::LabelFlags, cli, table};

/// Print the longest RR interval of each record, in ms
#[derive(clap::Parser)]
#[command(name = "prr", after_help = "Examples:\n  prr -r p02")]
struct Args {
    #[command(flatten)]
    records: batch::Records,
    #[command(flatten)]
    labels: LabelFlags,
    #[command(flatten)]
    output: table::Output,
}

fn main() -> std::process::ExitCode {
    cli::run(|args: Args| {
        batch::print(&args.records.jobs()?, args.output, |_, job| {
            let beats = job.open()?.beats(&args.labels)?;
            Ok(vec![batch::numbers([("RR_max", pause::longest(&beats))])])
        })
    })
}
