//! Gives every beat its time, finer than a sample, at the same point of each complex.
//!
//! The time is the main peak in one lead, chosen for the whole record. Picking lead and peak beat
//! by beat would jump between R and S, and those jumps would pass for heart-rate variability.
//!
//! A candidate is a peak of the QRS band's envelope that was judged to be a beat. It has a view in
//! each of its few best leads: that lead's log odds of a beat, and its trust, which is its share in
//! the verdict. A lead's clarity is the envelope of its beats over that of its noise.

use super::candidates::{Candidate, VIEWS};
use super::lead::{Lead, STEP};
use crate::conditioned::RATE;
use crate::dsp::{TINY, dot, median, summit, tabulate};

/// Peaks are sought this many samples (64 ms) around the middle of the complex.
const REACH: usize = 8;
/// That middle is the centroid of the QRS band's power within this many samples (144 ms).
const WIDEST: usize = 18;
/// A lead stands in for a better-ranked one that is under this share of its clarity.
const STAND_IN: f32 = 0.35;
/// A beat whose usual peak is under this share of its opposite one has another shape.
const OTHER_SHAPE: f32 = 0.3;

/// A lead in which the candidate has lower log odds than these does not show the beat.
const UNSEEN_ODDS: f32 = -3.0;
/// A peak's height is taken above the signal this many samples (96 ms) to either side.
const BASELINE: usize = 12;
/// Leads at least this clear count alike in the choice of lead.
const CLEAREST: f32 = 20.0;
/// The middle is moved to the centroid up to this many times.
const CENTRING_ROUNDS: usize = 3;
/// The centroid counts only the envelope above this many times the noise.
const NOISE_FLOOR: f32 = 2.0;
/// The middle stays within this many samples (96 ms) of the candidate's own peak.
const CLEAN_REACH: usize = 12;
/// Under this clarity the centroid is that of the noise.
const NOISY_CLARITY: f32 = 5.0;
/// In such noise it stays within this many (16 ms).
const NOISY_REACH: usize = 2;
/// A lead's beats are timed at their lowest point if the highest has under this share of the height.
const MOSTLY_DOWNWARD: f64 = 0.41;
/// What a downward peak counts against an upward one, since readers expect the mark on an R wave.
const DOWNWARD_MERIT: f64 = 0.7;
/// A beat's time lies within this many samples (80 ms) of the middle of its complex.
const MOST_SHIFT: f32 = 10.0;

/// A beat is checked against this many on either side.
const PEERS: usize = 12;
/// Those count as like it if their uprightness is within this much of its own.
const ALIKE: f32 = 0.15;
/// It takes more than half of this many like beats to overrule a beat's own peak.
const LEAST_PEERS: usize = 4;
/// Marks further apart than this many samples (24 ms) within their complexes are on different peaks.
const OTHER_PEAK: f32 = 3.0;
/// No two beats are timed closer than this, in s.
const CLOSEST: f64 = 0.12;
/// What stands for the power of a complex that has none, to avoid dividing by zero.
const NO_POWER: f32 = 1e-9;

/// A complex's highest and lowest point in one lead.
#[derive(Clone, Copy, Default)]
struct Peaks {
    lead: u32,
    /// 0 if the lead was not seen.
    clarity: f32,
    /// Where the highest and the lowest point are, in samples from the middle of the complex.
    shifts: [f32; 2],
    /// The highest point's share of the two heights.
    upright: f32,
}

/// A detected beat, before its time is settled.
#[derive(Clone, Copy)]
pub(super) struct Complex {
    /// The working sample in the middle of the complex.
    pub sample: i64,
    /// How far past that sample the middle is.
    fraction: f32,
    /// The log odds that it is a beat.
    pub odds: f32,
    peaks: [Peaks; VIEWS],
}

impl Complex {
    /// Measures the candidate's peaks in a block that starts at sample `origin`.
    pub fn new(leads: &[Lead], candidate: &Candidate, origin: i64) -> Self {
        let (at, fraction) = middle(leads, candidate);
        let peaks = candidate.views.map(|view| {
            let lead = &leads[view.lead];
            let signal = &lead.signal[at - REACH - 1..=at + REACH + 1];
            if view.trust <= 0.0 || view.odds < UNSEEN_ODDS || signal.iter().any(|x| x.is_nan()) {
                return Peaks::default();
            }
            let base = lead.signal[at - BASELINE].midpoint(lead.signal[at + BASELINE]);
            let base = if base.is_nan() { signal[0].midpoint(signal[2 * REACH + 2]) } else { base };
            let [up, down] = [1.0f32, -1.0].map(|sign| {
                let (mut top, mut most) = (1, sign * signal[1]);
                for (k, value) in
                    signal.iter().map(|x| sign * x).enumerate().take(2 * REACH + 2).skip(2)
                {
                    (top, most) = if value > most { (k, value) } else { (top, most) };
                }
                let shift = summit(signal[top - 1], signal[top], signal[top + 1]);
                (top as f32 + shift - (REACH + 1) as f32, (sign * (signal[top] - base)).max(TINY))
            });
            Peaks {
                lead: view.lead as u32,
                clarity: lead.levels[at / STEP].clarity().min(CLEAREST),
                shifts: [up.0, down.0],
                upright: up.1 / (up.1 + down.1),
            }
        });
        Self { sample: origin + at as i64, fraction, odds: candidate.odds, peaks }
    }

    /// Its peaks in the leads that show it.
    fn seen(&self) -> impl Iterator<Item = &Peaks> {
        self.peaks.iter().filter(|peaks| peaks.clarity > 0.0)
    }
}

/// The middle of the candidate's complex, as a sample and a fraction of one.
///
/// A wide one has several peaks, and any may have won.
fn middle(leads: &[Lead], candidate: &Candidate) -> (usize, f32) {
    let views = || candidate.views.iter().filter(|view| view.trust > 0.0);
    let (mut at, mut fraction) = (candidate.at, 0.0);
    for _ in 0..CENTRING_ROUNDS {
        let (mut moment, mut total) = (0.0, NO_POWER);
        for view in views() {
            let lead = &leads[view.lead];
            let level = lead.levels[candidate.at / STEP];
            let (floor, weight) = (NOISE_FLOOR * level.noise, view.trust / level.beat.powi(2));
            let mut power = [0.0; 2 * WIDEST];
            for (power, envelope) in power.iter_mut().zip(&lead.envelope[at - WIDEST..]) {
                *power = (envelope - floor).max(0.0).powi(2);
            }
            let offsets: [f32; 2 * WIDEST] = tabulate(|k| k as f32 - WIDEST as f32);
            moment += weight * dot(&power, &offsets);
            total += weight * dot(&power, &[1.0; 2 * WIDEST]);
        }
        let step = moment / total;
        fraction = step - step.round();
        let moved = at.saturating_add_signed(step.round() as isize);
        let noisy = views()
            .all(|view| leads[view.lead].levels[candidate.at / STEP].clarity() < NOISY_CLARITY);
        let reach = if noisy { NOISY_REACH } else { CLEAN_REACH };
        let moved = moved.clamp(candidate.at - reach, candidate.at + reach);
        if std::mem::replace(&mut at, moved).abs_diff(moved) < 2 {
            break;
        }
    }
    (at, fraction)
}

/// How one lead times the record's beats.
#[derive(Clone, Copy, Default)]
struct Habit {
    /// 0 for the highest point, 1 for the lowest.
    side: usize,
    /// How clear and how tall its peaks are, summed over the record.
    merit: f32,
    /// How many samples its peak comes after that of the best lead.
    lag: f32,
}

/// Which peak each lead marks, and how it stands to the best lead.
fn habits(beats: &[Complex], leads: usize) -> Vec<Habit> {
    let mut sums = vec![(0.0f64, 0.0f64); leads];
    for peaks in beats.iter().flat_map(Complex::seen) {
        let (weight, upright) = &mut sums[peaks.lead as usize];
        *weight += f64::from(peaks.clarity);
        *upright += f64::from(peaks.clarity * peaks.upright);
    }
    let habit = |&(weight, upright): &(f64, f64)| {
        let merit = upright.max(DOWNWARD_MERIT * (weight - upright)) as f32;
        Habit { side: usize::from(upright < MOSTLY_DOWNWARD * weight), merit, lag: 0.0 }
    };
    let mut habits: Vec<Habit> = sums.iter().map(habit).collect();
    let best = (0..leads).rev().max_by(|&a, &b| habits[a].merit.total_cmp(&habits[b].merit));
    let mut shifts = vec![Vec::new(); leads];
    for peaks in beats.iter().flat_map(Complex::seen) {
        shifts[peaks.lead as usize].push(peaks.shifts[habits[peaks.lead as usize].side]);
    }
    let usual: Vec<f32> = shifts.iter_mut().map(|shifts| median(shifts)).collect();
    for (habit, shift) in habits.iter_mut().zip(&usual) {
        habit.lag = shift - best.map_or(0.0, |best| usual[best]);
    }
    habits
}

/// The time of each beat, in s.
pub(super) fn times(beats: &[Complex], leads: usize) -> Vec<f64> {
    let habits = habits(beats, leads);
    // The shift of the peak from the exact middle, and how upright the complex is.
    let peak = |beat: &Complex| {
        let clearest = beat.seen().fold(0.0f32, |most, peaks| most.max(peaks.clarity));
        let usable = beat.seen().filter(|peaks| peaks.clarity >= STAND_IN * clearest);
        let ranked = usable.map(|peaks| (peaks, habits[peaks.lead as usize]));
        let shift = ranked.max_by(|a, b| a.1.merit.total_cmp(&b.1.merit)).map(|(peaks, habit)| {
            let heights = [peaks.upright, 1.0 - peaks.upright];
            if heights[habit.side] < OTHER_SHAPE * heights[1 - habit.side] {
                (peaks.shifts[1 - habit.side], peaks.upright)
            } else {
                (peaks.shifts[habit.side] - habit.lag, peaks.upright)
            }
        });
        shift.map_or((0.0, f32::NAN), |(shift, upright)| {
            (shift.clamp(-MOST_SHIFT, MOST_SHIFT) - beat.fraction, upright)
        })
    };
    let shifts: Vec<(f32, f32)> = beats.iter().map(peak).collect();
    // Two beats 200 ms apart may have been drawn to one peak.
    let mut earliest = f64::MIN;
    let time = |(index, beat): (usize, &Complex)| {
        let sample = beat.sample as f64 + f64::from(beat.fraction + agreed(&shifts, index));
        let time = (sample / RATE).max(earliest);
        earliest = time + CLOSEST;
        time
    };
    beats.iter().enumerate().map(time).collect()
}

/// The shift of beat `index`, or that of the like beats around it if it took another peak than they.
fn agreed(shifts: &[(f32, f32)], index: usize) -> f32 {
    let (own, upright) = shifts[index];
    let near = &shifts[index.saturating_sub(PEERS)..shifts.len().min(index + PEERS + 1)];
    let alike =
        || near.iter().filter(|other| (other.1 - upright).abs() < ALIKE).map(|other| other.0);
    if 2 * alike().filter(|shift| (shift - own).abs() > OTHER_PEAK).count()
        <= alike().count().max(LEAST_PEERS)
    {
        return own;
    }
    median(&mut alike().collect::<Vec<_>>())
}
