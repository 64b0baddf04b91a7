//! What the targets that open whole records share.

use std::sync::LazyLock;

use wfdb_io::{Record, SearchPath};

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

/// Writes `files`, opens the first as a record, and reads from its start, middle and end.
pub fn exercise(files: &[(&str, &[u8])]) {
    for (name, bytes) in files {
        std::fs::write(FOLDER.path().join(name), bytes).unwrap();
    }
    let name = FOLDER.path().join(files[0].0).display().to_string();
    let Ok(record) = Record::open_in(&SearchPath::default(), &name) else { return };
    let clock = record.clock();
    let _ = (clock.time_of_day(i64::MAX), clock.parse("e"), clock.parse("c9"), record.extended());
    let Ok(frames) = record.frames() else { return };
    let mut reader = record.reader(&Vec::from_iter(0..record.signals().len())).unwrap();
    for start in [frames / 2, 0, frames.saturating_sub(2)] {
        let mut block = Vec::new();
        if let Ok(count) = reader.read(start..start + 3, &mut block) {
            for (samples, signal) in block.iter().zip(record.signals()) {
                assert_eq!(samples.len(), count as usize * signal.samples_per_frame);
            }
        }
        let _ = reader.read_digital(start..start + 1, &mut Vec::new());
    }
    let _ = record.verify();
}
