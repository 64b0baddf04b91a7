//! The report of a study.

use atria_analysis::columns;
use atria_analysis::internal::{CtmColumn, Radius};
use atria_plugins::measure::series::present;
use atria_plugins::study::{self, Column, Comparison, Dataset, Model, Validation};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::{html, roc};

/// What an axis says of a count, a share or a ratio.
const NO_UNIT: &str = "no unit";
/// The features of lowest p that get a box plot, beside those that a model uses.
const BOXES: usize = 12;
/// A feature counts as significant if its p, after Holm's correction, is below this customary level.
const SIGNIFICANCE: f64 = 0.05;

/// A classifier, validated and then fitted on all rows.
pub struct Fitted {
    /// Its kind.
    pub name: String,
    /// The rule from all rows.
    pub model: Model,
    /// Its predictions for rows that it had not seen.
    pub validation: Validation,
}

/// What the report of a study shows.
pub struct Study<'a> {
    /// The command that made it.
    pub command: &'a str,
    /// The groups and their features.
    pub data: &'a Dataset,
    /// The classifiers that were fitted to them, if any.
    pub models: &'a [Fitted],
    /// A warning to put above the findings.
    pub caution: Option<&'a str>,
}

/// The page that shows how the groups differ, and how well the models tell them apart.
pub fn study_page(Study { command, data, models, caution }: Study) -> String {
    let tests: Vec<Comparison> =
        data.columns.par_iter().map(|column| study::compare(data, &column.values)).collect();
    let p: Vec<f64> = tests.iter().map(|it| it.overall.map_or(f64::NAN, |it| it.p)).collect();
    let by_p = |&a: &usize, &b: &usize| p[a].total_cmp(&p[b]);

    // A measure is one column, or the same CTM at many radii.
    let ctm = |k: usize| CtmColumn::named(&data.columns[k].name);
    let series = |k: usize| ctm(k).map(|column| (column.feature, column.lag));
    let numbers = Vec::from_iter(0..data.columns.len());
    let measures = numbers.chunk_by(|&a, &b| series(a).is_some() && series(a) == series(b));
    let best = |run: &[usize]| run.iter().copied().filter(|&k| !p[k].is_nan()).min_by(by_p);
    let mut ranked: Vec<usize> = measures.clone().filter_map(best).collect();
    ranked.sort_by(by_p);
    let used: Vec<&str> = models.iter().flat_map(|fitted| fitted.model.features()).collect();
    let mut shown: Vec<usize> = ranked.iter().copied().take(BOXES).collect();
    for (k, column) in data.columns.iter().enumerate() {
        shown.extend(Some(k).filter(|k| used.contains(&&*column.name) && !shown.contains(k)));
    }

    let search = |run: &[usize]| {
        let CtmColumn { feature, lag, radius } = ctm(run[0]).filter(|_| run.len() > 1)?;
        let unit = if matches!(radius, Radius::Sds(_)) { "SD" } else { feature.unit() };
        let point = |&k: &usize| Some([ctm(k)?.radius.for_sd(1.0), p[k]]);
        let points: Vec<_> = run.iter().filter_map(point).collect();
        Some(json!({ "feature": feature.name(), "lag": lag, "unit": unit, "points": points }))
    };
    let holm = study::holm(&p);
    let feature = |&k: &usize| {
        let (Column { name, values, .. }, test) = (&data.columns[k], tests[k].overall);
        json!({
            "name": name,
            "unit": unit(name),
            "values": values,
            "test": test.map(|outcome| outcome.test.name()),
            "p": p[k],
            "holm": holm[k],
            "roc": (data.groups.len() == 2).then(|| separation(data, values)),
        })
    };
    let page = json!({
        "command": command,
        "caution": caution,
        "groups": data.groups,
        "group": data.group,
        "subject": data.subject,
        "tested": present(&p).count(),
        "significant": holm.iter().filter(|&&p| p < SIGNIFICANCE).count(),
        "features": shown.iter().map(feature).collect::<Vec<_>>(),
        "searches": measures.filter_map(search).collect::<Vec<_>>(),
        "models": models.iter().map(|fitted| model(data, fitted)).collect::<Vec<_>>(),
    });
    html::page(&data.groups.join(", "), html::STUDY, page)
}

/// The unit of the column `name`, if it is one of `atria`.
fn unit(name: &str) -> Option<String> {
    if CtmColumn::named(name).is_some() {
        return Some(NO_UNIT.to_owned());
    }
    let unit = columns::Column::named(name)?.unit();
    Some(if unit.is_empty() { NO_UNIT.to_owned() } else { unit.into_owned() })
}

/// The ROC curve of one feature, turned so that its area is at least a half.
fn separation(data: &Dataset, values: &[f64]) -> Value {
    let scores = |sign: f64| {
        [1, 0].map(|group| {
            let rows = values.iter().zip(&data.group).filter(|(x, g)| **g == group && !x.is_nan());
            rows.map(|(value, _)| sign * value).collect::<Vec<_>>()
        })
    };
    let [high, low] = scores(1.0);
    let area = study::auc(&high, &low);
    let sign = if area < 0.5 { -1.0 } else { 1.0 };
    json!({ "auc": area.max(1.0 - area), "higher": sign > 0.0, "curve": roc::curve(&[scores(sign)]) })
}

fn model(data: &Dataset, Fitted { name, model, validation }: &Fitted) -> Value {
    let (result, confusion) = (validation.performance(data), validation.confusion(data));
    let positives = usize::from(data.groups.len() == 2)..data.groups.len();
    let curve = |group| json!({ "group": group, "curve": roc::held_out(data, validation, group) });
    json!({
        "name": name,
        "accuracy": result.accuracy,
        "accuracy_interval": result.accuracy_interval,
        "sensitivity": result.sensitivity,
        "specificity": result.specificity,
        "auc": result.auc,
        "auc_interval": result.auc_interval,
        "confusion": confusion.rows,
        "group_accuracies": confusion.accuracies,
        "repeats": validation.repeats.len(),
        "folds": validation.repeats.first().map(Vec::len),
        "curves": positives.map(curve).collect::<Vec<_>>(),
        "text": model.to_string(),
        "model": model,
    })
}
