//! Groups any beats of a whole record by their QRS shape, for a reviewer to label a group at once.
//!
//! The rule is that of the families that vote during labelling, which span only a few minutes. Families
//! whose mean shapes are alike are then joined.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::family::{self, Shape};
use super::outline::{Outline, Part, unlikeness};
use crate::dsp::{TINY, add_scaled};
use crate::window::{BeatWindows, WINDOW, Window};
use crate::{BeatTime, Conditioned, ReadError};

/// The leads are chosen on about this many beats, spread over the record.
const PROBED_BEATS: usize = 64;
/// Two families are one group if their mean shapes have under this unlikeness, in the mean over both leads.
const SAME_SHAPE: f32 = 0.12;
/// They are compared at shifts of up to this many samples (40 ms), since a wide complex has no sharp
/// peak to be timed by.
const MOST_SHIFT: usize = 5;
/// A family is compared with this many of the largest groups, at most.
const COMPARED_GROUPS: usize = 64;
/// A group's picture is the mean of this many of its most typical beats, at most.
const PICTURED_BEATS: usize = 32;

/// Beats of one QRS shape.
#[derive(Clone, Debug)]
pub struct Group {
    /// Their places among the beats that were given, the most typical first.
    pub beats: Vec<usize>,
    /// Their usual shape in µV, in the one or two leads that were compared.
    pub shape: Vec<Vec<f32>>,
}

/// The `most` largest groups among `beats`, which are in order of time. The largest comes first.
pub fn group_by_shape(
    ecg: &Conditioned,
    beats: &[BeatTime],
    most: usize,
) -> Result<Vec<Group>, ReadError> {
    if beats.is_empty() {
        return Ok(Vec::new());
    }
    let leads = clearest_leads(ecg, beats)?;
    let shapes: Vec<Shape> = in_leads(ecg, beats, leads, |window| Outline::alone(window).qrs)?;
    let mut members = BTreeMap::<family::Name, Vec<usize>>::new();
    let names = family::sort(&Vec::from_iter(shapes.iter().enumerate()));
    for (place, name) in names.into_iter().enumerate() {
        members.entry(name).or_default().push(place);
    }
    let described = |group: Vec<usize>| {
        let mut shape = picture(ecg, beats, &group, leads)?;
        shape.truncate(ecg.leads());
        Ok(Group { beats: group, shape })
    };
    join(members.into_values().collect(), &shapes).into_iter().take(most).map(described).collect()
}

/// Joins each of `families` to a larger one of the same mean shape. The largest group comes first.
fn join(mut families: Vec<Vec<usize>>, shapes: &[Shape]) -> Vec<Vec<usize>> {
    families.sort_by_key(|family| Reverse(family.len()));
    let mut groups: Vec<(Shape, Vec<usize>)> = Vec::new();
    for mut family in families {
        let mean = mean_of(family.iter().map(|&beat| &shapes[beat]));
        let oddness = |beat: usize| unlikeness_at(&mean, &shapes[beat], 0);
        family.sort_by(|&a, &b| oddness(a).total_cmp(&oddness(b)));
        let compared = groups.iter_mut().take(COMPARED_GROUPS);
        let scored = compared.map(|(own, beats)| (least_unlikeness(own, &mean), beats));
        match scored.filter(|it| it.0 < SAME_SHAPE).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, beats)) => beats.extend(family),
            None => groups.push((mean, family)),
        }
    }
    groups.sort_by_key(|(_, beats)| Reverse(beats.len()));
    groups.into_iter().map(|(_, beats)| beats).collect()
}

/// The unlikeness of two shapes, at the shift that makes it least.
fn least_unlikeness(a: &Shape, b: &Shape) -> f32 {
    let either_way = |shift| unlikeness_at(a, b, shift).min(unlikeness_at(b, a, shift));
    (0..=MOST_SHIFT).map(either_way).fold(f32::MAX, f32::min)
}

/// The mean unlikeness in both leads of `a` to `b`, when that is moved `shift` samples earlier.
fn unlikeness_at(a: &Shape, b: &Shape, shift: usize) -> f32 {
    let moved = |part: &Part| std::array::from_fn(|k| part[(k + shift).min(part.len() - 1)]);
    unlikeness(&a[0], &moved(&b[0])).midpoint(unlikeness(&a[1], &moved(&b[1])))
}

/// The two leads in which the QRS complex stands out most. A lone lead is given twice.
fn clearest_leads(ecg: &Conditioned, beats: &[BeatTime]) -> Result<[usize; 2], ReadError> {
    let windows = BeatWindows::unkept(ecg, beats);
    let mut clarity = vec![0.0; ecg.leads()];
    for index in (0..beats.len()).step_by(beats.len().div_ceil(PROBED_BEATS)) {
        let run = windows.run(index..index + 1)?;
        for (lead, clarity) in clarity.iter_mut().enumerate() {
            let window = run.get(lead, index);
            *clarity += (window.qrs_power / (window.roughness + TINY)).ln_1p();
        }
    }
    let mut order = Vec::from_iter(0..ecg.leads());
    order.sort_by(|&a, &b| clarity[b].total_cmp(&clarity[a]));
    let first = *order.first().ok_or("there is no lead")?;
    let second = order.get(1).copied().unwrap_or(first);
    Ok([first.min(second), first.max(second)])
}

/// The `part` of each beat's window in both `leads`.
fn in_leads<const N: usize>(
    ecg: &Conditioned,
    beats: &[BeatTime],
    leads: [usize; 2],
    part: impl Fn(&Window) -> [f32; N] + Sync,
) -> Result<Vec<[[f32; N]; 2]>, ReadError> {
    let (windows, mut parts) = (BeatWindows::unkept(ecg, beats), vec![[[0.0; N]; 2]; beats.len()]);
    ecg.for_beat_blocks(beats, &mut parts, |indices, parts| {
        let run = windows.run(indices.clone())?;
        for (index, parts) in indices.zip(parts) {
            *parts = leads.map(|lead| part(run.get(lead, index)));
        }
        Ok(())
    })?;
    Ok(parts)
}

/// The mean window of the first beats of `group`, in each of `leads`.
fn picture(
    ecg: &Conditioned,
    beats: &[BeatTime],
    group: &[usize],
    leads: [usize; 2],
) -> Result<Vec<Vec<f32>>, ReadError> {
    let mut traces: Vec<[[f32; WINDOW]; 2]> = Vec::new();
    for &beat in group.iter().take(PICTURED_BEATS) {
        traces.extend(in_leads(ecg, &beats[beat..=beat], leads, |window| window.trace)?);
    }
    Ok(mean_of(traces.iter()).map(Vec::from).into())
}

fn mean_of<'a, const N: usize>(
    all: impl ExactSizeIterator<Item = &'a [[f32; N]; 2]>,
) -> [[f32; N]; 2] {
    let (share, mut mean) = (1.0 / all.len() as f32, [[0.0; N]; 2]);
    for both in all {
        mean.iter_mut().zip(both).for_each(|(mean, own)| add_scaled(mean, own, share));
    }
    mean
}
