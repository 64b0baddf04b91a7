//! `wavecmp` compares wave marks with a reference.

use std::process::ExitCode;

use atria::batch::Records;
use atria::tools::wavecmp::{Rules, wavecmp};
use atria::{cli, table};
use clap::Parser;

/// Compare wave limits with a reference, as bxb compares beats.
///
/// For P, QRS and T it prints sensitivity, positive predictivity and F1 in percent, and the mean and SD of
/// the error (test minus reference) in ms. With several records, the rows named `all` pool their waves.
#[derive(Parser)]
#[command(
    name = "wavecmp",
    // It compares marks as they are stored, and analyses nothing.
    mut_arg("corrections", |arg| arg.hide(true).value_parser(no_corrections)),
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

fn no_corrections(_: &str) -> Result<std::path::PathBuf, &'static str> {
    Err("wavecmp takes marks as they are. Write corrected ones with ptwave --corrections")
}

fn main() -> ExitCode {
    cli::run(|Args { records, annotators, rules, output }| {
        wavecmp(&records, &annotators[0], &annotators[1], &rules, output)
    })
}
