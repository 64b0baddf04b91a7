//! `rdann`: an annotation file as text.

use anyhow::Result;
use wfdb_io::Clock;
use wfdb_io::annotation::{Annotation, Code};

use super::print::{CLOCK_WIDTH, Printer, Stamps};
use super::subject::{self, AnnotationFile, Annotations, Types, View};
use crate::cli::Usage;

/// The flags of `rdann`.
#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    file: AnnotationFile,
    /// Start at TIME, at annotation aN or at beat bN; -f 0 also shows the file's definitions
    #[arg(short, value_name = "TIME")]
    from: Option<String>,
    /// Stop at TIME, before annotation aN or beat bN, or after #N beats
    #[arg(short, value_name = "TIME")]
    to: Option<String>,
    /// Print only these types, such as N V
    #[arg(short = 'p', value_name = "TYPE", num_args = 1..)]
    types: Vec<String>,
    /// Print only annotations with this chan
    #[arg(short, allow_negative_numbers = true)]
    chan: Option<i64>,
    /// Print only annotations with this num
    #[arg(short, allow_negative_numbers = true)]
    num: Option<i64>,
    /// Print only annotations with this subtyp
    #[arg(short, allow_negative_numbers = true)]
    subtyp: Option<i64>,
    /// Print elapsed times, even where the time of day is known
    #[arg(short, overrides_with = "decimal")]
    elapsed: bool,
    /// Print times in seconds, minutes and hours, which wrann cannot read
    #[arg(short = 'x')]
    decimal: bool,
    /// Print column headings
    #[arg(short = 'v')]
    headings: bool,
}

/// One end of the listing.
#[derive(Clone, Copy, PartialEq)]
enum Bound {
    Time(i64),
    Annotations(u64),
    Beats(u64),
    /// A number of beats from the start of the listing.
    MoreBeats(u64),
}

/// Prints the annotations.
pub fn run(options: Options) -> Result<()> {
    let Annotations { definitions, items, clock } = options.file.read(View::Stored)?;
    let ticks = clock.at_rate(definitions.resolution.unwrap_or(clock.rate()));
    let bound =
        |flag, text: &Option<String>| text.as_ref().map(|it| bound(&clock, &ticks, flag, it));
    let from = bound("-f", &options.from).transpose()?;
    let to = bound("-t", &options.to).transpose()?;
    let types = Types::listed(&definitions, "-p", &options.types)?;
    let mut listing = Listing {
        out: Printer::default(),
        samples_per_tick: clock.rate() / ticks.rate(),
        stamps: Stamps::new(ticks),
        mnemonics: subject::mnemonics(&definitions),
        options: &options,
    };
    if options.headings {
        listing.heading()?;
    }
    let outcome = select(items, from, to, |annotation| {
        let fits = |wanted: Option<i64>, value: i64| wanted.is_none_or(|wanted| wanted == value);
        if types.is_none_or(|types| types.has(annotation.code))
            && fits(options.chan, annotation.chan.into())
            && fits(options.num, annotation.num.into())
            && fits(options.subtyp, annotation.subtyp.into())
        {
            listing.line(annotation)?;
        }
        Ok(())
    });
    // What came before any damage is still printed.
    listing.out.flush()?;
    outcome
}

/// Reads the `text` of `-f` or `-t`. A time is given in the record's `samples`, and kept in the
/// file's `ticks`.
fn bound(samples: &Clock, ticks: &Clock, flag: &str, text: &str) -> Result<Bound> {
    let count = || text[1..].parse().map_err(|_| Usage(format!("{flag}: {text:?} is not a count")));
    Ok(match text.chars().next() {
        Some('a') => Bound::Annotations(count()?),
        Some('b') => Bound::Beats(count()?),
        Some('#') if flag == "-t" => Bound::MoreBeats(count()?),
        _ => {
            let sample = subject::time(samples, flag, text)? as f64;
            Bound::Time((sample * ticks.rate() / samples.rate()).round() as i64)
        }
    })
}

/// Hands `show` the annotations between two bounds.
fn select(
    items: impl Iterator<Item = wfdb_io::Result<Annotation>>,
    from: Option<Bound>,
    to: Option<Bound>,
    mut show: impl FnMut(&Annotation) -> Result<()>,
) -> Result<()> {
    let mut hides_opening = !matches!(from, Some(Bound::Time(_)));
    let mut started = false;
    // Annotations and beats passed, not counting those that a starting time skips.
    let (mut annotations, mut beats, mut beats_before) = (0, 0, 0);
    for annotation in items {
        let annotation = annotation?;
        if hides_opening {
            hides_opening = subject::is_opening_note(&annotation);
            if hides_opening || annotation.time == 0 && annotation.code == Code::NULL {
                continue;
            }
        }
        if !started {
            beats_before = beats;
            started = match from {
                Some(Bound::Time(time)) if annotation.time < time => continue,
                Some(Bound::Annotations(count)) => annotations >= count,
                Some(Bound::Beats(count)) => beats >= count,
                _ => true,
            };
        }
        let ended = match to {
            Some(Bound::Time(time)) => time > 0 && annotation.time > time,
            Some(Bound::Annotations(count)) => annotations >= count,
            Some(Bound::Beats(count)) => beats >= count,
            Some(Bound::MoreBeats(count)) => started && beats - beats_before >= count,
            None => false,
        };
        if ended {
            break;
        } else if started {
            show(&annotation)?;
        }
        annotations += 1;
        beats += u64::from(annotation.code.is_beat());
    }
    Ok(())
}

/// Prints annotations in the columns of the classic tool, whose widths are the numbers here.
struct Listing<'a> {
    out: Printer,
    stamps: Stamps,
    samples_per_tick: f64,
    mnemonics: Vec<String>,
    options: &'a Options,
}

impl Listing<'_> {
    fn heading(&mut self) -> Result<()> {
        self.out.text(match self.stamps.clock.time_of_day(0) {
            _ if self.options.decimal => "  Seconds   Minutes     Hours",
            _ if self.options.elapsed => "Elapsed time  Sample #",
            Some(start) if start.contains('/') => "      Time       Date     Sample #",
            Some(_) => "      Time     Sample #",
            None => "      Time   Sample #",
        });
        self.out.text("  Type  Sub Chan  Num\tAux");
        Ok(self.out.end_line()?)
    }

    fn line(&mut self, annotation: &Annotation) -> Result<()> {
        let (out, time) = (&mut self.out, annotation.time);
        if self.options.decimal {
            let rate = self.stamps.clock.rate();
            out.fixed(time as f64 / rate, 9, 3);
            for (seconds, decimals) in [(60.0, 5), (3600.0, 7)] {
                out.text(" ");
                out.fixed(time as f64 / (seconds * rate), 9, decimals);
            }
        } else {
            // The classic tool prints sample 0 as a time of day even under -e.
            if self.options.elapsed && time != 0 {
                self.stamps.elapsed(out, time, CLOCK_WIDTH);
            } else {
                self.stamps.of_day(out, time, CLOCK_WIDTH);
            }
            out.text("  ");
            let scale = self.samples_per_tick;
            out.integer(if scale == 1.0 { time } else { (time as f64 * scale).round() as i64 }, 7);
        }
        let mnemonic = &self.mnemonics[usize::from(annotation.code.number())];
        out.right(if annotation.code == Code::NULL { "" } else { mnemonic }, 6);
        for field in [annotation.subtyp.into(), annotation.chan.into(), annotation.num.into()] {
            out.integer(field, 5);
        }
        if !annotation.aux.is_empty() {
            out.text("\t");
            out.bytes.extend(annotation.aux.iter().take_while(|&&byte| byte != 0));
        }
        Ok(out.end_line()?)
    }
}
