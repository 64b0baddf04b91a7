//! Tables: the one reader of what users save or type, and the one writer of results.

mod layout;
mod lines;
mod number;
mod reader;
mod split;
mod writer;

pub use number::push_number;
pub use reader::{Reader, Row};
pub use writer::{Cell, Format, Output, Writer};

#[cfg(test)]
mod tests;
