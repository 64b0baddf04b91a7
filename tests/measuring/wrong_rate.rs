//! Samples that are given with twice or half their true rate.

use atria_analysis::{Analysis, Options, Recording};
use rayon::prelude::*;
use wfdb_io::Record;

use crate::common::{database, repository};

/// Whether the first minute of two leads of `record` is doubted, at half, once and twice its rate.
fn is_doubted(record: &Record) -> [bool; 3] {
    let signals = Vec::from_iter(0..record.signals().len().min(2));
    let mut leads: Vec<Vec<f32>> = Vec::new();
    let minute = 0..(60.0 * record.frame_rate()) as u64;
    record.reader(&signals).unwrap().read(minute, &mut leads).unwrap();
    leads.iter_mut().flatten().for_each(|millivolts| *millivolts *= 1000.0);
    [0.5, 1.0, 2.0].map(|factor| {
        let named = leads.iter().map(|lead| ("ECG", lead.clone()));
        let recording = Recording::from_samples("x", factor * record.frame_rate(), named);
        let analysis = Analysis::of(&recording, Options::default()).unwrap();
        let warnings = [analysis.warnings(), analysis.summary().unwrap().warnings()].concat();
        let kinds = ["doubtful_rate", "rate_out_of_range", "too_fast"];
        warnings.iter().any(|warning| kinds.contains(&warning.kind()))
    })
}

#[test]
fn a_simulated_record_is_doubted_at_either_wrong_rate() {
    let record = Record::open(repository().join("fixtures/far").to_str().unwrap()).unwrap();
    assert_eq!(is_doubted(&record), [true, false, true]);
}

#[test]
#[ignore = "needs mitdb, svdb, qtdb, ludb and rdb under ATRIA_DATA"]
fn real_records_are_seldom_doubted_at_their_rate_and_often_at_a_wrong_one() {
    let mut paths = Vec::new();
    for folder in ["mitdb", "svdb", "qtdb", "ludb", "rdb"].map(database) {
        let names = std::fs::read_to_string(folder.join("RECORDS")).unwrap();
        paths.extend(names.split_whitespace().map(|name| folder.join(name)));
    }
    let judge =
        |path: &std::path::PathBuf| is_doubted(&Record::open(path.to_str().unwrap()).unwrap());
    let all: Vec<[bool; 3]> = paths.par_iter().map(judge).collect();
    let [half, own, twice] = [0, 1, 2].map(|k| all.iter().filter(|it| it[k]).count());
    let count = all.len();
    println!("of {count} records: {half} at half their rate, {own} at their own, {twice} at twice");
    assert!(100 * own <= count && 100 * half >= 33 * count && 100 * twice >= 80 * count);
}
