//! Models as files, and their use on new records.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, bail};
use atria_plugins::measure::pwave::Series;
use atria_plugins::study::Model;
use serde_json::{Value, json};

use crate::measures::batch::Cells;
use crate::measures::row::{self, CtmColumn};
use crate::measures::write_whole;
use crate::table::Cell;

const FORMAT: &str = "atria-model";
/// Raised when older programs could misread a file.
const VERSION: u64 = 1;

/// Writes `model`, with what was measured of it in `validation`.
pub fn save(path: &Path, model: &Model, validation: Value) -> Result<()> {
    let file =
        json!({ "format": FORMAT, "version": VERSION, "model": model, "validation": validation });
    write_whole(path, |out| writeln!(out, "{file:#}"))
}

/// Reads a model.
pub fn load(path: &Path) -> Result<Model> {
    let name = path.display();
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {name}"))?;
    let not_a_model = || format!("{name} is not a model saved by pafstudy classify --save");
    let mut file: Value =
        serde_json::from_str(&encoding_rs::UTF_8.decode(&bytes).0).with_context(not_a_model)?;
    if file["format"] != FORMAT {
        bail!(not_a_model());
    } else if file["version"] != VERSION {
        bail!(
            "{name} has version {}, and this atria reads version {VERSION}. Update atria",
            file["version"]
        );
    }
    let model: Model = serde_json::from_value(file["model"].take())
        .with_context(|| format!("{name} is damaged"))?;
    if !model.is_sound() {
        bail!("{name} is damaged: its rule does not fit its groups. Save the model again");
    }
    Ok(model)
}

/// `model_group` and `model_score` for a row. Of two groups the score is always the positive one's,
/// and of more, that of the group chosen. Both are missing if a feature that the rule needs is.
pub fn apply(model: &Model, cells: &Cells, series: Series) -> Result<Cells> {
    let has = |name: &str| cells.iter().any(|(own, _)| own.eq_ignore_ascii_case(name));
    if let Some(name) =
        model.features().iter().find(|name| !has(name) && CtmColumn::named(name).is_none())
    {
        bail!("the model uses {name}, which is a column of neither atria nor the cohort file");
    }
    let value = |name: &str| {
        CtmColumn::named(name).map_or_else(|| row::value(cells, name), |ctm| ctm.of(series))
    };
    let (group, score) = model.predict(value).map_or((Cell::Missing, Cell::Missing), |said| {
        let scored = if said.scores.len() == 2 { 1 } else { said.group };
        (model.groups()[said.group].as_str().into(), said.scores[scored].into())
    });
    Ok(vec![("model_group".to_owned(), group), ("model_score".to_owned(), score)])
}
