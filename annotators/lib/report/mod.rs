//! The HTML reports of `atria` and `pafstudy`.
//!
//! A report is one file: its figures as JSON, and the style and scripts in `page/` that draw them.
//! Every statistic is computed here, by the code that fills the tables.

mod html;
mod overlay;
mod pack;
pub mod record;
mod roc;
mod series;
pub mod study;
mod tiles;

pub use html::is_page;
