//! Runs work on all cores while Python's other threads go on, and lets Ctrl-C end it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::{PyKeyboardInterrupt, PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::failure::Result;

/// How often a waiting caller looks for Ctrl-C. Nobody notices a delay this short.
const PATIENCE: Duration = Duration::from_millis(50);

/// A flag that ends the analyses which share it. It is never cleared.
#[pyclass(frozen, module = "atria._core")]
#[derive(Clone, Default)]
pub struct Stop(pub Arc<AtomicBool>);

#[pymethods]
impl Stop {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// Ends the analyses.
    fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether they have been ended.
    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The threads of this process.
///
/// A process that `multiprocessing` has forked inherits its parent's pool without any of the
/// threads, and would wait for them for ever. So each process makes its own. The lock is taken only
/// under the GIL, as a fork is, so no child finds it held.
fn pool(_gil: Python) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    if let Some((_, pool)) = known.filter(|&(owner, _)| owner == process) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new().build();
    let pool = pool.map_err(|why| PyOSError::new_err(format!("cannot start threads: {why}")))?;
    Ok(known.insert((process, Box::leak(Box::new(pool)))).1)
}

/// The number of threads that analyses share.
#[pyfunction]
pub fn thread_count(py: Python) -> PyResult<usize> {
    Ok(pool(py)?.current_num_threads())
}

/// Waits for `work` without the GIL. A panic in it becomes a `RuntimeError`.
///
/// Ctrl-C sets `stop` and raises at once. The work then ends by itself, when it next reads samples.
pub fn run<T: Send + 'static>(
    py: Python,
    stop: &Stop,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let (sender, mut receiver) = mpsc::channel();
    // Sending fails only if the caller has stopped waiting.
    pool(py)?.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(work)))));
    loop {
        let waiting = &mut receiver;
        let outcome = py.detach(move || waiting.recv_timeout(PATIENCE));
        py.check_signals().inspect_err(|_| stop.set())?;
        match outcome {
            _ if stop.is_set() => return Err(PyKeyboardInterrupt::new_err(()).into()),
            Err(RecvTimeoutError::Timeout) => {}
            Ok(Ok(result)) => return result,
            Ok(Err(_)) | Err(RecvTimeoutError::Disconnected) => {
                let message = "atria failed by a fault of its own: please report it";
                return Err(PyRuntimeError::new_err(message).into());
            }
        }
    }
}
