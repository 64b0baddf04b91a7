//! Sums and extremes of many values.
//!
//! Left to itself, the compiler does these one or two values at a time. So they name their vectors,
//! which are four values wide because every processor has those.

use wide::f32x4;

/// The terms of a sum are shared among this many partial sums, which are added last.
const PARTIAL_SUMS: usize = 8;

#[inline(always)]
fn halves(&[a, b, c, d, e, f, g, h]: &[f32; PARTIAL_SUMS]) -> [f32x4; 2] {
    [f32x4::new([a, b, c, d]), f32x4::new([e, f, g, h])]
}

#[inline(always)]
fn total(sums: f32x4) -> f32 {
    let [a, b, c, d] = sums.to_array();
    (a + c) + (b + d)
}

/// Four partial sums of the products of `a` and `b`, whose length is a multiple of eight.
#[inline(always)]
fn partial_dot(a: &[f32], b: &[f32]) -> f32x4 {
    let [mut low, mut high] = [f32x4::ZERO; 2];
    for (a, b) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        let (a, b) = (halves(a), halves(b));
        low += a[0] * b[0];
        high += a[1] * b[1];
    }
    low + high
}

/// The inner product of two slices of one length.
#[inline(always)]
pub(crate) fn dot(a: &[f32], b: &[f32]) -> f32 {
    let rest = a.as_chunks::<PARTIAL_SUMS>().1.iter().zip(b.as_chunks::<PARTIAL_SUMS>().1);
    rest.fold(total(partial_dot(a, b)), |sum, (a, b)| sum + a * b)
}

/// [`dot`] of four pairs at once, which is quicker. Their lengths are multiples of eight.
#[inline(always)]
pub(crate) fn four_dots<'a>(mut pair: impl FnMut(usize) -> [&'a [f32]; 2]) -> [f32; 4] {
    let mut sums = [f32x4::ZERO; 4];
    for (place, sum) in sums.iter_mut().enumerate() {
        let [a, b] = pair(place);
        *sum = partial_dot(a, b);
    }
    let [a, b, c, d] = f32x4::transpose(sums);
    ((a + c) + (b + d)).to_array()
}

/// The sum of `values`.
#[inline(always)]
pub(crate) fn sum(values: &[f32]) -> f32 {
    let (whole, rest) = values.as_chunks();
    let [mut low, mut high] = [f32x4::ZERO; 2];
    for values in whole {
        let values = halves(values);
        low += values[0];
        high += values[1];
    }
    rest.iter().fold(total(low + high), |sum, value| sum + value)
}

/// The highest of `values` that is no NaN, or `floor` if that is higher.
#[inline(always)]
pub(crate) fn highest(values: &[f32], floor: f32) -> f32 {
    let higher = |most: f32, value: f32| if value > most { value } else { most };
    let (whole, rest) = values.as_chunks();
    let mut most = f32x4::splat(floor);
    for &values in whole {
        let values = f32x4::new(values);
        most = values.simd_gt(most).select(values, most);
    }
    let [a, b, c, d] = most.to_array();
    rest.iter().copied().fold(higher(higher(a, c), higher(b, d)), higher)
}

/// The lowest of `values` that is no NaN, or `ceiling` if that is lower.
#[inline(always)]
pub(crate) fn lowest(values: &[f32], ceiling: f32) -> f32 {
    let lower = |least: f32, value: f32| if value < least { value } else { least };
    let (whole, rest) = values.as_chunks();
    let mut least = f32x4::splat(ceiling);
    for &values in whole {
        let values = f32x4::new(values);
        least = values.simd_lt(least).select(values, least);
    }
    let [a, b, c, d] = least.to_array();
    rest.iter().copied().fold(lower(lower(a, c), lower(b, d)), lower)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_of_whole_numbers_follow_their_formulas_at_every_length() {
        for n in 0..40u16 {
            let values = Vec::from_iter((1..=n).map(f32::from));
            let n = f32::from(n);
            assert_eq!(sum(&values), n * (n + 1.0) / 2.0);
            assert_eq!(dot(&values, &values), n * (n + 1.0) * (2.0 * n + 1.0) / 6.0);
        }
    }

    #[test]
    fn four_dots_have_the_bits_of_each_alone() {
        let values = Vec::from_iter((0..60u8).map(|n| f32::from(n).sin()));
        let pair = |place: usize| [&values[place..][..24], &values[3 * place + 9..][..24]];
        assert_eq!(four_dots(pair), [0, 1, 2, 3].map(pair).map(|[a, b]| dot(a, b)));
    }

    #[test]
    fn extremes_are_found_at_any_place_among_nan() {
        for place in 0..11 {
            let mut values = [f32::NAN; 11];
            (values[place], values[(place + 4) % 11]) = (7.0, -3.0);
            assert_eq!((lowest(&values, 0.0), highest(&values, 0.0)), (-3.0, 7.0));
        }
        assert_eq!(highest(&[f32::NAN; 5], 2.0), 2.0);
    }
}
