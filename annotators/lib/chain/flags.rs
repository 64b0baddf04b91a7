//! The flags that the tools share.

use std::path::PathBuf;

use clap::Args;

use super::Source;

/// `-f` and `-t`.
#[derive(Args, Clone, Debug, Default)]
pub struct SpanFlags {
    /// Start at this WFDB time: 90, 1:30, s11520 or [21:42:00]
    #[arg(short, long, value_name = "TIME")]
    pub from: Option<String>,
    /// Stop at this WFDB time
    #[arg(short, long, value_name = "TIME")]
    pub to: Option<String>,
}

/// `-r`, `-f` and `-t`.
#[derive(Args, Clone, Debug)]
pub struct RecordFlags {
    /// The record: a name on the WFDB path, a path, or a URL
    #[arg(short, long)]
    pub record: String,
    #[command(flatten)]
    pub span: SpanFlags,
}

impl RecordFlags {
    /// Opens the record.
    pub fn open(&self) -> anyhow::Result<Source> {
        Source::open(&self.record, &self.span)
    }
}

/// `-a`.
#[derive(Args, Clone, Debug, Default)]
pub struct InputFlag {
    /// Read marks from RECORD.ANNOTATOR, or from standard input for `-` [default: run the earlier stages]
    #[arg(short, long)]
    pub annotator: Option<String>,
}

/// `-a` and `--as-labelled`, for the tools that count on labels.
#[derive(Args, Clone, Debug, Default)]
pub struct LabelFlags {
    #[command(flatten)]
    pub input: InputFlag,
    /// Take the labels of -a as they are [default: label a file of nothing but N, with no rhythm mark]
    #[arg(long)]
    pub as_labelled: bool,
}

/// `-o`, whose default each tool sets, and `--out-dir`.
#[derive(Args, Clone, Debug)]
pub struct OutputFlags {
    /// Write marks to RECORD.ANNOTATOR, or to standard output for `-`
    #[arg(short, long, value_name = "ANNOTATOR", required = false)]
    pub output: String,
    /// Write RECORD.ANNOTATOR in this folder, which is made if need be
    #[arg(long, value_name = "DIR")]
    pub out_dir: Option<PathBuf>,
}

/// The flags that say how P waves are measured.
#[derive(Args, Clone, Debug, Default)]
pub struct WaveFlags {
    /// The lead to measure, by number or name [default: the marked one, or that with the clearest P waves]
    #[arg(short, long)]
    pub signal: Option<String>,
    /// Filter as Luca et al. did before measuring morphology: two medians, then 40 Hz Butterworth
    #[arg(long)]
    pub luca: bool,
}
