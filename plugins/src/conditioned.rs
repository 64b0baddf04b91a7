//! The ECG at the one rate and bandwidth that detection, delineation and labelling work at.

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use crate::dsp::Resampler;
use crate::{BeatTime, Ecg, ReadError};

/// The working rate, in Hz. Below 40 Hz it loses nothing, and records of any rate look alike.
pub(crate) const RATE: f64 = 125.0;
/// The rates that can be analysed, in Hz.
const RATES: Range<f64> = 60.0..50_000.5;
/// The longest stretch that can be analysed. A header can claim years of gap in one line.
const MOST_DAYS: f64 = 100.0;
/// Up to this many working samples (16 MB) are kept between stages; longer records are reread.
const KEPT_SAMPLES: i64 = 4 << 20;
/// A block is read in this many tiles, which stay in the processor's cache.
const TILES_A_BLOCK: i64 = 8;
/// The fewest working samples in a tile. With fewer, the filters' margins would be most of the work.
const SHORTEST_TILE: i64 = 16;
/// The most working samples in a tile (9 minutes), whatever block an [`Ecg`] asks for.
const LONGEST_TILE: i64 = 1 << 16;

/// Threads share this many blocks at a time. The memory of many small results would not go back to the
/// system, and would add to that of every later stage.
const BLOCKS_A_ROUND: usize = 128;

/// One vector of working samples a lead, NaN where invalid.
pub(crate) type Leads = Vec<Vec<f32>>;

/// An [`Ecg`] low-passed at 40 Hz and resampled to 125 Hz, a block at a time.
///
/// Stages that share one do not filter a short record twice.
pub struct Conditioned<'a> {
    ecg: &'a dyn Ecg,
    filters: Resampler,
    span: Range<i64>,
    tile: i64,
    kept: Vec<OnceLock<Leads>>,
}

impl<'a> Conditioned<'a> {
    /// Prepares the filters for `ecg`. It fails if the rate is too low or high for an ECG, or
    /// the span is over 100 days.
    pub fn new(ecg: &'a dyn Ecg) -> Result<Self, ReadError> {
        let rate = ecg.rate();
        if !RATES.contains(&rate) {
            return Err(format!("an ECG needs 60 to 50,000 samples a second, not {rate}").into());
        }
        let seconds = ecg.seconds();
        if seconds.end - seconds.start > MOST_DAYS * 86_400.0 {
            return Err(
                format!("at most {MOST_DAYS} days can be analysed at once; take a part").into()
            );
        }
        let span = (seconds.start * RATE).ceil() as i64..(seconds.end * RATE).ceil() as i64;
        let tile = ((ecg.block_seconds() * RATE) as i64 / TILES_A_BLOCK)
            .clamp(SHORTEST_TILE, LONGEST_TILE);
        let length = span.end.saturating_sub(span.start).max(0);
        let fits = length.saturating_mul(ecg.leads() as i64) <= KEPT_SAMPLES;
        let kept = (0..if fits { length / tile + 1 } else { 0 }).map(|_| OnceLock::new());
        Ok(Self { ecg, filters: Resampler::new(rate, RATE), span, tile, kept: kept.collect() })
    }

    /// The same, keeping nothing between stages, which is quicker where only one will run.
    #[must_use]
    pub fn for_one_stage(self) -> Self {
        Self { kept: Vec::new(), ..self }
    }

    /// The ECG at its own rate.
    pub(crate) fn raw(&self) -> &dyn Ecg {
        self.ecg
    }

    pub(crate) fn leads(&self) -> usize {
        self.ecg.leads()
    }

    pub(crate) fn seconds(&self) -> Range<f64> {
        self.ecg.seconds()
    }

    /// The working samples `range` of every lead.
    pub(crate) fn read(&self, range: Range<i64>) -> Result<Leads, ReadError> {
        let length = (range.end - range.start) as usize;
        let mut leads = vec![vec![f32::NAN; length]; self.leads()];
        let (mut at, end) = (range.start.max(self.span.start), range.end.min(self.span.end));
        let mut raw = vec![Vec::new(); self.leads()];
        while at < end {
            let index = (at - self.span.start) / self.tile;
            let first = self.span.start + index * self.tile;
            let next = (first + self.tile).min(end);
            let fresh;
            let (tile, skip) = match self.kept.get(index as usize) {
                Some(slot) => match slot.get() {
                    Some(tile) => (tile, at - first),
                    None => {
                        let tile =
                            self.condition(first..self.span.end.min(first + self.tile), &mut raw)?;
                        (slot.get_or_init(|| tile), at - first)
                    }
                },
                None => {
                    fresh = self.condition(at..next, &mut raw)?;
                    (&fresh, 0)
                }
            };
            let count = (next - at) as usize;
            for (lead, tile) in leads.iter_mut().zip(tile) {
                lead[(at - range.start) as usize..][..count]
                    .copy_from_slice(&tile[skip as usize..][..count]);
            }
            at = next;
        }
        Ok(leads)
    }

    fn condition(&self, range: Range<i64>, raw: &mut Leads) -> Result<Leads, ReadError> {
        let all: Vec<usize> = (0..self.leads()).collect();
        self.ecg.read(&all, self.filters.needs(&range), raw)?;
        Ok(raw.iter_mut().map(|lead| self.filters.run(lead, &range)).collect())
    }

    /// Runs `work` in parallel on blocks of working samples that start at multiples of `grid`.
    pub(crate) fn map_blocks<T: Send>(
        &self,
        grid: i64,
        work: impl Fn(Range<i64>) -> Result<T, ReadError> + Sync,
    ) -> Result<Vec<T>, ReadError> {
        let mut results = Vec::new();
        self.for_blocks(grid, work, |result| results.push(result))?;
        Ok(results)
    }

    /// The same, handing each result to `take`, in order, so that few are held at once.
    pub(crate) fn for_blocks<T: Send>(
        &self,
        grid: i64,
        work: impl Fn(Range<i64>) -> Result<T, ReadError> + Sync,
        take: impl FnMut(T),
    ) -> Result<(), ReadError> {
        let size = (self.tile * TILES_A_BLOCK / grid).max(1) * grid;
        let first = self.span.start.div_euclid(grid) * grid;
        let count = (self.span.end - first + size - 1).max(0) / size;
        let block = |index: usize| {
            let start = first + index as i64 * size;
            work(start..(start + size).min((self.span.end + grid - 1).div_euclid(grid) * grid))
        };
        in_rounds(count as usize, block, take)
    }

    /// Cuts `beats` into runs that each lie within one block's length.
    pub(crate) fn beat_blocks(&self, beats: &[BeatTime]) -> Vec<Range<usize>> {
        let seconds = (self.tile * TILES_A_BLOCK) as f64 / RATE;
        let (mut blocks, mut start) = (Vec::new(), 0);
        while let Some(first) = beats.get(start) {
            let count = beats[start..].partition_point(|beat| beat.time < first.time + seconds);
            blocks.push(start..start + count.max(1));
            start += count.max(1);
        }
        blocks
    }

    /// Runs `work` in parallel on blocks of `beats`: their indices, and their part of `results`,
    /// which has the same number of entries for each beat.
    pub(crate) fn for_beat_blocks<T: Send>(
        &self,
        beats: &[BeatTime],
        mut results: &mut [T],
        work: impl Fn(Range<usize>, &mut [T]) -> Result<(), ReadError> + Sync,
    ) -> Result<(), ReadError> {
        let each = results.len() / beats.len().max(1);
        let with_part = |block: Range<usize>| {
            results.split_off_mut(..block.len() * each).map(|part| (block, part))
        };
        let blocks: Vec<_> = self.beat_blocks(beats).into_iter().filter_map(with_part).collect();
        blocks.into_par_iter().try_for_each(|(indices, part)| work(indices, part))
    }
}

/// Runs `work` in parallel on the blocks numbered below `count`, and hands the results to `take` in order.
pub(crate) fn in_rounds<T: Send>(
    count: usize,
    work: impl Fn(usize) -> Result<T, ReadError> + Sync,
    mut take: impl FnMut(T),
) -> Result<(), ReadError> {
    for first in (0..count).step_by(BLOCKS_A_ROUND) {
        let round = (first..count.min(first + BLOCKS_A_ROUND)).into_par_iter().map(&work);
        round.collect::<Result<Vec<T>, _>>()?.into_iter().for_each(&mut take);
    }
    Ok(())
}
