//! The beats that one beat is compared with, and sums over all of them at once.

use super::outline::Part;
use super::sighting::Sighting;
use crate::dsp::{add_scaled, four_dots};
use crate::window::Neighbourhood;

/// The beats that a beat is compared with. They are enough to hold normal beats in most arrhythmias.
pub(super) const COMPARED: Neighbourhood = Neighbourhood { beats: 16, seconds: 40.0 };
/// The most that there are.
const MOST: usize = 2 * COMPARED.beats;

/// A value for each of the [`Others`], in order. It is 0 beyond the last of them.
pub(super) type Weights = [f32; MOST];

/// A beat's neighbours, without the beat.
pub(super) struct Others<'a> {
    /// Beyond `count`, the beat itself fills the places.
    beats: [&'a Sighting; MOST],
    count: usize,
}

impl<'a> Others<'a> {
    /// All of `beats` but the one at `own`.
    #[inline(always)]
    pub fn of(beats: &'a [Sighting], own: usize) -> Self {
        let mut others = [&beats[own]; MOST];
        for (place, other) in others.iter_mut().enumerate().take(beats.len() - 1) {
            *other = &beats[place + usize::from(place >= own)];
        }
        Self { beats: others, count: MOST.min(beats.len() - 1) }
    }

    /// The `value` of each.
    #[inline(always)]
    pub fn each(&self, value: impl Fn(&Sighting) -> f32) -> Weights {
        let mut values = [0.0; MOST];
        for (out, other) in values.iter_mut().zip(&self.beats[..self.count]) {
            *out = value(other);
        }
        values
    }

    /// The inner product of `own` with the `part` of each.
    #[inline(always)]
    pub fn dots(&self, own: &Part, part: impl Fn(&'a Sighting) -> &'a Part) -> Weights {
        let mut products = [0.0; MOST];
        let fours = self.beats.as_chunks::<4>().0;
        for (out, others) in products.as_chunks_mut().0.iter_mut().zip(fours) {
            *out = four_dots(|place| [own, part(others[place])]);
        }
        products[self.count..].fill(0.0);
        products
    }

    /// Adds the `values` of each to `sums`, each by its weight.
    #[inline(always)]
    pub fn weighted_sum<const N: usize>(
        &self,
        mut sums: [f32; N],
        weights: &Weights,
        values: impl Fn(&'a Sighting) -> &'a [f32; N],
    ) -> [f32; N] {
        for (other, &weight) in self.beats[..self.count].iter().zip(weights) {
            add_scaled(&mut sums, values(other), weight);
        }
        sums
    }
}
