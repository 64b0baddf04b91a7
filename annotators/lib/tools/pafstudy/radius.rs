//! `pafstudy radius`: the CTM radius that separates a cohort's groups best.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use atria_analysis::internal::{CtmColumn, Radius};
use atria_analysis::{Feature, Options};
use atria_plugins::measure::ctm::PAPER_RADII;
use atria_plugins::study::{self, Dataset};

use super::compare;
use super::dataset::Rows;
use crate::batch::{self, CorrectionsFlag, Job};
use crate::chain::{LabelFlags, ScaleFlags, SpanFlags, WaveFlags};
use crate::cli::{self, Usage};
use crate::table::{Cell, Output};
use crate::tools::lists;
use crate::tools::series::{Circles, feature_named, reclaim_file};

/// The radii that Martínez et al. searched, in SDs.
const PAPER_GRID: &str = "0.1..10";

/// The cohort, and what to search.
#[derive(Clone, Debug, clap::Args)]
pub struct RadiusFlags {
    /// A table with the columns record and group, and optionally subject, from and to
    cohort: Option<PathBuf>,
    /// Columns of pfeat [default: the seven series of Martínez et al.]
    #[arg(short = 'k', long = "column", value_name = "COLUMN", num_args = 1.., value_delimiter = ',')]
    features: Vec<String>,
    #[command(flatten)]
    circles: Circles,
    #[command(flatten)]
    scale: ScaleFlags,
    #[command(flatten)]
    labels: LabelFlags,
    #[command(flatten)]
    corrections: CorrectionsFlag,
    #[command(flatten)]
    waves: WaveFlags,
    /// Print every radius, not only the best
    #[arg(long)]
    all: bool,
    /// Print each record's CTM at every radius instead, so that `classify` can choose a radius in each fold
    #[arg(long, conflicts_with = "all")]
    table: bool,
}

/// Every feature at every lag and radius, in that order of nesting.
struct Grid {
    features: Vec<Feature>,
    lags: Vec<usize>,
    radii: Vec<Radius>,
}

impl Grid {
    fn new(flags: &RadiusFlags) -> Result<Self, Usage> {
        let feature = |name: &String| {
            let all: Vec<&str> = Feature::ALL.iter().map(|feature| feature.name()).collect();
            feature_named(name)
                .ok_or(Usage(format!("there is no feature {name}. They are: {}", all.join(", "))))
        };
        let mut features: Vec<Feature> =
            flags.features.iter().map(feature).collect::<Result<_, _>>()?;
        if features.is_empty() {
            features = PAPER_RADII.map(|(feature, _)| feature).into();
        }
        let mut radii = flags.circles.radii()?;
        if radii.is_empty() {
            radii =
                lists::numbers("", &[PAPER_GRID.into()])?.into_iter().map(Radius::Sds).collect();
        }
        Ok(Self { features, lags: lists::lags(&flags.circles.lags)?, radii })
    }

    fn columns(&self) -> Vec<CtmColumn> {
        let at_radii =
            |feature, lag| self.radii.iter().map(move |&radius| CtmColumn { feature, lag, radius });
        let at_lags = |&feature| self.lags.iter().flat_map(move |&lag| at_radii(feature, lag));
        self.features.iter().flat_map(at_lags).collect()
    }

    /// One record's CTM in each of the columns.
    fn measure(&self, job: &Job, flags: &RadiusFlags) -> Result<Vec<f64>> {
        let mut options = Options::default();
        (options.dispersion, options.median_beat) = (false, false);
        let analysis = job.open()?.analyse(&flags.labels, &flags.waves, options)?;
        Ok(CtmColumn::values(&self.columns(), analysis.features()))
    }
}

/// Prints the radius of lowest p for each feature and lag, and writes a report at `page`.
pub fn radius(mut flags: RadiusFlags, page: Option<&Path>, output: Output) -> Result<()> {
    if flags.table && page.is_some() {
        bail!(Usage("--table makes no report: give --report to the classify that reads it".into()));
    }
    let lists = flags.circles.lists().into_iter().chain([&mut flags.features]);
    let Some(cohort) = flags.cohort.take().or_else(|| reclaim_file(lists)) else {
        bail!(Usage("name a cohort file".into()));
    };
    let grid = Grid::new(&flags)?;
    let jobs =
        flags.corrections.assign(batch::cohort(&cohort, &SpanFlags::default(), flags.scale)?)?;
    let (mut data, columns) = (groups(&cohort.display().to_string(), &jobs)?, grid.columns());
    if flags.table {
        let named =
            |values| vec![batch::numbers(columns.iter().map(CtmColumn::to_string).zip(values))];
        return batch::print(&jobs, output, |_, job| grid.measure(job, &flags).map(named));
    }
    let mut rows = Vec::new();
    let keep = |_: &Job, row| {
        rows.push(row);
        Ok(())
    };
    batch::run(&jobs, |_, job| grid.measure(job, &flags), keep)?;
    for (k, column) in columns.iter().enumerate() {
        data.push(&column.to_string(), rows.iter().map(|row| row[k]).collect());
    }
    super::report(page, &data, &[], None)?;

    let names = ["feature", "lag", "radius", "unit"].map(String::from).to_vec();
    let mut table = output.table(&[names, compare::columns(&data)].concat());
    for (columns, values) in
        columns.chunks(grid.radii.len()).zip(data.columns.chunks(grid.radii.len()))
    {
        let best = study::most_significant(&data, values);
        let shown = best.unwrap_or(0);
        for k in if flags.all { 0..values.len() } else { shown..shown + 1 } {
            let CtmColumn { feature, lag, radius } = columns[k];
            let unit = if matches!(radius, Radius::Sds(_)) { "SD" } else { feature.unit() };
            let size = if flags.all || best.is_some() { radius.for_sd(1.0) } else { f64::NAN };
            table.text(feature.name()).integer(lag).number(size).text(if unit.is_empty() {
                "1"
            } else {
                unit
            });
            compare::write(&mut table, &study::compare(&data, &values[k].values));
            table.end_row()?;
        }
    }
    if grid.radii.len() > 1 && !flags.all {
        cli::say(format_args!(
            "each p is the lowest of {}, so it overstates the evidence. To validate, use --table with classify",
            grid.radii.len()
        ));
    }
    Ok(table.finish()?)
}

fn groups(name: &str, jobs: &[Job]) -> Result<Dataset> {
    let mut rows = Rows::default();
    for job in jobs {
        let text = |column: &str| match job.passed_on.iter().find(|(name, _)| name == column) {
            Some((_, Cell::Text(text))) => Some(text.as_str()),
            _ => None,
        };
        rows.push(
            text("group").unwrap_or_default(),
            text("subject"),
            job.origin.clone().unwrap_or_default(),
        );
    }
    rows.dataset(name, None)
}
