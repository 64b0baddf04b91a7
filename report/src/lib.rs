//! The HTML reports of the atria tools: results go in, and the text of a page comes out.
//!
//! ```no_run
//! use atria_analysis::{Analysis, Options, Recording};
//! use atria_report::{Request, record_page};
//!
//! let analysis = Analysis::of(&Recording::open("afpdb/p02")?, Options::default())?;
//! std::fs::write("p02.html", record_page(&analysis, &analysis.summary()?, Request::default())?)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A page holds its figures as JSON, and the style and scripts in `src/page/` that draw them. Any
//! figure that a table also prints is taken from the same column.

mod forecast;
mod holter;
mod html;
mod identity;
mod interest;
mod median;
mod overlay;
mod pack;
mod quality;
mod record;
mod review;
mod roc;
mod series;
mod sheet;
mod study;
mod tiles;

pub use record::{Request, record_page};
// The reports of a study and of a forecast serve `pafstudy` alone, and change with it.
#[doc(hidden)]
pub use forecast::{Trial, forecast_page};
#[doc(hidden)]
pub use study::{Fitted, Study, study_page};
