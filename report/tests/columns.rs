//! The scripts read a row by the names of its columns, which no compiler checks.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use std::path::Path;

use atria_analysis::{Analysis, Options, Recording, columns};
use atria_plugins::measure::hrv::BANDS;
use atria_plugins::measure::pca::COMPONENTS;
use atria_report::{Request, record_page};

/// The columns that `atria --model` adds to the row.
const MODEL_COLUMNS: [&str; 2] = ["model_group", "model_score"];

fn scripts() -> String {
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/page");
    let entries = [page.join("review"), page].into_iter().flat_map(|it| it.read_dir().unwrap());
    let files = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    files.map(|file| std::fs::read_to_string(file).unwrap()).collect()
}

fn is_column(name: &str) -> bool {
    columns::all().iter().any(|column| column.name() == name)
}

#[test]
fn every_column_that_a_script_names_is_defined() {
    let scripts = scripts();
    let names = scripts.split("ROW.").skip(1).map(|rest| {
        rest.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap()
    });
    assert!(names.clone().any(|name| name == "AF_burden"));
    let unknown = names.filter(|name| !is_column(name) && !MODEL_COLUMNS.contains(name));
    assert_eq!(Vec::from_iter(unknown), [""; 0]);
}

#[test]
fn every_column_whose_name_a_script_computes_is_defined() {
    let scripts = scripts();
    for (index, _) in scripts.split("ROW[").skip(1).map(|rest| rest.split_once(']').unwrap()) {
        assert!(["name", "`EV${n + 1}`"].contains(&index), "this test must learn of ROW[{index}]");
    }
    assert!(BANDS.iter().all(|band| is_column(band.name)));
    assert!((1..=COMPONENTS).all(|component| is_column(&format!("EV{component}"))));
}

#[test]
fn the_page_of_samples_in_memory_holds_every_column_and_a_safe_title() {
    let recording = Recording::from_samples("a<b", 250.0, [("II", vec![0.0; 5000])]);
    let analysis = Analysis::of(&recording, Options::default()).unwrap();
    let page = record_page(&analysis, &analysis.summary().unwrap(), Request::default()).unwrap();
    assert!(page.contains("<title>a&lt;b ") && page.contains(r#""from":0.0,"to":20.0,"#));
    assert!(columns::all().iter().all(|column| page.contains(&format!("\"{}\":", column.name()))));
}
