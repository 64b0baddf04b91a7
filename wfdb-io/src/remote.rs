//! Files behind a URL.

use std::path::PathBuf;

use crate::{Error, Result};

pub(crate) fn fetch(url: &str, _largest: u64) -> Result<Option<PathBuf>> {
    Err(Error::argument(format_args!("cannot fetch {url}: this build has no URL support")))
}
