//! Signal arithmetic that detection, delineation and labelling share.
//!
//! Every function adds its terms in a fixed order and never fuses a multiplication with an
//! addition, so it gives the same bits whichever vector instructions run it.

mod order;
mod resample;
mod vector;

pub(crate) use order::{median, median_f64, quantile};
pub(crate) use resample::Resampler;
pub(crate) use vector::{
    LANES, add_scaled, between, cubic, dot, exp, filter, logistic, phase, summit, to_phase,
};

/// Compiles a function for each family of vector instructions and picks one at run time.
macro_rules! vectorised {
    ($function:item) => {
        #[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx2", "x86_64+avx2"))]
        $function
    };
}
pub(crate) use vectorised;
