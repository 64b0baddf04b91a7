//! The measuring tools, and the analysis of a whole record that `atria` prints.

pub mod lists;
pub mod series;
