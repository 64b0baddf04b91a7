//! Small files made byte by byte, and their content read back.

use wfdb_io::annotation::{Annotation, Definitions, Writer};
use wfdb_io::{Format, Header, Record, RecordWriter, SearchPath, Signal};

use crate::common::Shell;

/// The formats that can be written.
pub const WRITTEN: [u32; 10] = [8, 16, 24, 32, 61, 80, 160, 212, 310, 311];

pub fn format_16(samples: &[i16]) -> Vec<u8> {
    samples.iter().flat_map(|sample| sample.to_le_bytes()).collect()
}

/// A folder with `r.hea` and `r.dat`.
pub fn record(header: impl AsRef<[u8]>, samples: impl AsRef<[u8]>) -> Shell {
    let shell = Shell::new();
    shell.write("r.hea", header);
    shell.write("r.dat", samples);
    shell
}

pub fn open(shell: &Shell, name: &str) -> wfdb_io::Result<Record> {
    Record::open_in(&SearchPath::default(), shell.path(name).to_str().unwrap())
}

fn reader(record: &Record) -> wfdb_io::Reader {
    record.reader(&Vec::from_iter(0..record.signals().len())).unwrap()
}

pub fn slice(record: &Record, frames: std::ops::Range<u64>) -> Vec<Vec<i32>> {
    let mut block = Vec::new();
    reader(record).read_digital(frames, &mut block).unwrap();
    block
}

/// Every sample of the record `r`.
pub fn digital(shell: &Shell) -> Vec<Vec<i32>> {
    slice(&open(shell, "r").unwrap(), 0..u64::MAX)
}

/// Every physical value, as text, in which NaN equals itself.
pub fn physical(record: &Record) -> String {
    let mut block = Vec::new();
    reader(record).read(0..u64::MAX, &mut block).unwrap();
    format!("{block:.3?}")
}

/// Writes the record `r`, whose signals have so many samples a frame each.
pub fn write(shell: &Shell, format: u32, each: &[usize], columns: &[Vec<i32>]) {
    let mut header = Header::new(360.0);
    for (index, &each) in each.iter().enumerate() {
        let mut signal =
            Signal::new(&format!("lead {index}"), "uV", 12.5, Format::try_from(format).unwrap());
        (signal.samples_per_frame, signal.baseline) = (each, -7);
        header.signals.push(signal);
    }
    let mut writer = RecordWriter::create(shell.path("r"), header).unwrap();
    for frame in 0..columns[0].len() / each[0] {
        let parts = columns.iter().zip(each).flat_map(|(it, each)| &it[frame * each..][..*each]);
        writer.write_frame(&parts.copied().collect::<Vec<_>>()).unwrap();
    }
    writer.finish().unwrap();
}

pub fn encode(annotations: &[Annotation], definitions: &Definitions) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), "test", definitions).unwrap();
    annotations.iter().for_each(|annotation| writer.write(annotation).unwrap());
    writer.finish().unwrap()
}

#[track_caller]
pub fn assert_says(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in {message:?}");
    }
}
