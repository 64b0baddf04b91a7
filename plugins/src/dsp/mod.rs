//! Signal arithmetic that detection, delineation and labelling share.
//!
//! Every function adds its terms in a fixed order and never fuses a multiplication with an
//! addition, so it gives the same bits whichever vector instructions run it.

mod baseline;
mod order;
mod reduce;
mod resample;
mod spikes;
mod vector;

pub(crate) use baseline::Baseline;
pub(crate) use order::{median, quantile, quantiles};
pub(crate) use reduce::{dot, four_dots, highest, lowest, sum};
pub(crate) use resample::Resampler;
pub(crate) use vector::{
    LANES, ROUNDER, add_scaled, between, cubic, exp, filter, logistic, phase, summit, tabulate,
    to_phase,
};

/// What is added to a divisor that may be zero. It is far below any power or size in µV.
pub(crate) const TINY: f32 = 1e-6;

/// Compiles a function for AVX2 and for any processor, and picks one at run time.
///
/// Call it with parentheses: rustfmt leaves what stands in braces unformatted.
macro_rules! vectorised {
    ($function:item) => {
        #[multiversion::multiversion(targets("x86_64+avx2"))]
        $function
    };
}

/// The same with a third copy for AVX-512, which pays for its size only in long, plain loops.
macro_rules! widely_vectorised {
    ($function:item) => {
        #[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx2", "x86_64+avx2"))]
        $function
    };
}
pub(crate) use {vectorised, widely_vectorised};
