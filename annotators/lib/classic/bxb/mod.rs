//! `bxb`: two annotators compared beat by beat, as ANSI/AAMI EC57 specifies.

mod matching;
mod notes;
mod report;
mod tally;
mod track;

use std::fs::OpenOptions;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::subject::{self, Subject, View};
use crate::cli::{self, Usage};
use matching::{End, Pair};
use notes::Notes;
use report::Report;
use tally::Tally;
use track::{Rules, Track};

/// The flags of `bxb`.
#[derive(clap::Args)]
pub struct Options {
    /// The record
    #[arg(short)]
    record: String,
    /// The reference annotator, then the one under test; - is standard input
    #[arg(short, num_args = 2, required = true, value_names = ["REFERENCE", "TEST"], action = clap::ArgAction::Set)]
    annotators: Vec<String>,
    /// Start at TIME
    #[arg(short, value_name = "TIME", default_value = STANDARD_START)]
    from: String,
    /// Stop at TIME; 0 is the end of the shorter file [default: the end of the record]
    #[arg(short, value_name = "TIME")]
    to: Option<String>,
    /// The furthest that two beats may be apart and match
    #[arg(short, value_name = "TIME", default_value = STANDARD_WINDOW)]
    window: String,
    /// Append the standard report to FILE; - is standard output, and the default
    #[arg(short = 's', value_name = "FILE", group = "report")]
    standard: Option<PathBuf>,
    /// As -s, with supraventricular beats and the RR error
    #[arg(short = 'S', value_name = "FILE", group = "report")]
    standard_full: Option<PathBuf>,
    /// Append a condensed report to FILE
    #[arg(short = 'c', value_name = "FILE", group = "report")]
    condensed: Option<PathBuf>,
    /// As -c, with supraventricular beats and the RR error
    #[arg(short = 'C', value_name = "FILE", group = "report")]
    condensed_full: Option<PathBuf>,
    /// Append one line to a table of beats, and one to a table of shutdowns
    #[arg(short = 'l', num_args = 2, value_names = ["BEATS", "SHUTDOWNS"], group = "report", action = clap::ArgAction::Set)]
    lines: Vec<PathBuf>,
    /// As -l, with supraventricular beats and the RR error
    #[arg(short = 'L', num_args = 2, value_names = ["BEATS", "SHUTDOWNS"], group = "report", action = clap::ArgAction::Set)]
    lines_full: Vec<PathBuf>,
    /// Write RECORD.bxb: the beats that agree, and a comment for each that does not
    #[arg(short = 'o')]
    output: bool,
    /// As -o, for annotations of every type and in every field, and with no report
    #[arg(short = 'O', group = "report")]
    everything: bool,
    /// List each disagreement on standard error
    #[arg(short)]
    verbose: bool,
}

/// The standard leaves the first five minutes for the algorithm to learn.
const STANDARD_START: &str = "5:00";
/// In the standard, two beats match when they are within this many seconds.
const STANDARD_WINDOW: &str = "0.15";

/// Compares the two annotators.
pub fn run(options: Options) -> Result<()> {
    let subject = Subject::open(&options.record)?;
    let reference = subject.annotations(&options.annotators[0], View::Samples)?;
    let clock = reference.clock.clone();
    let test = subject.annotations(&options.annotators[1], View::Samples)?;
    if test.clock.rate() != clock.rate() {
        bail!("the two files count time differently, and {} has no header", subject.shown_name());
    }
    let start = subject::time(&clock, "-f", &options.from)?;
    let end = match subject::optional_time(&clock, "-t", options.to.as_deref())? {
        Some(0) => End::Either,
        Some(end) => End::At(end),
        None => clock
            .parse("e")
            .ok()
            .filter(|&end| end > 0)
            .map_or(End::Reference, |end| End::At(end as i64)),
    };
    if matches!(end, End::At(end) if start >= end) {
        bail!(Usage(format!(
            "the comparison would end before it starts at {}: give an earlier -f",
            options.from
        )));
    }
    if options.from != STANDARD_START
        || options.window != STANDARD_WINDOW
        || options.to.is_some()
        || options.everything
    {
        cli::warn("-f, -t, -w and -O make a comparison that is not the standard one");
    }
    let full = options.standard_full.is_some()
        || options.condensed_full.is_some()
        || !options.lines_full.is_empty();
    let window = subject::time(&clock, "-w", &options.window)?;
    let rules =
        Rules { start, end, window, supraventricular: full, everything: options.everything };

    let mut notes = (options.output || options.everything)
        .then(|| Notes::create(&options, &subject))
        .transpose()?;
    let mut definitions = reference.definitions.clone();
    definitions.codes.extend(test.definitions.codes.clone());
    let (mut reference, mut test) = (Track::new(reference, rules)?, Track::new(test, rules)?);
    let (mut tally, mut listing) = (Tally::default(), String::new());
    matching::compare(&mut reference, &mut test, rules, |pair| {
        tally.add(&pair);
        if options.verbose && !options.everything && pair.classes.reference != pair.classes.test {
            let Pair { classes, times, .. } = pair;
            listing += &format!(
                "{}({})/{}({})\n",
                classes.reference, times.reference, classes.test, times.test
            );
        }
        if let Some(notes) = &mut notes {
            notes.add(&pair, options.everything, &definitions);
        }
    })?;
    notes.map(|notes| notes.commit(&subject)).transpose()?;
    io::stderr().write_all(listing.as_bytes())?;
    let report = Report {
        tally,
        full,
        record: &subject.shown_name(),
        rate: clock.rate(),
        shutdown: test.shut_down,
    };
    write(&options, &report)
}

fn write(options: &Options, report: &Report) -> Result<()> {
    if let ([beats, shutdowns], _) | (_, [beats, shutdowns]) =
        (&options.lines[..], &options.lines_full[..])
    {
        let ([counts, rates], [missed, shares]) = (report.beat_line(), report.shutdown_line());
        // The classic tool fills its two lines by turns, which shows when both go to one stream.
        if beats == Path::new("-") && shutdowns == beats {
            return append(beats, "", &[counts, missed, rates, shares].concat());
        }
        append(beats, report.beat_heading(), &(counts + &rates))?;
        return append(shutdowns, report.shutdown_heading(), &(missed + &shares));
    }
    let condensed = options.condensed.as_deref().or(options.condensed_full.as_deref());
    let standard = options.standard.as_deref().or(options.standard_full.as_deref());
    let page = report.page(&options.annotators[0], &options.annotators[1], condensed.is_some());
    if options.everything {
        Ok(())
    } else {
        append(condensed.or(standard).unwrap_or(Path::new("-")), "", &page)
    }
}

/// Adds `text` to a file, under `heading` if the file is new.
fn append(path: &Path, heading: &str, text: &str) -> Result<()> {
    if path == Path::new("-") {
        return Ok(io::stdout().write_all(text.as_bytes())?);
    }
    let text = if path.exists() { text.to_owned() } else { format!("{heading}{text}") };
    let append = || {
        let mut file = OpenOptions::new().create(true).append(true).open(path)?;
        let before = file.metadata()?.len();
        // A full disk must not leave half a line at the end of a table.
        file.write_all(text.as_bytes()).inspect_err(|_| drop(file.set_len(before)))
    };
    append().with_context(|| format!("cannot write {}", path.display()))
}
