//! Measurements as table rows.
