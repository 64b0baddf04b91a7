//! P waves laid over each other, and their median.

use anyhow::{Error, Result};
use atria_plugins::measure::is_sinus;
use atria_plugins::measure::series::median;
use atria_plugins::{Beat, Ecg, Label, Wave};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::pack;
use crate::chain::Analysis;

/// The most sinus and premature waves shown.
const SINUS: usize = 300;
const PREMATURE: usize = 30;
/// A curve has this many points on each side of the wave's middle, this many ms apart.
const REACH: i32 = 50;
const STEP_MS: f64 = 2.0;

/// Waves spread evenly over the record, each centred on its middle and less the level of its limits.
pub(super) fn p_waves(found: &Analysis) -> Result<Value> {
    let curves = |most: usize, wanted: fn(&Beat) -> bool| -> Result<Vec<(usize, Vec<f64>)>> {
        let wave = |beat: usize| {
            let p = found.waves[beat].p.filter(|p| (0.0..1.0).contains(&(p.offset - p.onset)))?;
            wanted(&found.beats[beat]).then_some((beat, p))
        };
        let all: Vec<_> = (0..found.beats.len()).filter_map(wave).collect();
        let count = all.len().min(most);
        let chosen = (0..count).into_par_iter().map(|k| all[k * all.len() / count]);
        chosen.map(|(beat, p)| Ok((beat, curve(found, p)?))).collect()
    };
    let sinus = curves(SINUS, is_sinus)?;
    let premature = curves(PREMATURE, |beat| matches!(beat.label, Label::Atrial(_)))?;
    let middle = |k: usize| median(&sinus.iter().map(|(_, curve)| curve[k]).collect::<Vec<_>>());
    let packed = |curves: &[(usize, Vec<f64>)]| -> Vec<Value> {
        let one = |(beat, curve): &(usize, Vec<f64>)| json!({ "beat": beat, "curve": pack::array(curve.iter().copied(), 0.5) });
        curves.iter().map(one).collect()
    };
    Ok(json!({
        "ms": (-REACH..=REACH).map(|k| f64::from(k) * STEP_MS).collect::<Vec<_>>(),
        "median": pack::array((0..=2 * REACH as usize).map(middle), 0.1),
        "sinus": packed(&sinus),
        "premature": packed(&premature),
    }))
}

fn curve(found: &Analysis, p: Wave) -> Result<Vec<f64>> {
    let (rate, middle) = (found.leads.rate(), p.onset.midpoint(p.offset));
    let reach = (f64::from(REACH) * STEP_MS / 1e3).max(middle - p.onset);
    let first = ((middle - reach) * rate).floor() as i64;
    let (range, mut block) = (first..first + (2.0 * reach * rate) as i64 + 3, [Vec::new()]);
    found.leads.read(&[found.lead], range, &mut block).map_err(Error::from_boxed)?;
    let at = |time: f64| {
        let place = (time * rate - first as f64).max(0.0);
        let sample = |n: usize| block[0].get(n).map_or(f64::NAN, |&sample| sample.into());
        let (low, high) = (sample(place as usize), sample(place as usize + 1));
        low + (high - low) * place.fract()
    };
    let level = at(p.onset).midpoint(at(p.offset));
    Ok((-REACH..=REACH).map(|k| at(middle + f64::from(k) * STEP_MS / 1e3) - level).collect())
}
