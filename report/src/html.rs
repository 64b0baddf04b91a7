//! Puts figures, style and scripts together in one file.

use serde_json::Value;

/// The files of `page/` with these names, joined.
macro_rules! files {
    ($($name:literal),*) => { concat!($(include_str!(concat!("page/", $name))),*) };
}

const STYLE: &str = files!("page.css", "plot.css", "holter.css", "review/review.css");
const SHARED: &str = files!("data.js", "dom.js", "plot.js");
/// The scripts of a record's report.
pub(super) const RECORD: &str = files!(
    "beats.js",
    "findings.js",
    "strip.js",
    "review/table.js",
    "review/corrected.js",
    "review/beat.js",
    "viewer.js",
    "holter.js",
    "sheet.js",
    "median.js",
    "rhythm.js",
    "waves.js",
    "review/problems.js",
    "review/edits.js",
    "review/store.js",
    "review/draft.js",
    "review/queue.js",
    "review/families.js",
    "review/list.js",
    "review/stale.js",
    "review/closeup.js",
    "review/hand.js",
    "review/commands.js",
    "review/review.js",
    "record.js"
);
/// The scripts of a study's report.
pub(super) const STUDY: &str = files!("results.js", "groups.js", "models.js", "study.js");
/// The scripts of a forecast's report.
pub(super) const FORECAST: &str = files!("results.js", "forecast.js");

/// The page on which `scripts` draw `data`.
pub(super) fn page(title: &str, scripts: &str, mut data: Value) -> String {
    data["version"] = env!("CARGO_PKG_VERSION").into();
    format!(
        include_str!("page/page.html"),
        title = title.replace('&', "&amp;").replace('<', "&lt;"),
        style = STYLE,
        // Without `<`, no text in the data can end its element.
        data = data.to_string().replace('<', "\\u003c"),
        shared = SHARED,
        scripts = scripts
    )
}
