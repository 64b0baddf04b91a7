//! For each of n points, how many lie within r of it on every axis: exactly, without the n²
//! comparisons.
//!
//! On each axis a point's neighbours are a range of ranks. A sweep along the first axis keeps those
//! that are near on it in a Fenwick tree over the other axes, where ranges are counted.

use std::ops::Range;

/// One coordinate of the points.
pub(super) struct Axis {
    /// The points, by rank.
    order: Vec<u32>,
    /// The rank of each point.
    rank: Vec<u32>,
    /// The ranks within r of each point.
    near: Vec<Range<u32>>,
}

impl Axis {
    /// The axis on which the points have `values`, and are near when within `r`.
    pub fn new(values: impl Iterator<Item = f64>, r: f64) -> Self {
        let mut sorted: Vec<(f64, u32)> = values.zip(0..).collect();
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut rank, mut near) = (vec![0; sorted.len()], vec![0..0; sorted.len()]);
        let (mut low, mut high) = (0, 0);
        for (place, &(value, point)) in (0..).zip(&sorted) {
            low += sorted[low..].iter().take_while(|other| value - other.0 > r).count();
            high += sorted[high..].iter().take_while(|other| other.0 - value <= r).count();
            rank[point as usize] = place;
            near[point as usize] = low as u32..high as u32;
        }
        Self { order: sorted.iter().map(|&(_, point)| point).collect(), rank, near }
    }

    /// Visits the points in order. `change` is told of each that comes near (1) or falls behind
    /// (−1), and `count` gives the result for the visited one.
    fn sweep<T>(
        &self,
        mut tree: T,
        change: impl Fn(&mut T, usize, i32),
        count: impl Fn(&T, usize) -> i32,
    ) -> Vec<u32> {
        let (mut counts, mut held) = (vec![0; self.order.len()], 0..0);
        for point in self.order.iter().map(|&point| point as usize) {
            let near = self.near[point].clone();
            for (ranks, sign) in [(held.end..near.end, 1), (held.start..near.start, -1)] {
                ranks.for_each(|rank| change(&mut tree, self.order[rank as usize] as usize, sign));
            }
            held = near;
            counts[point] = count(&tree, point) as u32;
        }
        counts
    }

    /// Each point's neighbours on this axis and `y`, itself included.
    pub fn neighbours_in_plane(&self, y: &Self) -> Vec<u32> {
        self.sweep(
            vec![0; self.order.len()],
            |tree, point, sign| add(tree, y.rank[point] as usize, sign),
            |tree, point| between(tree, &y.near[point]),
        )
    }

    /// Each point's neighbours on this axis, `y` and `z`, itself included.
    ///
    /// A tree over all pairs of ranks would be too large, so it holds squares of about √n ranks a
    /// side, and the strips along a range's edges are searched.
    pub fn neighbours_in_space(&self, y: &Self, z: &Self) -> Vec<u32> {
        let side = (self.order.len() as u32).isqrt().max(1);
        let squares = self.order.len() / side as usize + 1;
        let (by_y, by_z) = (Strips::new(y, self, z), Strips::new(z, self, y));
        let change = |tree: &mut Vec<Vec<i32>>, point: usize, sign| {
            for row in upward((y.rank[point] / side) as usize, squares) {
                add(&mut tree[row], (z.rank[point] / side) as usize, sign);
            }
        };
        let whole = |ranks: &Range<u32>| ranks.start.div_ceil(side)..ranks.end / side;
        let count = |tree: &Vec<Vec<i32>>, point: usize| {
            let (xs, ys, zs) = (&self.near[point], &y.near[point], &z.near[point]);
            let (rows, columns) = (whole(ys), whole(zs));
            if rows.is_empty() {
                return by_y.count(ys.clone(), xs, zs);
            } else if columns.is_empty() {
                return by_z.count(zs.clone(), xs, ys);
            }
            let below =
                |end: u32| downward(end).map(|row| between(&tree[row], &columns)).sum::<i32>();
            let inner = rows.start * side..rows.end * side;
            below(rows.end) - below(rows.start)
                + by_y.count(ys.start..inner.start, xs, zs)
                + by_y.count(inner.end..ys.end, xs, zs)
                + by_z.count(zs.start..columns.start * side, xs, &inner)
                + by_z.count(columns.end * side..zs.end, xs, &inner)
        };
        self.sweep(vec![vec![0; squares]; squares], change, count)
    }
}

/// The ranks on two axes, in the order of the third.
struct Strips([Vec<u32>; 2]);

impl Strips {
    fn new(along: &Axis, a: &Axis, b: &Axis) -> Self {
        Self(
            [a, b].map(|axis| along.order.iter().map(|&point| axis.rank[point as usize]).collect()),
        )
    }

    /// The points of `strip` whose other ranks lie in `a` and `b`.
    fn count(&self, strip: Range<u32>, a: &Range<u32>, b: &Range<u32>) -> i32 {
        let [first, second] =
            self.0.each_ref().map(|r| &r[strip.start as usize..strip.end as usize]);
        let inside = |rank: u32, range: &Range<u32>| {
            rank.wrapping_sub(range.start) < range.end - range.start
        };
        let both = |(&p, &q): (&u32, &u32)| i32::from(inside(p, a) & inside(q, b));
        first.iter().zip(second).map(both).fold(0, i32::wrapping_add)
    }
}

/// The nodes of a Fenwick tree of `size` that hold `index`.
fn upward(index: usize, size: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(index), |&node| Some(node | (node + 1)))
        .take_while(move |&node| node < size)
}

/// The nodes that together hold the indices below `end`.
fn downward(end: u32) -> impl Iterator<Item = usize> {
    let last = (end as usize).checked_sub(1);
    std::iter::successors(last, |&node| (node & (node + 1)).checked_sub(1))
}

/// Changes the count at `index` of a Fenwick tree.
fn add(tree: &mut [i32], index: usize, change: i32) {
    upward(index, tree.len()).for_each(|node| tree[node] += change);
}

/// The sum of the counts in `range` of a Fenwick tree.
fn between(tree: &[i32], range: &Range<u32>) -> i32 {
    let below = |end| downward(end).map(|node| tree[node]).sum::<i32>();
    below(range.end) - below(range.start)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 64, ..Default::default() })]

        #[test]
        fn counts_equal_those_of_comparing_every_pair(
            points in prop::collection::vec([0..40u8, 0..40u8, 0..40u8], 0..300),
            r in 0..25u8,
        ) {
            let [x, y, z] = [0, 1, 2].map(|k| Axis::new(points.iter().map(|p| p[k].into()), r.into()));
            let direct = |axes: usize| -> Vec<u32> {
                let near = |p: &[u8; 3], q: &[u8; 3]| (0..axes).all(|k| p[k].abs_diff(q[k]) <= r);
                points.iter().map(|p| points.iter().filter(|q| near(p, q)).count() as u32).collect()
            };
            prop_assert_eq!(x.neighbours_in_plane(&y), direct(2));
            prop_assert_eq!(x.neighbours_in_space(&y, &z), direct(3));
        }
    }
}
