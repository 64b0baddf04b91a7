//! Serves the networks' inputs to the scripts in `fit/`, so that fitting sees what the tools see.
//!
//! Each argument is a folder of weights to use in place of the shipped ones. A request on standard
//! input is a line `NETWORK RATE LEADS SAMPLES BEATS LEAD`, then the leads as `f32` µV and the beat
//! times as `f64` s. The answer is a line `ROWS VALUES`, then the rows' times and their values.
//! The network `beats` answers with the detected beats.

use std::io::{BufRead, Read, Write, stdin, stdout};
use std::path::Path;

use atria_plugins::{BeatTime, Conditioned, MemoryEcg, Networks, ReadError, fitting, qrs};

fn read<T, const N: usize>(count: usize, decode: fn([u8; N]) -> T) -> Result<Vec<T>, ReadError> {
    let mut bytes = vec![0; count * N];
    stdin().read_exact(&mut bytes)?;
    Ok(bytes.as_chunks().0.iter().map(|word| decode(*word)).collect())
}

fn answer(request: &str, networks: &Networks) -> Result<fitting::Rows, ReadError> {
    let words: Vec<&str> = request.split_whitespace().collect();
    let [network, rate, leads, samples, beats, lead] = words[..] else {
        return Err(format!("bad request: {request}").into());
    };
    let leads = (0..leads.parse()?).map(|_: usize| read(samples.parse()?, f32::from_le_bytes));
    let ecg = MemoryEcg::new(rate.parse()?, leads.collect::<Result<_, _>>()?);
    let ecg = Conditioned::new(&ecg)?;
    let beats: Vec<BeatTime> = read(beats.parse()?, |word| BeatTime::at(f64::from_le_bytes(word)))?;
    if network == "beats" {
        let times = qrs::find(&ecg, networks)?.beats.iter().map(|beat| beat.time).collect();
        return Ok(fitting::Rows { times, values: Vec::new() });
    }
    fitting::rows(network, networks, &ecg, &beats, lead.parse()?)
}

fn main() -> Result<(), ReadError> {
    let mut networks = Networks::shipped()?;
    for folder in std::env::args().skip(1) {
        for network in Networks::NAMES {
            let path = Path::new(&folder).join(format!("{network}.bin"));
            if path.exists() {
                let outcome = networks.replace(network, &std::fs::read(&path)?);
                outcome.map_err(|error| format!("{}: {error}", path.display()))?;
            }
        }
    }
    let mut request = String::new();
    while stdin().lock().read_line(&mut request)? > 0 {
        let rows = answer(&std::mem::take(&mut request), &networks)?;
        let mut bytes = format!("{} {}\n", rows.times.len(), rows.values.len()).into_bytes();
        bytes.extend(rows.times.iter().flat_map(|time| time.to_le_bytes()));
        bytes.extend(rows.values.iter().flat_map(|value| value.to_le_bytes()));
        stdout().write_all(&bytes)?;
        stdout().flush()?;
    }
    Ok(())
}
