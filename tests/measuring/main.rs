//! The measuring tools, `ecgsim` and `atria`, run as a user would.
#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

#[path = "../common/mod.rs"]
mod common;

mod bands;
mod batches;
mod beats;
mod real;
mod resting;
mod risk;
mod rows;
mod series;
mod simulator;
mod wrong_rate;
