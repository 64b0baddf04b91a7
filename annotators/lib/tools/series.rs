//! `ctm` and `ptrend`: the variability of a table's columns.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use atria_analysis::internal::Radius;
use atria_plugins::measure::ctm::{self, PAPER_RADII, Plot};
use atria_plugins::measure::pwave::Feature;
use atria_plugins::measure::series::{present, sd};
use atria_plugins::measure::trend;

use super::lists;
use crate::cli::{self, Usage};
use crate::table::{self, Expect, Output};

/// The columns of a table to read.
#[derive(Clone, Debug, clap::Args)]
pub struct Columns {
    /// A table, or a plain list of numbers [default: standard input]
    pub file: Option<PathBuf>,
    /// Columns, by name or by number from 1 [default: the only column, or else the series that the papers use]
    #[arg(short = 'k', long = "column", value_name = "COLUMN", num_args = 1.., value_delimiter = ',')]
    pub names: Vec<String>,
}

/// The lags and radii of CTM.
#[derive(Clone, Debug, clap::Args)]
pub struct Circles {
    /// Lags, in beats: a list or a range such as 1..10
    #[arg(short = 'm', long = "lag", value_name = "LAGS", num_args = 1.., default_value = "1")]
    pub lags: Vec<String>,
    /// Radii in the series' own unit: a list, or a range such as 10..200 or 10..200:5
    #[arg(long, value_name = "R", num_args = 1.., conflicts_with = "radius_sd")]
    pub radius: Vec<String>,
    /// Radii in SDs of the series: a list or a range
    #[arg(long, value_name = "K", num_args = 1..)]
    pub radius_sd: Vec<String>,
}

impl Circles {
    /// The radii given, if any.
    pub fn radii(&self) -> Result<Vec<Radius>, Usage> {
        let fixed = lists::numbers("--radius", &self.radius)?.into_iter().map(Radius::Fixed);
        Ok(fixed
            .chain(lists::numbers("--radius-sd", &self.radius_sd)?.into_iter().map(Radius::Sds))
            .collect())
    }

    /// The lists, for [`reclaim_file`].
    pub fn lists(&mut self) -> [&mut Vec<String>; 3] {
        [&mut self.lags, &mut self.radius, &mut self.radius_sd]
    }
}

/// The feature that a user calls `name`; the papers' PP is from peak to peak.
pub fn feature_named(name: &str) -> Option<Feature> {
    Feature::named(if name.eq_ignore_ascii_case("PP") { "PP_k" } else { name })
}

/// Takes back the file that a list took for its last value, as in `-k P_dur table.tsv`.
pub fn reclaim_file<'a>(lists: impl IntoIterator<Item = &'a mut Vec<String>>) -> Option<PathBuf> {
    let is_file = |word: &mut String| {
        let table = [".tsv", ".csv", ".txt"].iter().any(|end| word.ends_with(end));
        word == "-" || table || Path::new(word).exists() && word.parse::<f64>().is_err()
    };
    lists
        .into_iter()
        .filter(|list| list.len() > 1)
        .find_map(|list| list.pop_if(is_file))
        .map(PathBuf::from)
}

impl Columns {
    /// The name and values of each column asked for, or else of those among `usual`.
    fn read(mut self, usual: &[Feature]) -> Result<Vec<(String, Vec<f64>)>> {
        let file = self.file.or_else(|| reclaim_file([&mut self.names])).unwrap_or("-".into());
        let usual: Vec<&str> = usual.iter().map(|feature| feature.name()).collect();
        let asked: Vec<&str> = self.names.iter().map(String::as_str).collect();
        let mut table =
            table::open(&file, Expect::Table(if asked.is_empty() { &usual } else { &asked }))?;
        let find = |name: &&str| match feature_named(name)
            .filter(|_| matches!(table.find(name), Ok(None)))
        {
            Some(feature) => table.column(feature.name()),
            None => table.column(name),
        };
        let mut columns: Vec<usize> = asked.iter().map(find).collect::<Result<_, _>>()?;
        if asked.is_empty() {
            columns = usual
                .iter()
                .filter_map(|name| table.find(name).transpose())
                .collect::<Result<_, _>>()?;
        }
        let width = table.columns().len();
        let choose = Usage(format!(
            "choose columns of {} with -k. They are: {}",
            table.name(),
            table.columns().join(", ")
        ));
        // Bare numbers may also stand in one line.
        let in_line = columns.is_empty() && width > 1;
        if width == 0 {
            bail!("{} is empty", table.name());
        } else if in_line && table.has_header() {
            bail!(choose);
        } else if columns.is_empty() {
            columns = (0..width).collect();
        }
        let mut series: Vec<_> =
            columns.iter().map(|&k| (table.columns()[k].clone(), Vec::new())).collect();
        while let Some(row) = table.next_row()? {
            if in_line && !series[0].1.is_empty() {
                bail!(choose);
            }
            for (&column, (_, values)) in columns.iter().zip(&mut series) {
                values.push(row.number(column)?);
            }
        }
        if in_line {
            series =
                vec![("1".to_owned(), series.into_iter().flat_map(|(_, value)| value).collect())];
        }
        Ok(series)
    }
}

/// Prints CTM for each column, lag and radius; with `points`, the difference plots instead.
pub fn ctm(mut columns: Columns, mut circles: Circles, points: bool, output: Output) -> Result<()> {
    columns.file = columns.file.or_else(|| reclaim_file(circles.lists()));
    let (lags, given) = (lists::lags(&circles.lags)?, circles.radii()?);
    let series = columns.read(&PAPER_RADII.map(|(feature, _)| feature))?;
    if points {
        return print_points(&series, &lags, output);
    }
    let mut table = output.table(&["series", "lag", "radius", "n", "ctm"]);
    for (name, values) in &series {
        let radii = match feature_named(name).and_then(Radius::of_paper) {
            _ if !given.is_empty() => given.clone(),
            Some(radius) => vec![radius],
            None => bail!(Usage(format!(
                "the papers give no radius for the series {name}. Give one with --radius or --radius-sd"
            ))),
        };
        let sd = sd(values);
        if radii.iter().any(|radius| radius.for_sd(sd) == 0.0) {
            cli::warn(format_args!("{name} is constant, so no radius can be made from its SD"));
        }
        let mut pointless = None;
        for &lag in &lags {
            let plot = Plot::new(values, lag);
            pointless = pointless.or((plot.points() == 0).then_some(lag));
            for radius in radii.iter().map(|radius| radius.for_sd(sd)) {
                table.text(name).integer(lag).number(if radius > 0.0 { radius } else { f64::NAN });
                table.integer(plot.points()).number(plot.ctm(radius)).end_row()?;
            }
        }
        if let Some(lag) = pointless {
            let (needed, count) = (lag.saturating_add(2), present(values).count());
            cli::warn(format_args!(
                "CTM at lag {lag} needs {needed} values in a row; {name} has {count} in all"
            ));
        }
    }
    Ok(table.finish()?)
}

fn print_points(series: &[(String, Vec<f64>)], lags: &[usize], output: Output) -> Result<()> {
    let mut table = output.table(&["series", "lag", "row", "x", "y"]);
    for (name, values) in series {
        for &lag in lags {
            for (index, [x, y]) in ctm::points(values, lag) {
                table.text(name).integer(lag).integer(index + 1).number(x).number(y).end_row()?;
            }
        }
    }
    Ok(table.finish()?)
}

/// Prints the slope α of each column.
pub fn ptrend(columns: Columns, output: Output) -> Result<()> {
    let mut table = output.table(&["series", "blocks", "slope"]);
    for (name, values) in columns.read(Feature::ALL)? {
        let spreads = trend::spreads(&values);
        if spreads.len() < 2 {
            let count = present(&values).count();
            cli::warn(format_args!(
                "a slope needs {} values; {name} has {count}",
                2 * trend::BLOCK
            ));
        }
        table.text(&name).integer(spreads.len()).number(trend::slope(&spreads)).end_row()?;
    }
    Ok(table.finish()?)
}
