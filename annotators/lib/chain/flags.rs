//! The flags that the tools share.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use atria_analysis::internal::parse_unit;
use atria_analysis::{BandEdges, Delineator};
use clap::{Args, ValueEnum};

use super::Source;
use crate::batch::{CorrectionsFlag, Job};

/// `-f` and `-t`.
#[derive(Args, Clone, Debug, Default)]
pub struct SpanFlags {
    /// Start at this time: 90 (seconds), 1:30 (min:s), s11520 (a sample) or [21:42:00] (time of day)
    #[arg(short, long, value_name = "TIME")]
    pub from: Option<String>,
    /// Stop at this time, written as for -f
    #[arg(short, long, value_name = "TIME")]
    pub to: Option<String>,
}

/// `--rate` and `--units`.
#[derive(Args, Clone, Copy, Debug, Default)]
pub struct ScaleFlags {
    /// The sampling rate of a CSV, TSV or TXT file [default: from its time column or its first lines]
    #[arg(long, value_name = "HZ", value_parser = parse_rate)]
    pub rate: Option<f64>,
    /// The unit of the ECG's values: mV, uV, V, or a gain such as 200/mV [default: as the file states]
    #[arg(long, value_name = "UNIT", value_parser = parse_unit)]
    pub units: Option<f64>,
}

/// A sampling rate in Hz.
pub fn parse_rate(text: &str) -> Result<f64> {
    let (rate, most): (f64, _) = (text.parse()?, wfdb_io::limits::RATE);
    ensure!(rate > 0.0 && rate <= most as f64, "it must be above 0 and at most {most}");
    Ok(rate)
}

/// `--bands`.
#[derive(Args, Clone, Copy, Debug)]
pub struct BandsFlag {
    /// The frequency bands of heart rate variability: where VLF, LF and HF start, and where HF ends [default: 0.003,0.04,0.15,0.4]
    #[arg(long, value_name = "HZ,HZ,HZ,HZ", value_parser = parse_bands, allow_hyphen_values = true)]
    bands: Option<BandEdges>,
}

impl BandsFlag {
    /// The edges that the flag asks for, or else the customary ones.
    pub fn edges(self) -> BandEdges {
        self.bands.unwrap_or_default()
    }
}

/// Four frequencies with commas between them.
fn parse_bands(text: &str) -> Result<BandEdges> {
    let hz: Option<Vec<f64>> = text.split(',').map(|edge| edge.trim().parse().ok()).collect();
    let hz = hz.and_then(|hz| hz.try_into().ok()).context(
        "write four frequencies in Hz, as in 0.003,0.04,0.15,0.4: where VLF, LF and HF start, and where HF ends",
    )?;
    Ok(BandEdges::new(hz)?)
}

/// `-r`, with `-f`, `-t`, `--rate`, `--units` and `--corrections`.
#[derive(Args, Clone, Debug)]
pub struct RecordFlags {
    /// The record: a WFDB record (by name, path or URL), or an EDF or CSV file
    #[arg(short, long)]
    pub record: String,
    #[command(flatten)]
    pub span: SpanFlags,
    #[command(flatten)]
    pub scale: ScaleFlags,
    #[command(flatten)]
    pub corrections: CorrectionsFlag,
}

impl RecordFlags {
    /// Opens the record.
    pub fn open(&self) -> Result<Source> {
        let job =
            Job { span: self.span.clone(), scale: self.scale, ..Job::of(self.record.as_ref()) };
        self.corrections.assign_one(job)?.open()
    }
}

/// `-a`.
#[derive(Args, Clone, Debug, Default)]
pub struct InputFlag {
    /// Start from the annotation file RECORD.ANNOTATOR, or from standard input for `-` [default: find the beats in the signal]
    #[arg(short, long)]
    pub annotator: Option<String>,
}

/// `-a` and `--as-labelled`, for the tools that count on labels.
#[derive(Args, Clone, Debug, Default)]
pub struct LabelFlags {
    #[command(flatten)]
    pub input: InputFlag,
    /// Always keep the labels of -a [default: if every beat is N and no rhythm is marked, atria labels the beats]
    #[arg(long)]
    pub as_labelled: bool,
}

/// `-o`, whose default each tool sets, and `--out-dir`.
#[derive(Args, Clone, Debug)]
pub struct OutputFlags {
    /// Write the annotation file RECORD.ANNOTATOR, or to standard output for `-`
    #[arg(short, long, value_name = "ANNOTATOR", required = false)]
    pub output: String,
    /// Write RECORD.ANNOTATOR in this folder, which is created if it is missing
    #[arg(long, value_name = "DIR")]
    pub out_dir: Option<PathBuf>,
}

/// The flags that say how P waves are measured.
#[derive(Args, Clone, Debug, Default)]
pub struct WaveFlags {
    /// The lead to measure, by number or name [default: the one marked in -a, or else the one with the clearest P waves]
    #[arg(short, long)]
    pub signal: Option<String>,
    /// Before measuring P-wave shape, filter as Luca et al. did: two median filters, then a 40 Hz Butterworth low-pass
    #[arg(long)]
    pub luca: bool,
    #[command(flatten)]
    pub delineator: DelineatorFlags,
}

/// `--delineator`, and `--plain`, which is short for one of its values.
#[derive(Args, Clone, Copy, Debug, Default)]
pub struct DelineatorFlags {
    /// How waves are found. With plain or luca, no neural network is used, and AF and noise are not looked for
    #[arg(long, value_name = "NAME", ignore_case = true, default_value = "default")]
    delineator: DelineatorName,
    /// Use the phasor transform's rules and no neural network. Short for --delineator plain
    #[arg(long, conflicts_with = "delineator")]
    plain: bool,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum DelineatorName {
    /// Neural networks, which also use the neighbouring beats and the other leads
    #[default]
    Default,
    /// The phasor transform's rules, after Martínez et al.
    Plain,
    /// P waves from the first and second derivatives, after Luca et al.
    Luca,
}

impl DelineatorFlags {
    /// The delineator that the flags ask for.
    pub fn chosen(self) -> Delineator {
        match (self.plain, self.delineator) {
            (true, _) | (_, DelineatorName::Plain) => Delineator::Plain,
            (_, DelineatorName::Luca) => Delineator::Luca,
            (_, DelineatorName::Default) => Delineator::Fitted,
        }
    }
}
