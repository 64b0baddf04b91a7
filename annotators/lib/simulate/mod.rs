//! Simulated records as files.
