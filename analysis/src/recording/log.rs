//! Collects the warnings on a recording.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Recording;
use crate::Warning;

type Listener = Arc<dyn Fn(&Warning) + Send + Sync>;

/// The warnings so far, each once. A clone starts with the same ones, and goes on separately.
#[derive(Default)]
pub(super) struct Log {
    warnings: Mutex<Vec<Warning>>,
    listener: Option<Listener>,
}

impl Log {
    fn warnings(&self) -> MutexGuard<'_, Vec<Warning>> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for Log {
    fn clone(&self) -> Self {
        Self { warnings: Mutex::new(self.warnings().clone()), listener: self.listener.clone() }
    }
}

impl Recording {
    /// Tells `listener` of the warnings so far, and of each later one as it arises. A tool can thus
    /// show them at once, and before any error.
    #[doc(hidden)]
    pub fn on_warning(&mut self, listener: impl Fn(&Warning) + Send + Sync + 'static) {
        self.log.warnings().iter().for_each(&listener);
        self.log.listener = Some(Arc::new(listener));
    }

    /// A copy whose later warnings nobody is told of, for work that goes over the same ground again.
    /// It skips a correction that does not fit.
    pub(crate) fn quietly(&self) -> Self {
        Self {
            log: Log::default(),
            corrections: self.corrections.skipping_misfits(),
            ..self.clone()
        }
    }

    /// Adds `warning`, unless it has been given already.
    pub(crate) fn warn(&self, warning: Warning) {
        let mut warnings = self.log.warnings();
        if !warnings.contains(&warning) {
            self.log.listener.iter().for_each(|listener| listener(&warning));
            warnings.push(warning);
        }
    }

    pub(crate) fn warnings(&self) -> Vec<Warning> {
        self.log.warnings().clone()
    }
}
