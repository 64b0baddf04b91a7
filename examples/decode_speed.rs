//! Times the decoding of a whole record by `wfdb-io` and by the `wfdb` crate.
//!
//!     cargo run --release --example decode_speed -- mitdb/201
//!
//! Both open the record and give every sample as a whole number; the results must agree. Prints the
//! best of several runs in seconds for each, then the ratio.

use std::time::Instant;

use anyhow::{Context, Result, ensure};

const RUNS: usize = 15;

fn main() -> Result<()> {
    let name = std::env::args().nth(1).context("give the path of a record in format 212")?;
    let name = name.trim_end_matches(".hea");
    let (ours, samples) = best(|| {
        let mut samples = Vec::new();
        let record = wfdb_io::Record::open(name)?;
        let signals = Vec::from_iter(0..record.signals().len());
        record.reader(&signals)?.read_digital(0..u64::MAX, &mut samples)?;
        ensure!(!samples.is_empty(), "{name} has no signals");
        Ok(samples)
    })?;
    let (theirs, expected) = best(|| {
        let record = wfdb::Record::open(name)?;
        // Its reader of frames is its fastest: that of single signals seeks for each sample.
        let mut reader = record.multi_signal_reader()?;
        let mut columns = vec![Vec::with_capacity(samples[0].len()); samples.len()];
        for _ in 0..samples[0].len() {
            columns.iter_mut().zip(reader.read_frame()?).for_each(|(column, it)| column.push(it));
        }
        Ok(columns)
    })?;
    ensure!(samples == expected, "the two readers disagree");
    println!("wfdb-io\t{ours:.6}\nwfdb\t{theirs:.6}\nratio\t{:.4}", ours / theirs);
    Ok(())
}

/// The shortest time that `run` takes, and its last result.
fn best<T>(mut run: impl FnMut() -> Result<T>) -> Result<(f64, T)> {
    let (mut shortest, mut result) = (f64::INFINITY, run()?);
    for _ in 0..RUNS {
        let start = Instant::now();
        result = run()?;
        shortest = shortest.min(start.elapsed().as_secs_f64());
    }
    Ok((shortest, result))
}
