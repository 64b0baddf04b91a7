//! The manual, the help and the man pages.
#![cfg(feature = "classic")]
#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

#[path = "../common/mod.rs"]
mod common;

mod columns;
mod help;
mod own_files;
mod pages;
mod plugin;
