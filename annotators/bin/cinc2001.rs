//! `cinc2001`: the 2001 challenge on predicting paroxysmal atrial fibrillation.

use std::path::PathBuf;

use atria::tools::cinc2001::{self, Event, MeasureFlags, Method, Set};
use atria::{cli, table};

/// Enter, score and validate the Computers in Cardiology Challenge 2001
#[derive(clap::Parser)]
#[command(name = "cinc2001", mut_arg("format", |arg| arg.global(true)), after_help = "\
Examples:
  cinc2001 predict --event 2 --set learning afpdb > entry
  cinc2001 score --event 2 afpdb/learning-event-2-answers entry
  cinc2001 validate --event 1 afpdb")]
struct Args {
    #[command(subcommand)]
    task: Task,
    #[command(flatten)]
    output: table::Output,
}

#[derive(clap::Subcommand)]
enum Task {
    /// Classify the records, and print an entry with lines such as `t01 A`. No answer key is read
    Predict {
        /// The event of the challenge
        #[arg(long)]
        event: Event,
        /// The records [default: the test set if the folder has it, else the learning set]
        #[arg(long)]
        set: Option<Set>,
        /// The method of prediction
        #[arg(long, default_value = "default", ignore_case = true)]
        method: Method,
        #[command(flatten)]
        flags: MeasureFlags,
        /// The folder of the PAF Prediction Challenge Database
        dir: PathBuf,
    },
    /// Check an entry against the challenge's rules, and score it
    Score {
        /// The event that the entry is for
        #[arg(long)]
        event: Event,
        /// The right answers, in the form of an entry
        key: PathBuf,
        /// The entry, or `-` for standard input
        entry: PathBuf,
    },
    /// Score methods on the learning set, with 95 % confidence intervals
    Validate {
        /// The event of the challenge
        #[arg(long)]
        event: Event,
        /// The methods, separated by commas [default: all]
        #[arg(long, value_delimiter = ',', ignore_case = true)]
        method: Vec<Method>,
        #[command(flatten)]
        flags: MeasureFlags,
        /// The folder of the PAF Prediction Challenge Database
        dir: PathBuf,
    },
}

fn main() -> std::process::ExitCode {
    cli::run(|Args { task, output }| match task {
        Task::Predict { event, set, method, flags, dir } => {
            cinc2001::predict(&dir, event, set, method, &flags, output)
        }
        Task::Score { event, key, entry } => cinc2001::score(event, &key, &entry, output),
        Task::Validate { event, method, flags, dir } => {
            cinc2001::validate(&dir, event, &method, &flags, output)
        }
    })
}
