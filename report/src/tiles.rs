//! The ECG that a report carries: tiles of a few seconds, the most interesting first, until the
//! page is full.

use std::collections::BTreeMap;

use atria_analysis::{Analysis, Result};
use atria_plugins::{Ecg, Wave};
use rayon::prelude::*;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::interest::{self, Wanted};
use super::pack;

/// The length of a tile, in s.
const SECONDS: f64 = 4.0;
/// A record too large to keep whole is thinned to this rate or a little more, in Hz.
const THINNED_RATE: f64 = 250.0;
/// The share of the room that the measured lead may take before the others get theirs.
const MEASURED_SHARE: f64 = 0.75;
/// The bytes that a tile takes beside its samples and marks.
const OVERHEAD: usize = 80;
/// The bytes that a tile takes for a lead that it lacks: `null,`.
const ABSENT_LEAD_BYTES: usize = 5;
/// The bytes that a lead takes in a tile beside its samples: its step, brackets and quotes.
const LEAD_OVERHEAD: usize = 8;
/// The bytes that a packed sample is taken to need, when judging whether a record fits whole.
const BYTES_PER_SAMPLE: f64 = 2.0;
/// Samples are stored in steps of this many µV, which is under a pixel at the usual gain.
const FINEST_STEP: f64 = 2.0;
/// The step never exceeds this many µV, so that it stays finite where a sample is not.
const COARSEST_STEP: f64 = 1e30;
/// A tile spans at most this many steps, so that any difference of two samples packs in two bytes.
const MOST_STEPS: f32 = 8000.0;
/// Wave marks are stored in steps of this many ms.
const MARK_STEP: f64 = 0.1;
/// The tiles that are read at once: enough to keep all cores busy, and few to waste when the page fills.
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

/// One lead of a tile. The page gets it as `[step, text]`.
struct Samples {
    /// The µV in one step.
    step: f64,
    /// The packed samples.
    text: String,
}

impl Serialize for Samples {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.step, &self.text).serialize(serializer)
    }
}

/// Cuts a record's ECG into tiles.
struct Cutter<'a> {
    analysis: &'a Analysis,
    /// The samples that are averaged into one.
    thinning: i64,
    /// The record's samples in a tile.
    length: i64,
}

/// About `room` bytes of ECG at most, with what is `wanted` first.
pub(super) fn ecg(analysis: &Analysis, wanted: &Wanted, room: usize) -> Result<Value> {
    let (leads, rate) = (analysis.leads(), analysis.leads().rate());
    let samples = (leads.span().end - leads.span().start).max(0);
    let fits = samples as f64 * leads.leads() as f64 * BYTES_PER_SAMPLE < room as f64;
    let thinning = if fits { 1 } else { ((rate / THINNED_RATE) as i64).max(1) };
    let length = ((SECONDS * rate) as i64 / thinning).max(1) * thinning;
    let cutter = Cutter { analysis, thinning, length };
    let count = (samples as usize).div_ceil(length as usize);
    let order = interest::order(analysis, count, length as f64 / rate, wanted);
    let others: Vec<usize> = (0..leads.leads()).filter(|&lead| lead != analysis.lead()).collect();

    let (mut tiles, mut used) = (BTreeMap::new(), 0);
    let share = if others.is_empty() { room } else { (room as f64 * MEASURED_SHARE) as usize };
    cutter.read(&order, &[analysis.lead()], |number, mut samples| {
        let mut tile = cutter.marked(number);
        used +=
            OVERHEAD + ABSENT_LEAD_BYTES * others.len() + tile.marks.len() + samples[0].text.len();
        tile.leads[analysis.lead()] = samples.pop();
        tiles.insert(number, tile);
        used < share
    })?;
    if !others.is_empty() {
        cutter.read(&order[..tiles.len()], &others, |number, samples| {
            for (&lead, samples) in others.iter().zip(samples) {
                used += samples.text.len() + LEAD_OVERHEAD;
                tiles.entry(number).and_modify(|tile| tile.leads[lead] = Some(samples));
            }
            used < room
        })?;
    }
    Ok(json!({
        "leads": (0..leads.leads()).map(|lead| leads.name(lead)).collect::<Vec<_>>(),
        "measured": analysis.lead(),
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
        self.analysis.leads().span().start + tile as i64 * self.length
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
            self.analysis.leads().read(leads, range, &mut block)?;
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
        let step = f64::from((high - low) / MOST_STEPS).ceil().clamp(FINEST_STEP, COARSEST_STEP);
        let mean = |run: &[f32]| f64::from(run.iter().sum::<f32>()) / run.len() as f64;
        Samples { step, text: pack::text(samples.chunks(self.thinning as usize).map(mean), step) }
    }

    /// The tile with the marks of its beats, and no samples yet.
    fn marked(&self, tile: usize) -> Tile {
        let (beats, waves) = (self.analysis.beats(), self.analysis.waves());
        let leads = self.analysis.leads();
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
        Tile {
            leads: (0..leads.leads()).map(|_| None).collect(),
            first,
            marks: pack::text(marks, MARK_STEP),
        }
    }
}
