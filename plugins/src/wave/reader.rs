//! Gives each beat its first estimate, and runs the wave network as seldom as it can.
//!
//! 1. The beats are taken in groups of 15. The network reads the average of a group's middle beat.
//! 2. Each beat that resembles that average takes its limits from it, through a [`Pattern`].
//! 3. The network reads each of the other beats by itself, and every beat of a short record.

use std::cell::OnceCell;
use std::sync::OnceLock;

use super::estimate::{self, Estimate};
use super::pattern::Pattern;
use super::phases::{Phases, Shown};
use crate::Networks;
use crate::net::unet::{Memory, UNet};
use crate::window::{AVERAGED, Averager, WINDOW};

/// The beats in a group. The averages of both its middle beats reach them all.
const GROUP: usize = 2 * AVERAGED.beats - 1;
/// An average needs this total weight to stand for its beats.
const LEAST_TOTAL: f32 = 4.0;
/// A beat needs this weight in that average, which it has if its QRS complex and its timing are alike.
const LEAST_WEIGHT: f32 = 0.1;
/// With fewer beats than this, the network reads every one. The error of one pattern would be shared
/// by all of them, where the errors of single beats partly cancel in the record's median.
const LEAST_BEATS: usize = 4 * GROUP;
/// The estimates of up to this many beats, over all leads, are kept (200 kB).
const MOST_KEPT: usize = 4096;

/// The wave network, with what it has read of one short record.
///
/// Choosing a lead, marking the waves and taking the median beat all ask about the same beats.
pub struct Reader<'a> {
    network: &'a UNet,
    leads: usize,
    /// For each beat, the estimate in each lead. It is empty if nothing is kept.
    kept: Vec<OnceLock<Estimate>>,
}

/// A [`Reader`] at work on some successive beats.
pub(super) struct Reading<'a> {
    reader: &'a Reader<'a>,
    averager: &'a Averager<'a>,
    memory: Box<Memory>,
    /// The beat that the network last read by itself.
    phases: Phases,
    /// The number of the current group.
    group: usize,
    /// The group's two middle beats. The second serves where the first is ectopic.
    middles: [Middle; 2],
}

/// A beat whose average may stand for its group.
#[derive(Default)]
struct Middle {
    phases: Option<Phases>,
    /// Its pattern in each lead, once that has been needed.
    patterns: Vec<OnceCell<Option<Box<Pattern>>>>,
}

impl<'a> Reader<'a> {
    /// A reader that keeps nothing, and so serves any beats.
    pub fn new(networks: &'a Networks) -> Self {
        Self { network: &networks.waves, leads: 0, kept: Vec::new() }
    }

    /// A reader that serves only one set of so many `beats`, in one ECG of so many `leads`.
    pub fn keeping(networks: &'a Networks, beats: usize, leads: usize) -> Self {
        let count = Some(beats.saturating_mul(leads)).filter(|&count| count <= MOST_KEPT);
        Self { network: &networks.waves, leads, kept: vec![OnceLock::new(); count.unwrap_or(0)] }
    }

    /// Starts on the beats of `averager`.
    pub(super) fn start(&'a self, averager: &'a Averager<'a>) -> Reading<'a> {
        let (memory, phases, middles) = (Memory::new(), Phases::default(), Default::default());
        Reading { reader: self, averager, memory, phases, group: 0, middles }
    }
}

impl Reading<'_> {
    /// The estimate for the record's beat `index` in `lead`.
    ///
    /// The averager must be able to average that beat and its neighbours.
    pub fn estimate(&mut self, lead: usize, index: usize) -> Estimate {
        let Reader { leads, kept, .. } = self.reader;
        let mut find =
            || self.by_pattern(lead, index).unwrap_or_else(|| self.by_itself(lead, index));
        match kept.get(index * leads + lead) {
            Some(kept) => *kept.get_or_init(find),
            None => find(),
        }
    }

    fn by_itself(&mut self, lead: usize, index: usize) -> Estimate {
        self.phases.take(self.averager, index);
        let fill = |input: &mut _| self.phases.write(self.averager, lead, Shown::Beat, input);
        estimate::read(self.reader.network.run(&mut self.memory, fill))
    }

    fn by_pattern(&mut self, lead: usize, index: usize) -> Option<Estimate> {
        let Self { reader, averager, memory, group, middles, .. } = self;
        let window = averager.run.get(lead, index);
        let beats = averager.beats;
        if beats.len() < LEAST_BEATS || window.valid.len() < WINDOW {
            return None;
        }
        if std::mem::replace(group, index / GROUP) != *group {
            *middles = Default::default();
        }
        // The last group of a record may be short, and borrows from the one before.
        let centre = (*group * GROUP).min(beats.len() - GROUP) + GROUP / 2;
        let near = AVERAGED.of(beats, index);
        for (place, middle) in (centre..).zip(middles).filter(|(place, _)| near.contains(place)) {
            if averager.run.get(lead, place).valid.len() < WINDOW {
                continue;
            }
            let phases = middle.phases.get_or_insert_with(|| Phases::of(averager, place));
            let average = phases.average(lead);
            if average.total < LEAST_TOTAL
                || average.weights[index + AVERAGED.beats - place] < LEAST_WEIGHT
            {
                continue;
            }
            middle.patterns.resize_with(averager.run.leads(), OnceCell::new);
            let pattern = middle.patterns[lead].get_or_init(|| {
                let fill = |input: &mut _| phases.write(averager, lead, Shown::Average, input);
                let estimate = estimate::read(reader.network.run(memory, fill));
                Pattern::new(&average.trace, estimate).map(Box::new)
            });
            return pattern.as_ref()?.estimate(&window.trace);
        }
        None
    }
}
