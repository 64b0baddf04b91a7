//! The HTML reports of `atria` and `pafstudy`.
//!
//! A report is one file: its figures as JSON, and the style and scripts in `page/` that draw them.
//! Whatever a table also prints is computed by the code that fills that table.

mod html;
mod overlay;
mod pack;
pub mod record;
mod roc;
mod series;
pub mod study;
mod tiles;

pub use html::is_page;
