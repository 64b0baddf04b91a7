//! `pafstudy classify`: how well a model tells the groups apart.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use atria_plugins::measure::series::sd;
use atria_plugins::study::{Classifier, Dataset, Folds, Model, Recipe, Validation, cross_validate};
use atria_report::Fitted;
use clap::ValueEnum;

use super::saved;
use crate::batch::{self, Cells};
use crate::cli::{self, Usage};
use crate::table::{Cell, Output};

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Kind {
    /// The best single feature, cut where the ROC curve is most accurate
    Threshold,
    /// A tree split by the Gini index
    Tree,
    /// Stepwise linear discriminant analysis
    Sda,
}

/// The models, and how to validate them.
#[derive(Clone, Debug, clap::Args)]
pub struct ClassifyFlags {
    /// The models, separated by commas
    #[arg(
        long,
        value_enum,
        value_delimiter = ',',
        ignore_case = true,
        default_value = "threshold,tree,sda"
    )]
    model: Vec<Kind>,
    /// First reduce the features by correlation-based feature selection, within each fold
    #[arg(long)]
    cfs: bool,
    /// The number of folds, or `loo` to leave out one subject at a time
    #[arg(long, value_name = "K|loo", default_value = "5")]
    folds: String,
    /// How many times the cross-validation is repeated with new folds
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    repeats: u16,
    /// The same seed gives the same folds
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// A tree does not split a node with under this percentage of the rows
    #[arg(long, value_name = "PERCENT", default_value_t = 20, value_parser = clap::value_parser!(u8).range(0..=100))]
    min_split: u8,
    /// The largest depth of a tree
    #[arg(long, default_value_t = 30, value_parser = clap::value_parser!(u8).range(1..=30))]
    max_depth: u8,
    /// Choose among the radii of `radius --table` on all rows, as the papers did. This makes the result too optimistic
    #[arg(long)]
    flatter_radius_on_all_data: bool,
    /// Save the model, fitted on all rows, for `atria --model`
    #[arg(long, value_name = "FILE.json")]
    save: Option<PathBuf>,
}

impl ClassifyFlags {
    fn folds(&self) -> Result<Folds, Usage> {
        match self.folds.parse() {
            Ok(folds @ 2..) => {
                Ok(Folds::Stratified { folds, repeats: self.repeats.into(), seed: self.seed })
            }
            _ if self.folds.eq_ignore_ascii_case("loo") => Ok(Folds::LeaveOneOut),
            _ => Err(Usage(format!("--folds takes a number from 2, or loo, not {}", self.folds))),
        }
    }

    fn recipe(&self, kind: Kind) -> Recipe {
        let mut recipe = Recipe::new(match kind {
            Kind::Threshold => Classifier::Threshold,
            Kind::Tree => Classifier::Tree,
            Kind::Sda => Classifier::StepwiseDiscriminant,
        });
        recipe.select_by_correlation = self.cfs;
        (recipe.least_split, recipe.max_depth) =
            (f64::from(self.min_split) / 100.0, self.max_depth.into());
        recipe
    }
}

/// Prints a row a model, and each fitted rule on standard error. Writes a report at `page`.
pub fn classify(
    mut data: Dataset,
    flags: &ClassifyFlags,
    page: Option<&Path>,
    output: Output,
) -> Result<()> {
    let folds = flags.folds()?;
    if flags.save.is_some() && flags.model.len() > 1 {
        bail!(Usage("--save takes one --model".into()));
    } else if !data.columns.iter().any(|column| sd(&column.values) > 0.0) {
        bail!("every feature is constant or missing, so there is nothing to classify by");
    }
    let caution = "the radii were chosen on all rows, including the held-out ones, so these figures are too optimistic";
    let caution = flags.flatter_radius_on_all_data.then_some(caution);
    if let Some(caution) = caution {
        cli::warn(caution);
        data = data.with_best_settings();
    }
    let (mut table, mut fitted) = (None, Vec::new());
    for &kind in &flags.model {
        let (recipe, name) = (flags.recipe(kind), format!("{kind:?}").to_lowercase());
        let model = Model::fit(&data, recipe);
        let validation = cross_validate(&data, recipe, folds);
        let cells =
            [cells(&name, &data, &validation, &model), group_cells(&data, &validation)].concat();
        cli::say(format_args!(
            "the {name} rule, fitted on all {} rows:\n{model}",
            data.group.len()
        ));
        if let Some(path) = &flags.save {
            let figures = cells.iter().filter(|(_, cell)| cell.value().is_finite());
            saved::save(path, &model, figures.map(|(name, cell)| (name, cell.value())).collect())?;
        }
        let (names, cells): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
        table.get_or_insert_with(|| output.table(&names)).row(&cells)?;
        fitted.push(Fitted { name, model, validation });
    }
    super::report(page, &data, &fitted, caution)?;
    Ok(table.map_or(Ok(()), |table| table.finish())?)
}

fn cells(name: &str, data: &Dataset, validation: &Validation, model: &Model) -> Cells {
    let (held_out, fitted) =
        (validation.performance(data), Validation::apparent(model, data).performance(data));
    let rule = model.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
    let cells = [
        ("model", name.into()),
        ("accuracy", held_out.accuracy.into()),
        ("accuracy_sd", held_out.accuracy_sd.into()),
        ("sensitivity", held_out.sensitivity.into()),
        ("specificity", held_out.specificity.into()),
        ("auc", held_out.auc.into()),
        ("accuracy_low", held_out.accuracy_interval[0].into()),
        ("accuracy_high", held_out.accuracy_interval[1].into()),
        ("auc_low", held_out.auc_interval[0].into()),
        ("auc_high", held_out.auc_interval[1].into()),
        ("accuracy_fit", fitted.accuracy.into()),
        ("auc_fit", fitted.auc.into()),
        ("rows", data.group.len().into()),
        ("subjects", data.subject.iter().collect::<BTreeSet<_>>().len().into()),
        (
            "positive",
            if let [_, positive] = &data.groups[..] {
                positive.as_str().into()
            } else {
                Cell::Missing
            },
        ),
        ("rule", rule.as_str().into()),
    ];
    cells.map(|(name, cell)| (name.to_owned(), cell)).into()
}

/// Each group's accuracy on held-out rows, and then the confusion matrix, row by row.
fn group_cells(data: &Dataset, validation: &Validation) -> Cells {
    let (groups, confusion) = (&data.groups, validation.confusion(data));
    let accuracies = groups.iter().map(|own| format!("accuracy_of_{own}"));
    let counts =
        groups.iter().flat_map(|own| groups.iter().map(move |said| format!("n_{own}_as_{said}")));
    let values = confusion.accuracies.into_iter().chain(confusion.rows.concat());
    batch::numbers(accuracies.chain(counts).zip(values))
}
