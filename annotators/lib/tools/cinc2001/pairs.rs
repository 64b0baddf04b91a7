//! The pairs of challenge records in a folder.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Result, bail};
use atria_analysis::internal::find::records_in;
use atria_plugins::challenge::RecordName;

use super::Set;
use crate::batch::Job;

/// The records of `set` in `folder`, each odd one followed by its partner. There may be none.
pub(super) fn of_set(folder: &Path, set: Set) -> Result<Vec<RecordName>> {
    let is_in_set = |name: &RecordName| match set {
        Set::Learning => name.has_paf().is_some(),
        Set::Test => name.is_test(),
    };
    let records = records_in(folder)?;
    let names = records.iter().filter_map(|path| RecordName::parse(&Job::of(path).name));
    let names: BTreeSet<RecordName> = names.filter(is_in_set).collect();
    if let Some(name) = names.iter().find(|name| !names.contains(&name.partner())) {
        let (folder, partner) = (folder.display(), name.partner());
        bail!("{folder} holds {name} but not {partner}, the other record of its pair");
    }
    Ok(names.into_iter().collect())
}

/// The same, but there must be some. The default is the test set if the folder has it, or else the
/// learning set.
pub(super) fn find(folder: &Path, set: Option<Set>) -> Result<Vec<RecordName>> {
    let set = match set {
        Some(set) => set,
        None if of_set(folder, Set::Test)?.is_empty() => Set::Learning,
        None => Set::Test,
    };
    let names = of_set(folder, set)?;
    if names.is_empty() {
        let expected = match set {
            Set::Learning => "the learning set (n01, p01 and on)",
            Set::Test => "the test set (t01 and on)",
        };
        bail!("{} holds no record of {expected}", folder.display());
    }
    Ok(names)
}

/// Whether the subject of each pair of the learning set's records `names` has PAF.
pub(super) fn has_paf(names: &[RecordName]) -> Vec<bool> {
    names.iter().filter(|name| name.is_odd()).filter_map(|name| name.has_paf()).collect()
}
