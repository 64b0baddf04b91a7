//! Puts figures, style and scripts together in one file.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::measures::write_whole;

macro_rules! files {
    ($($name:literal),*) => { concat!($(include_str!(concat!("page/", $name))),*) };
}

const STYLE: &str = files!("page.css", "plot.css");
const SHARED: &str = files!("data.js", "dom.js", "plot.js");
/// The scripts of a record's report.
pub(super) const RECORD: &str = files!(
    "beats.js",
    "findings.js",
    "strip.js",
    "viewer.js",
    "rhythm.js",
    "waves.js",
    "record.js"
);
/// The scripts of a study's report.
pub(super) const STUDY: &str = files!("groups.js", "models.js", "study.js");

/// Whether `path` is named as a web page. Nothing else is written, so a slip cannot replace a record.
pub fn is_page(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default();
    ending.eq_ignore_ascii_case("html") || ending.eq_ignore_ascii_case("htm")
}

/// Writes the page on which `scripts` draw `data`.
pub(super) fn write(path: &Path, title: &str, scripts: &str, mut data: Value) -> Result<()> {
    data["version"] = env!("CARGO_PKG_VERSION").into();
    // Without `<`, no text in the data can end its element.
    let data = data.to_string().replace('<', "\\u003c");
    let title = title.replace('&', "&amp;").replace('<', "&lt;");
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot make the folder {}", folder.display()))?;
    }
    write_whole(path, |file| {
        write!(
            file,
            include_str!("page/page.html"),
            title = title,
            style = STYLE,
            data = data,
            shared = SHARED,
            scripts = scripts
        )
    })
}
