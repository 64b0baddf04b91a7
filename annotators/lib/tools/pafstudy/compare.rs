//! `pafstudy compare`: which features differ between the groups.

use std::io::Write;
use std::path::Path;

use anyhow::Result;
use atria_plugins::study::{self, Comparison, Dataset, Outcome};

use crate::cli;
use crate::table::{Output, Writer};

/// Prints a row a feature, and writes a report at `page`.
pub fn compare(data: &Dataset, page: Option<&Path>, output: Output) -> Result<()> {
    super::report(page, data, &[], None)?;
    let results: Vec<Comparison> =
        data.columns.iter().map(|c| study::compare(data, &c.values)).collect();
    let p = |outcome: Option<Outcome>| outcome.map_or(f64::NAN, |outcome| outcome.p);
    let corrected =
        study::holm(&results.iter().map(|result| p(result.overall)).collect::<Vec<_>>());
    let mut columns = [vec!["feature".to_owned()], columns(data)].concat();
    columns
        .extend(data.groups.iter().map(|group| format!("n_{group}")).chain(["p_holm".to_owned()]));
    for ([a, b], _) in results.first().map_or(&[][..], |result| &result.pairs) {
        columns.extend(
            ["test", "p"].map(|what| format!("{what}_{}_vs_{}", data.groups[*a], data.groups[*b])),
        );
    }
    let mut table = output.table(&columns);
    for ((column, result), &corrected) in data.columns.iter().zip(&results).zip(&corrected) {
        write(table.text(&column.name), result);
        for &count in &result.counts {
            table.integer(count);
        }
        table.number(corrected);
        for &(_, outcome) in &result.pairs {
            write_test(&mut table, outcome).number(p(outcome));
        }
        table.end_row()?;
    }
    let untested = results.iter().filter(|result| result.overall.is_none()).count();
    if untested > 0 {
        cli::warn(format_args!(
            "{untested} features could not be tested. A test needs 2 subjects in each group, and values that differ"
        ));
    }
    Ok(table.finish()?)
}

/// `test statistic p`, then each group's mean and SD.
pub(super) fn columns(data: &Dataset) -> Vec<String> {
    let groups =
        data.groups.iter().flat_map(|group| [format!("mean_{group}"), format!("sd_{group}")]);
    ["test", "statistic", "p"].map(String::from).into_iter().chain(groups).collect()
}

/// Writes the cells of [`columns`].
pub(super) fn write(table: &mut Writer<impl Write>, result: &Comparison) {
    let [statistic, p] =
        result.overall.map_or([f64::NAN; 2], |outcome| [outcome.statistic, outcome.p]);
    write_test(table, result.overall).number(statistic).number(p);
    for (&mean, &sd) in result.means.iter().zip(&result.sds) {
        table.number(mean).number(sd);
    }
}

fn write_test<W: Write>(table: &mut Writer<W>, outcome: Option<Outcome>) -> &mut Writer<W> {
    match outcome {
        Some(outcome) => table.text(outcome.test.name()),
        None => table.number(f64::NAN),
    }
}
