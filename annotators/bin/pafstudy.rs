//! `pafstudy`: the papers' statistics on any cohort or table.

use std::path::PathBuf;

use anyhow::bail;
use atria::cli::Usage;
use atria::tools::pafstudy::check_page;
use atria::tools::pafstudy::classify::{ClassifyFlags, classify};
use atria::tools::pafstudy::compare::compare;
use atria::tools::pafstudy::dataset::TableFlags;
use atria::tools::pafstudy::forecast::{ForecastFlags, forecast};
use atria::tools::pafstudy::radius::{RadiusFlags, radius};
use atria::tools::pafstudy::segments::{SegmentFlags, segments};
use atria::{cli, table};

/// Compare and classify groups of records, and test forecasts of atrial fibrillation (AF)
#[derive(clap::Parser)]
#[command(name = "pafstudy", mut_arg("format", |arg| arg.global(true)), after_help = "\
Examples:
  pafstudy segments -r holters > cohort.tsv
  atria --cohort cohort.tsv > table.tsv
  pafstudy compare table.tsv --report groups.html
  pafstudy classify table.tsv --model tree -k P_ini_ctm P_al_slope --save tree.json
  pafstudy radius cohort.tsv -k P_dur -m 1..10 --radius 10..200")]
struct Args {
    #[command(subcommand)]
    study: Study,
    /// Write a report to open in a browser: box plots, ROC curves and the classifiers
    #[arg(long, value_name = "FILE.html", global = true)]
    report: Option<PathBuf>,
    #[command(flatten)]
    output: table::Output,
}

#[derive(clap::Subcommand)]
enum Study {
    /// Test each feature for a difference between the groups
    ///
    /// Student's t test is used if the values are normally distributed with equal variances, and
    /// otherwise the Mann-Whitney test. The test is paired if the same subjects are in both groups.
    /// Three groups or more get an ANOVA, and tests of each pair with Holm's correction.
    #[command(after_help = "Example:\n  atria --cohort cohort.csv | pafstudy compare -")]
    Compare(TableFlags),
    /// Find the radius at which the central tendency measure (CTM) best separates the groups
    ///
    /// For each feature and lag, this is the radius with the lowest p value. By default, radii from
    /// 0.1 to 10 SDs are tried.
    #[command(after_help = "Example:\n  pafstudy radius cohort.csv --table | pafstudy classify -")]
    Radius(RadiusFlags),
    /// Train classifiers and cross-validate them by subject
    ///
    /// Features and radii are chosen on the training rows of each fold, never on its test rows.
    #[command(after_help = "Example:\n  pafstudy classify table.tsv --model tree --cfs --folds 10")]
    Classify {
        #[command(flatten)]
        table: TableFlags,
        #[command(flatten)]
        flags: ClassifyFlags,
    },
    /// Print a cohort file with the hour before each AF onset (group close) and the hour before that (group far)
    #[command(after_help = "Example:\n  pafstudy segments -r ltafdb -a atr --length 30:00")]
    Segments(SegmentFlags),
    /// Measure how far ahead the risk scores warn of AF onsets, and how often they give false alarms
    ///
    /// Each record counts as one subject, and should last hours. Each score is computed from the
    /// half hour before it.
    #[command(after_help = "Example:\n  pafstudy forecast -r ltafdb -a atr --report forecast.html")]
    Forecast(ForecastFlags),
}

fn main() -> std::process::ExitCode {
    cli::run(|Args { study, report, output }| {
        let page = report.as_deref();
        check_page(page)?;
        match study {
            Study::Compare(table) => compare(&table.read()?, page, output),
            Study::Radius(flags) => radius(flags, page, output),
            Study::Classify { table, flags } => classify(table.read()?, &flags, page, output),
            Study::Segments(_) if page.is_some() => {
                bail!(Usage("--report goes with compare, radius, classify or forecast".into()))
            }
            Study::Forecast(flags) => forecast(&flags, page, output),
            Study::Segments(flags) => segments(&flags, output),
        }
    })
}
