//! `ann2rr`: the intervals between annotations.

use anyhow::Result;
use wfdb_io::annotation::Code;

use super::print::{CLOCK_WIDTH, Printer, Stamps};
use super::subject::{self, AnnotationFile, Annotations, Types, View};

/// The flags of `ann2rr`.
#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    file: AnnotationFile,
    /// Start at TIME
    #[arg(short, value_name = "TIME")]
    from: Option<String>,
    /// Stop at TIME
    #[arg(short, value_name = "TIME")]
    to: Option<String>,
    /// Use annotations of every type, not only beats
    #[arg(short = 'A')]
    all: bool,
    /// Leave out intervals with another annotation inside
    #[arg(short)]
    consecutive: bool,
    /// Print only intervals that end at these types
    #[arg(short = 'p', value_name = "TYPE", num_args = 1..)]
    ending: Vec<String>,
    /// Start intervals only at these types
    #[arg(short = 'P', value_name = "TYPE", num_args = 1..)]
    starting: Vec<String>,
    /// Print intervals in s, m or h, with 0 to 15 decimals (s8), or as t (hh:mm:ss) [default: samples]
    #[arg(short, value_name = "FORMAT", value_parser = Unit::parse)]
    interval: Option<Unit>,
    /// Print when each interval ends; formats as for -i, and T for the time of day
    #[arg(short = 'v', value_name = "FORMAT", value_parser = Unit::parse, num_args = 0..=1, default_missing_value = "")]
    end_time: Option<Unit>,
    /// Print when each interval starts; formats as for -v
    #[arg(short = 'V', value_name = "FORMAT", value_parser = Unit::parse, num_args = 0..=1, default_missing_value = "")]
    start_time: Option<Unit>,
    /// Print the type that ends each interval
    #[arg(short = 'w')]
    end_type: bool,
    /// Print the type that starts each interval
    #[arg(short = 'W')]
    start_type: bool,
}

/// The most decimals that the classic tool prints.
const MOST_DECIMALS: usize = 15;
/// The decimals when a format gives none, or too many.
const DEFAULT_DECIMALS: usize = 3;

/// How an interval or a time is printed.
#[derive(Clone, Copy)]
enum Unit {
    Samples,
    Decimal { seconds: f64, decimals: usize },
    Elapsed,
    TimeOfDay,
}

impl Unit {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let seconds = match text.chars().next() {
            Some('s') => 1.0,
            Some('m') => 60.0,
            Some('h') => 3600.0,
            Some('t') => return Ok(Self::Elapsed),
            Some('T') => return Ok(Self::TimeOfDay),
            None => return Ok(Self::Samples),
            Some(_) => return Err("write s, m, h, t or T"),
        };
        let decimals = text[1..]
            .parse()
            .ok()
            .filter(|&decimals| decimals <= MOST_DECIMALS)
            .unwrap_or(DEFAULT_DECIMALS);
        Ok(Self::Decimal { seconds, decimals })
    }

    fn print(self, out: &mut Printer, stamps: &mut Stamps, samples: i64) {
        match self {
            Self::Samples => out.integer(samples, 0),
            Self::Decimal { seconds, decimals } => {
                out.fixed(samples as f64 / (seconds * stamps.clock.rate()), 0, decimals);
            }
            Self::Elapsed => stamps.elapsed(out, samples, CLOCK_WIDTH),
            Self::TimeOfDay => stamps.of_day(out, samples, CLOCK_WIDTH),
        }
    }
}

/// Prints the intervals.
pub fn run(options: Options) -> Result<()> {
    let annotations = options.file.read(View::Samples)?;
    let mut out = Printer::default();
    let outcome = list(&options, annotations, &mut out);
    // What came before any damage is still printed.
    out.flush()?;
    outcome
}

/// Prints a line for each interval that the flags select.
fn list(options: &Options, annotations: Annotations, out: &mut Printer) -> Result<()> {
    let Annotations { definitions, items, clock } = annotations;
    let mut from = subject::optional_time(&clock, "-f", options.from.as_deref())?.unwrap_or(0);
    let mut to = subject::optional_time(&clock, "-t", options.to.as_deref())?.unwrap_or(0);
    if to > 0 && from > to {
        (from, to) = (to, from);
    }
    let types = |flag, list| -> Result<Types> {
        let listed =
            Types::listed(&definitions, flag, list)?.unwrap_or(Types::those(Code::is_beat));
        Ok(if options.all { Types::those(|code| code != Code::NULL) } else { listed })
    };
    let (starting, ending) = (types("-P", &options.starting)?, types("-p", &options.ending)?);
    let mnemonics = subject::mnemonics(&definitions);
    let mnemonic = |code: Code| mnemonics[usize::from(code.number())].as_str();
    let interval = match options.interval {
        None | Some(Unit::TimeOfDay) => Unit::Samples,
        Some(unit) => unit,
    };
    let mut stamps = Stamps::new(clock);
    let (mut start, mut start_code) = (from, Code::NULL);
    let mut opening = definitions == Default::default();
    for annotation in items {
        let annotation = annotation?;
        let (mut end, code) = (annotation.time, annotation.code);
        opening &= subject::is_opening_note(&annotation);
        if to > 0 && end > to {
            break;
        } else if opening || from > 0 && end < from {
            continue;
        }
        if ending.has(code) && (!options.consecutive || starting.has(start_code)) {
            if let Some(unit) = options.start_time {
                unit.print(out, &mut stamps, start);
                out.text("\t");
            }
            if options.start_type {
                out.text(mnemonic(start_code));
                out.text("\t");
            }
            let printed = out.bytes.len();
            interval.print(out, &mut stamps, end.saturating_sub(start));
            // The interval ends where its rounded length says, so that rounding never adds up.
            if let Unit::Decimal { seconds, .. } = interval {
                let length: f64 = str::from_utf8(&out.bytes[printed..])?.parse()?;
                end = start.saturating_add((length * seconds * stamps.clock.rate() + 0.5) as i64);
            }
            if options.end_type {
                out.text("\t");
                out.text(mnemonic(code));
            }
            if let Some(unit) = options.end_time {
                out.text("\t");
                unit.print(out, &mut stamps, end);
            }
            out.end_line()?;
        }
        if options.consecutive || starting.has(code) {
            (start, start_code) = (end, code);
        }
    }
    Ok(())
}
