//! The stages that every measurement rests on: a record's leads, its beats and its waves, read
//! from marks or computed in memory with the same result.

mod flags;
mod grid;
mod leads;
mod marks;
mod output;
mod read;
mod source;
mod stages;
pub mod summary;

pub use flags::{InputFlag, OutputFlags, RecordFlags, SpanFlags};
pub use grid::Grid;
pub use leads::Leads;
pub use marks::Marks;
pub use output::Destination;
pub use source::Source;
pub use stages::{Analysis, Stages};
