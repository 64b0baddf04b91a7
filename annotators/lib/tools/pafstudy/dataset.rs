//! A study's table: a `group` column, an optional `subject` column, and numeric features.

use std::path::PathBuf;

use anyhow::{Error, Result, bail};
use atria_plugins::measure::series::present;
use atria_plugins::study::Dataset;

use crate::batch::Labels;
use crate::cli::{self, Usage};
use crate::table::{self, Expect, folded};
use crate::tools::series::reclaim_file;
use crate::warnings;

/// Columns that say which row this is, and would give its group away if taken for features.
/// So would the number of corrections, if one group was reviewed more.
const IDENTIFIERS: [&str; 7] = ["group", "subject", "record", "id", "from", "to", "corrections"];
/// Names of a group that is not the positive one.
const CONTROLS: [&str; 12] = [
    "control", "controls", "healthy", "normal", "far", "distant", "n", "no", "negative", "false",
    "0", "c",
];
/// The most groups.
const MAX_GROUPS: usize = 12;

/// The table, and which of its columns are features.
#[derive(Clone, Debug, clap::Args)]
pub struct TableFlags {
    /// A table with a `group` column, an optional `subject` column, and features; `-` is standard input
    table: Option<PathBuf>,
    /// The features [default: every numeric column but id, record, from and to]
    #[arg(short = 'k', long = "column", value_name = "COLUMN", num_args = 1.., value_delimiter = ',')]
    columns: Vec<String>,
    /// Columns to leave out
    #[arg(long, value_name = "COLUMN", num_args = 1.., value_delimiter = ',')]
    exclude: Vec<String>,
    /// With two groups, the one that counts as positive [default: the second, unless it is named like a control]
    #[arg(long, value_name = "GROUP")]
    positive: Option<String>,
}

/// A column as it is read: its numbers, and the cells that were none.
#[derive(Default)]
struct Read {
    values: Vec<f64>,
    texts: usize,
    first_text: Option<Error>,
}

impl TableFlags {
    /// Reads the table.
    pub fn read(mut self) -> Result<Dataset> {
        let Some(path) =
            self.table.or_else(|| reclaim_file([&mut self.columns, &mut self.exclude]))
        else {
            bail!(Usage("name a table, or - for standard input".into()));
        };
        let mut table = table::open(&path, Expect::Table(&["group"]))?;
        let (group, subject) = (table.column("group")?, table.find("subject")?);
        let (name, names) = (table.name().to_owned(), table.columns().to_vec());
        let numbers = |names: &[String]| {
            names.iter().map(|name| table.column(name)).collect::<Result<Vec<_>, _>>()
        };
        let (asked, excluded) = (numbers(&self.columns)?, numbers(&self.exclude)?);
        // A first column without a name holds the row numbers that R and pandas write.
        let is_feature = |&k: &usize| {
            let name = folded(&names[k]);
            !IDENTIFIERS.contains(&name.as_str())
                && name != warnings::COLUMN
                && (k, &*names[k]) != (0, "1")
        };
        let mut columns = if asked.is_empty() {
            (0..names.len()).filter(is_feature).collect()
        } else {
            asked.clone()
        };
        columns.retain(|column| !excluded.contains(column));
        columns.iter().try_for_each(|&column| table.find(&names[column]).map(drop))?;

        let (mut rows, mut read): (_, Vec<Read>) =
            (Rows::default(), columns.iter().map(|_| Read::default()).collect());
        while let Some(row) = table.next_row()? {
            if row.is_missing(group) {
                return Err(row.cell_error(group, "the cell is empty").into());
            }
            let subject =
                subject.filter(|&column| !row.is_missing(column)).map(|column| row.text(column));
            rows.push(row.text(group), subject, format!("{name}, line {}", row.line()));
            for (&column, read) in columns.iter().zip(&mut read) {
                let value = row.number(column).unwrap_or_else(|error| {
                    // A number of doubtful spelling is no text.
                    read.texts += usize::from(
                        row.text(column).contains(|c: char| !"0123456789.,-".contains(c)),
                    );
                    read.first_text.get_or_insert(error.into());
                    f64::NAN
                });
                read.values.push(value);
            }
        }
        let mut data = rows.dataset(&name, self.positive.as_deref())?;
        let mut skipped = Vec::new();
        for (&column, Read { values, texts, first_text }) in columns.iter().zip(read) {
            match first_text {
                None => data.push(&names[column], values),
                Some(_) if asked.is_empty() && texts > present(&values).count() => {
                    skipped.push(&*names[column])
                }
                Some(error) => return Err(error),
            }
        }
        // `atria` always names the lead.
        skipped.retain(|&name| name != "lead");
        if !skipped.is_empty() {
            cli::warn(format_args!("{name}: columns of text are left out: {}", skipped.join(", ")));
        }
        if data.columns.is_empty() {
            bail!("{name} has no numeric feature. For a cohort file, run atria --cohort first");
        }
        Ok(data)
    }
}

/// The group and subject of each row.
#[derive(Default)]
pub(super) struct Rows {
    groups: Labels,
    subjects: Labels,
    rows: Vec<(usize, usize, String)>,
}

impl Rows {
    /// Adds the row at `place`. Without a subject, it is one of its own.
    pub fn push(&mut self, group: &str, subject: Option<&str>, place: String) {
        let subject = self.subjects.number(subject.unwrap_or(&place));
        self.rows.push((self.groups.number(group), subject, place));
    }

    /// A dataset of these rows, if they make a study: two groups or more, of two subjects or more.
    pub fn dataset(mut self, name: &str, positive: Option<&str>) -> Result<Dataset> {
        let groups = &mut self.groups.names;
        match (&groups[..], self.rows.first()) {
            (_, None) => bail!("{name} has no rows"),
            ([only], Some((.., place))) => bail!(
                "{place}: this row and all after it are in one group, {only}. A study needs two"
            ),
            _ if groups.len() > MAX_GROUPS => {
                bail!("{name} has {} groups; the limit is {MAX_GROUPS}", groups.len())
            }
            _ => {}
        }
        for (number, group) in groups.iter().enumerate() {
            let mut own = self.rows.iter().filter(|row| row.0 == number);
            if let Some((.., place)) = own.next().filter(|first| own.all(|row| row.1 == first.1)) {
                bail!("{place}: the group {group} has only one subject. Is its name mistyped?");
            }
        }
        let is_control = |group: &String| CONTROLS.contains(&group.to_lowercase().as_str());
        let swap = match (positive, &groups[..]) {
            (Some(positive), [first, _]) if folded(first) == folded(positive) => true,
            (Some(positive), [_, second]) if folded(second) == folded(positive) => false,
            (Some(_), _) => bail!(Usage(format!(
                "--positive names one of two groups; {name} has: {}",
                groups.join(", ")
            ))),
            (None, [first, second]) => is_control(second) && !is_control(first),
            (None, _) => false,
        };
        if swap {
            groups.swap(0, 1);
        }
        let rows =
            self.rows.iter().map(|&(group, subject, _)| (group ^ usize::from(swap), subject));
        Ok(Dataset::new(self.groups.names, rows))
    }
}
