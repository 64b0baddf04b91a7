//! `wavecmp`: how far the wave marks of one annotator lie from those of another.

use anyhow::{Result, bail, ensure};
use atria_analysis::internal::{self, Tally, WavesByKind, compare_waves};

use crate::batch::{Job, Records};
use crate::cli::{self, Usage};
use crate::table::Output;

/// The kinds of wave, in the order of the rows.
const KINDS: [&str; 3] = ["P", "QRS", "T"];

/// Where an unmatched test wave counts as a false positive.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Scope {
    /// `beats` if the reference has under a quarter as many beats as the test, else `span`
    Auto,
    /// From the first reference mark to the last, as in LUDB
    Span,
    /// Around each reference beat, as in the QT Database, where only some beats are marked
    Beats,
}

/// How marks are compared.
#[derive(Clone, Debug, clap::Args)]
pub struct Rules {
    /// The lead to compare, where a file has waves in several
    #[arg(short, long)]
    signal: Option<String>,
    /// Two waves match if their peaks are within this many seconds
    #[arg(short, long, value_name = "SECONDS", default_value_t = 0.15)]
    window: f64,
    /// Where an unmatched test wave counts as a false positive
    #[arg(long, value_enum, default_value_t = Scope::Auto)]
    scope: Scope,
    /// Use the hundredths of a sample that ptwave stores in subtyp [default: whole samples, as in other programs]
    #[arg(long)]
    fine: bool,
}

impl Rules {
    /// Compares the annotator `test` of one record with `reference`: a tally for each of [`KINDS`].
    fn compare(&self, job: &Job, reference: &str, test: &str) -> Result<[Tally; 3]> {
        let source = job.open()?;
        if !(self.window > 0.0 && self.window <= 1.0) {
            bail!(Usage("--window must be over 0 and at most 1 s".into()));
        }
        let signal = self.signal.as_deref().map(|word| source.signal(word)).transpose()?;
        let waves = |annotator| {
            let mut marks = source.marks_as_stored(annotator)?;
            if !self.fine {
                marks.drop_fractions();
            }
            let (name, marked) = (marks.name(), marks.wave_signals());
            if marked.len() > 1 && !signal.is_some_and(|signal| marked.contains(&signal)) {
                bail!(Usage(format!(
                    "{name} has waves in signals {marked:?}: choose one of them with -s"
                )));
            }
            Ok(WavesByKind::of(&marks, signal.filter(|_| marked.len() > 1)))
        };
        let scope = match self.scope {
            Scope::Auto => internal::Scope::Auto,
            Scope::Span => internal::Scope::Span,
            Scope::Beats => internal::Scope::Beats,
        };
        Ok(compare_waves(&waves(reference)?, &waves(test)?, self.window, scope))
    }
}

/// Prints a row for each record and kind of wave, and for several records the pooled rows `all`.
pub fn wavecmp(
    records: &Records,
    reference: &str,
    test: &str,
    rules: &Rules,
    output: Output,
) -> Result<()> {
    let (mut rows, mut pooled, mut failed) = (Vec::new(), [Tally::default(); 3], 0);
    let jobs = records.jobs()?;
    for job in &jobs {
        match rules.compare(job, reference, test) {
            Ok(tallies) => {
                pooled.iter_mut().zip(tallies).for_each(|(pooled, tally)| *pooled += tally);
                rows.push((job.name.as_str(), tallies));
            }
            Err(error) if jobs.len() == 1 || cli::is_usage(&error) => return Err(error),
            Err(error) => {
                cli::say(cli::describe(&error));
                failed += 1;
            }
        }
    }
    rows.extend((jobs.len() > 1).then_some(("all", pooled)));
    let mut names = vec!["record".to_owned(), "wave".to_owned()];
    names.extend(Tally::default().figures().into_iter().map(|(name, _)| name));
    let mut table = output.table(&names);
    for (record, tallies) in rows {
        for (kind, tally) in KINDS.into_iter().zip(tallies) {
            table.text(record).text(kind);
            for (_, value) in tally.figures() {
                table.number(value);
            }
            table.end_row()?;
        }
    }
    table.finish()?;
    let all = jobs.len();
    ensure!(failed == 0, "{failed} of {all} records could not be compared, and are not in `all`");
    Ok(())
}
