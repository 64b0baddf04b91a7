//! P waves laid over each other, and their median.

use atria_analysis::{Analysis, Result};
use atria_plugins::measure::is_sinus;
use atria_plugins::measure::series::median;
use atria_plugins::{Beat, Ecg, Label, Wave};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::pack;

/// The most sinus waves shown. More would only darken the plot.
const SINUS_WAVES: usize = 300;
/// The most premature waves shown, few enough to leave the sinus ones visible.
const PREMATURE_WAVES: usize = 30;
/// Marks further apart than this many seconds are not those of one P wave.
const LONGEST_WAVE: f64 = 1.0;
/// The ms between the points of a curve.
const STEP_MS: f64 = 2.0;
/// A curve has this many points on each side of the wave's middle: 100 ms, which holds a long P wave.
const REACH: i32 = 50;
/// A single wave is stored in steps of this many µV, which is under a pixel.
const WAVE_STEP: f64 = 0.5;
/// The median wave is stored in steps of this many µV, since its smoothness would show coarser ones.
const MEDIAN_STEP: f64 = 0.1;
/// The samples read beyond a curve's length: one for rounding each end, and one to interpolate toward.
const SPARE_SAMPLES: i64 = 3;

/// One beat's P wave, in µV.
struct Curve {
    beat: usize,
    points: Vec<f64>,
}

/// The sinus and the premature P waves to draw, and the median of the sinus ones.
pub(super) fn p_waves(analysis: &Analysis) -> Result<Value> {
    let sinus = curves(analysis, SINUS_WAVES, is_sinus)?;
    let premature =
        curves(analysis, PREMATURE_WAVES, |beat| matches!(beat.label, Label::Atrial(_)))?;
    let middle = |k: usize| median(&Vec::from_iter(sinus.iter().map(|curve| curve.points[k])));
    let packed = |Curve { beat, points }: &Curve| json!({ "beat": beat, "curve": pack::array(points.iter().copied(), WAVE_STEP) });
    Ok(json!({
        "ms": Vec::from_iter((-REACH..=REACH).map(|k| f64::from(k) * STEP_MS)),
        "median": pack::array((0..=2 * REACH as usize).map(middle), MEDIAN_STEP),
        "sinus": Vec::from_iter(sinus.iter().map(packed)),
        "premature": Vec::from_iter(premature.iter().map(packed)),
    }))
}

/// The P waves of at `most` so many of the `wanted` beats, spread evenly over the record.
fn curves(analysis: &Analysis, most: usize, wanted: fn(&Beat) -> bool) -> Result<Vec<Curve>> {
    let wave = |beat: usize| {
        let p = analysis.waves()[beat].p?;
        let is_sound = (0.0..LONGEST_WAVE).contains(&(p.offset - p.onset));
        (is_sound && wanted(&analysis.beats()[beat])).then_some((beat, p))
    };
    let all: Vec<_> = (0..analysis.beats().len()).filter_map(wave).collect();
    let count = all.len().min(most);
    let chosen = (0..count).into_par_iter().map(|k| all[k * all.len() / count]);
    chosen.map(|(beat, p)| Ok(Curve { beat, points: points(analysis, p)? })).collect()
}

/// The signal around the middle of `p`, less the mean level of its onset and its offset.
fn points(analysis: &Analysis, p: Wave) -> Result<Vec<f64>> {
    let (rate, middle) = (analysis.leads().rate(), p.onset.midpoint(p.offset));
    let reach = (f64::from(REACH) * STEP_MS / 1e3).max(middle - p.onset);
    let first = ((middle - reach) * rate).floor() as i64;
    let range = first..first + (2.0 * reach * rate) as i64 + SPARE_SAMPLES;
    let mut block = [Vec::new()];
    analysis.leads().read(&[analysis.lead()], range, &mut block)?;
    let at = |time: f64| {
        let place = (time * rate - first as f64).max(0.0);
        let sample = |n: usize| block[0].get(n).map_or(f64::NAN, |&sample| sample.into());
        let (low, high) = (sample(place as usize), sample(place as usize + 1));
        low + (high - low) * place.fract()
    };
    let level = at(p.onset).midpoint(at(p.offset));
    Ok((-REACH..=REACH).map(|k| at(middle + f64::from(k) * STEP_MS / 1e3) - level).collect())
}
