//! `pfeat`: the features of each beat's P wave.

use atria::chain::{LabelFlags, RecordFlags, WaveFlags};
use atria::tools::pfeat::{LABELS, pfeat};
use atria::{cli, table};

/// Print the timing and shape of each beat's P wave, and the beat's QRS duration and QT
///
/// The table has one row per beat, with times in s, durations in ms and amplitudes in µV. If a beat has
/// no P wave, its P-wave columns are NA.
#[derive(clap::Parser)]
#[command(
    name = "pfeat",
    after_help = "\
Examples:
  pfeat -r p02                      find, delineate and label the beats first
  pfeat -r p02 -a pac | ctm         the series of Martínez et al.
  pfeat -r p02 --plain | ctm        the same, with the paper's own delineator
  pfeat -r p02 -s II -p N --luca    as Luca et al. measured; add --delineator luca for their marks"
)]
struct Args {
    #[command(flatten)]
    record: RecordFlags,
    #[command(flatten)]
    input: LabelFlags,
    #[command(flatten)]
    waves: WaveFlags,
    /// Print only the beats with these labels. E_dist then compares each with the previous one printed
    #[arg(short = 'p', long = "types", value_name = "TYPE", num_args = 1.., value_delimiter = ',', value_parser = LABELS, ignore_case = true)]
    types: Vec<String>,
    #[command(flatten)]
    output: table::Output,
}

fn main() -> std::process::ExitCode {
    cli::run(|Args { record, input, waves, types, output }| {
        pfeat(&record.open()?, &input, &waves, &types, output)
    })
}
