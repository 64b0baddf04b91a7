//! Checks that a record's signal files are whole, and that their checksums are right.
//!
//! The check reads every sample. So it runs once for a recording and all its clones, and it can run
//! in the background beside the first stage.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use wfdb_io::Record;

use super::{Recording, WHOLE};
use crate::{Result, Warning};

/// How far the check of one record has come.
#[derive(Default)]
pub(super) struct FileCheck(Mutex<State>);

#[derive(Default)]
enum State {
    /// The check has not been started, or it has failed and will be repeated.
    #[default]
    Due,
    Running(JoinHandle<wfdb_io::Result<Vec<wfdb_io::Warning>>>),
    /// The files are whole, and these are the warnings on their checksums.
    Passed(Vec<wfdb_io::Warning>),
}

impl Recording {
    /// Starts the check in the background. [`check_files`](Self::check_files) gives its outcome.
    pub(crate) fn start_file_check(&self) {
        if let Some((record, mut state)) = self.file_check()
            && matches!(*state, State::Due)
        {
            let record = record.clone();
            let thread = thread::Builder::new().spawn(move || record.verify());
            *state = thread.map_or(State::Due, State::Running);
        }
    }

    /// Fails if a signal file is missing or cut short, and warns of wrong checksums.
    #[doc(hidden)]
    pub fn check_files(&self) -> Result<()> {
        let Some((record, mut state)) = self.file_check() else { return Ok(()) };
        let warnings = match std::mem::take(&mut *state) {
            State::Due => record.verify()?,
            State::Running(thread) => thread.join().unwrap_or_else(|_| record.verify())?,
            State::Passed(warnings) => warnings,
        };
        warnings.iter().for_each(|warning| self.warn(Warning::Checksum(warning.clone())));
        *state = State::Passed(warnings);
        Ok(())
    }

    /// The record to check, with the state of its check. If only a part of it is wanted there is no
    /// check, so that the sound part of a damaged record can be analysed.
    fn file_check(&self) -> Option<(&Record, MutexGuard<'_, State>)> {
        let record = self.record().filter(|_| self.span == WHOLE)?;
        Some((record, self.check.0.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}
