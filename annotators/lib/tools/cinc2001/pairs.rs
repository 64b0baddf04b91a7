//! The pairs of challenge records in a folder.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Result, bail};
use atria_plugins::challenge::RecordName;

use super::Set;
use crate::batch::{Job, records_in};

/// The records of `set` in `folder`, each odd one followed by its partner. The default is the test
/// set if the folder has it, or else the learning set.
pub(super) fn find(folder: &Path, set: Option<Set>) -> Result<Vec<RecordName>> {
    let records = records_in(folder)?;
    let mut names: BTreeSet<RecordName> =
        records.iter().filter_map(|path| RecordName::parse(&Job::of(path).name)).collect();
    let has_test = names.iter().any(|name| name.is_test());
    let expected = match set.unwrap_or(if has_test { Set::Test } else { Set::Learning }) {
        Set::Learning => {
            names.retain(|name| name.has_paf().is_some());
            "the learning set (n01, p01 and on)"
        }
        Set::Test => {
            names.retain(|name| name.is_test());
            "the test set (t01 and on)"
        }
    };
    let folder = folder.display();
    if names.is_empty() {
        bail!("{folder} holds no record of {expected}");
    } else if let Some(name) = names.iter().find(|name| !names.contains(&name.partner())) {
        bail!("{folder} holds {name} but not {}, the other record of its pair", name.partner());
    }
    Ok(names.into_iter().collect())
}
