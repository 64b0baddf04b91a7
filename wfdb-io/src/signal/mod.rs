//! Signal files.

mod convert;
mod difference;
mod flac;
mod format;
mod packing;
mod plain;
mod reader;
mod shuffle;
mod source;
mod writer;

pub(crate) use convert::{Column, checksum};
pub(crate) use difference::Landmarks;
pub use format::Format;
pub use reader::Reader;
pub(crate) use source::Source;
pub use writer::{RecordWriter, SignalWriter};

/// The sample value that stands for "invalid or missing", whatever the format.
pub const INVALID: i32 = i32::MIN;
