//! What the atria binaries share: flags, records, marks, tables and reports.
//!
//! This library serves those binaries alone and changes with them. Programs should use the
//! `wfdb-io` and `atria-plugins` crates, or run the tools.
#![doc(hidden)]

pub mod chain;
#[cfg(feature = "classic")]
pub mod classic;
pub mod cli;
pub mod compare;
pub mod measures;
pub mod report;
pub mod simulate;
pub mod study;
pub mod table;
