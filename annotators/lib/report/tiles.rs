//! The ECG that a report carries: tiles of a few seconds, the most interesting first, until the
//! page is full.

use std::collections::BTreeMap;

use anyhow::{Error, Result};
use atria_plugins::measure::series::median;
use atria_plugins::{Ecg, Label, Wave};
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};

use super::pack;
use crate::chain::Analysis;

/// The length of a tile, in s.
const SECONDS: f64 = 4.0;
/// The ECG kept on each side of something of interest, in s.
const CONTEXT: f64 = 2.0;
/// A record too large to keep whole is thinned to this rate or a little more, in Hz.
const THINNED_RATE: f64 = 250.0;
/// The share of the room that the measured lead may take before the others get theirs.
const MEASURED_SHARE: f64 = 0.75;
/// The bytes that a tile takes beside its samples and marks.
const OVERHEAD: usize = 80;
/// The tiles that are read at once.
const BATCH: usize = 32;

#[derive(Serialize)]
struct Tile {
    /// The samples of each lead, packed; none for a lead that there is no room for.
    leads: Vec<Option<Samples>>,
    /// The number of its first beat.
    first: usize,
    /// For each of its beats, the onset, peak and offset of P, QRS and T, in ms from the beat.
    marks: String,
}

/// The step in µV, and the packed samples.
type Samples = (f64, String);

struct Cutter<'a> {
    found: &'a Analysis,
    /// The samples that are averaged into one.
    thinning: i64,
    /// The record's samples in a tile.
    length: i64,
}

/// About `room` bytes of ECG at most. `series` hold a value a beat, and their outliers are kept.
pub(super) fn ecg(found: &Analysis, series: &[Vec<f64>], room: usize) -> Result<Value> {
    let (leads, rate) = (&found.leads, found.leads.rate());
    let samples = (leads.span().end - leads.span().start).max(0);
    let fits = samples as f64 * leads.leads() as f64 * 2.0 < room as f64;
    let thinning = if fits { 1 } else { ((rate / THINNED_RATE) as i64).max(1) };
    let length = ((SECONDS * rate) as i64 / thinning).max(1) * thinning;
    let cutter = Cutter { found, thinning, length };
    let count = (samples as usize).div_ceil(length as usize);
    let order = cutter.by_interest(count, series);
    let others: Vec<usize> = (0..leads.leads()).filter(|&lead| lead != found.lead).collect();

    let (mut tiles, mut used) = (BTreeMap::new(), 0);
    let share = if others.is_empty() { room } else { (room as f64 * MEASURED_SHARE) as usize };
    cutter.read(&order, &[found.lead], |number, mut samples| {
        let mut tile = cutter.marked(number);
        used += OVERHEAD + 5 * others.len() + tile.marks.len() + samples[0].1.len();
        tile.leads[found.lead] = samples.pop();
        tiles.insert(number, tile);
        used < share
    })?;
    if !others.is_empty() {
        cutter.read(&order[..tiles.len()], &others, |number, samples| {
            for (&lead, samples) in others.iter().zip(samples) {
                used += samples.1.len() + 8;
                tiles.entry(number).and_modify(|tile| tile.leads[lead] = Some(samples));
            }
            used < room
        })?;
    }
    Ok(json!({
        "leads": (0..leads.leads()).map(|lead| leads.name(lead)).collect::<Vec<_>>(),
        "measured": found.lead,
        "recorded_rate": rate,
        "rate": rate / thinning as f64,
        // An average lies at the middle of its samples.
        "delay": (thinning - 1) as f64 / 2.0 / rate,
        "start": leads.seconds().start,
        "tile_seconds": length as f64 / rate,
        "count": count,
        "tiles": tiles,
    }))
}

impl Cutter<'_> {
    fn start(&self, tile: usize) -> i64 {
        self.found.leads.span().start + tile as i64 * self.length
    }

    /// Hands `take` the `leads` of each of `tiles`, until it answers false.
    fn read(
        &self,
        tiles: &[usize],
        leads: &[usize],
        mut take: impl FnMut(usize, Vec<Samples>) -> bool,
    ) -> Result<()> {
        let one = |&tile: &usize| {
            let mut block = vec![Vec::new(); leads.len()];
            let range = self.start(tile)..self.start(tile + 1);
            self.found.leads.read(leads, range, &mut block).map_err(Error::from_boxed)?;
            Ok((tile, block.iter().map(|samples| self.packed(samples)).collect()))
        };
        for batch in tiles.chunks(BATCH) {
            let read: Vec<_> = batch.par_iter().map(one).collect::<Result<_>>()?;
            if !read.into_iter().all(|(tile, samples)| take(tile, samples)) {
                break;
            }
        }
        Ok(())
    }

    fn packed(&self, samples: &[f32]) -> Samples {
        let (low, high) = samples
            .iter()
            .fold((f32::MAX, f32::MIN), |(low, high), &sample| (low.min(sample), high.max(sample)));
        // 2 µV, unless the signal is too large for a step to fit in two bytes.
        let step = f64::from((high - low) / 8000.0).ceil().clamp(2.0, 1e30);
        let mean = |run: &[f32]| f64::from(run.iter().sum::<f32>()) / run.len() as f64;
        (step, pack::text(samples.chunks(self.thinning as usize).map(mean), step))
    }

    /// The tile with the marks of its beats, and no samples yet.
    fn marked(&self, tile: usize) -> Tile {
        let Analysis { beats, waves, leads, .. } = self.found;
        let before =
            |tile| beats.partition_point(|beat| beat.time < self.start(tile) as f64 / leads.rate());
        let (first, end) = (before(tile), before(tile + 1));
        let limits =
            |wave: Option<Wave>| wave.map_or([f64::NAN; 3], |w| [w.onset, w.peak, w.offset]);
        let marks = beats[first..end].iter().zip(&waves[first..end]).flat_map(|(beat, waves)| {
            [waves.p, waves.qrs, waves.t]
                .into_iter()
                .flat_map(limits)
                .map(|t| 1e3 * (t - beat.time))
        });
        Tile { leads: vec![None; leads.leads()], first, marks: pack::text(marks, 0.1) }
    }

    /// All `count` tiles. Each kind of interest takes its turn, so that none crowds out the others.
    fn by_interest(&self, count: usize, series: &[Vec<f64>]) -> Vec<usize> {
        let Analysis { beats, leads, unreadable, .. } = self.found;
        let (start, each) = (leads.seconds().start, self.length as f64 / leads.rate());
        let labelled = |wanted: fn(Label) -> bool| {
            spread(beats.iter().filter(|beat| wanted(beat.label)).map(|beat| beat.time).collect())
        };
        let changes = beats.windows(2).filter(|pair| pair[0].rhythm != pair[1].rhythm);
        let (af, other): (Vec<_>, Vec<_>) = changes.partition(|pair| {
            pair.iter().any(|beat| beat.rhythm == atria_plugins::Rhythm::Fibrillation)
        });
        let mut kinds = vec![
            vec![start + 3.0 * CONTEXT, leads.seconds().end - CONTEXT],
            spread((0..count).map(|tile| start + tile as f64 * each).collect()),
            spread(af.iter().map(|pair| pair[1].time).collect()),
            spread(other.iter().map(|pair| pair[1].time).collect()),
            labelled(|label| matches!(label, Label::Atrial(_))),
            labelled(|label| label == Label::Ventricular),
            spread(unreadable.iter().flat_map(|gap| [gap.start, gap.end]).collect()),
        ];
        let outliers: Vec<_> = series.par_iter().map(|values| outliers(values)).collect();
        for numbers in outliers.into_iter().flatten() {
            kinds.push(numbers.into_iter().map(|beat| beats[beat].time).collect());
        }
        let (mut order, mut taken) = (Vec::new(), vec![false; count]);
        for rank in 0..kinds.iter().map(Vec::len).max().unwrap_or(0) {
            for time in kinds.iter().filter_map(|times| times.get(rank)) {
                let tile = |side: f64| ((time + side - start) / each) as usize;
                for tile in tile(-CONTEXT)..=tile(CONTEXT) {
                    if taken.get_mut(tile).is_some_and(|taken| !std::mem::replace(taken, true)) {
                        order.push(tile);
                    }
                }
            }
        }
        order.extend((0..count).filter(|&tile| !taken[tile]));
        order
    }
}

/// `times` in an order of which any start is spread over them all.
fn spread(times: Vec<f64>) -> Vec<f64> {
    let mut order: Vec<usize> = (0..times.len()).collect();
    order.sort_unstable_by_key(|number| number.reverse_bits());
    order.into_iter().map(|number| times[number]).collect()
}

/// The numbers of the values above the median, the highest first, and likewise of those below it.
fn outliers(values: &[f64]) -> [Vec<usize>; 2] {
    let middle = median(values);
    [1.0, -1.0].map(|side| {
        let distance = |number: usize| side * (values[number] - middle);
        let mut numbers: Vec<usize> = (0..values.len()).filter(|&n| distance(n) > 0.0).collect();
        numbers.sort_unstable_by(|&a, &b| distance(b).total_cmp(&distance(a)));
        numbers
    })
}
