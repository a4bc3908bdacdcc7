//! Calling into the library without the GIL, with Ctrl-C heeded and no panic let through.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use ddn::io::{Error, ErrorKind};
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// How often a long call looks for Ctrl-C.
pub const PATIENCE: Duration = Duration::from_millis(50);
/// How long a call that was told to stop gets to save its checkpoint.
const GRACE: Duration = Duration::from_millis(1000);

pub fn bad_input(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub fn file_error(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::BadInput => bad_input(error),
        _ => PyOSError::new_err(error.to_string()),
    }
}

/// Not the global pool, whose threads would be missing in a forked process.
pub fn pool(threads: Option<isize>) -> PyResult<ThreadPool> {
    if threads.is_some_and(|threads| !(1..=1024).contains(&threads)) {
        return Err(bad_input("`threads` is out of range; give a value from 1 to 1024"));
    }
    let builder = ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0) as usize);
    builder.build().map_err(|error| PyOSError::new_err(error.to_string()))
}

pub fn guarded<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    let bug = |_| Err(PyRuntimeError::new_err("ddn failed by a bug of its own; please report it"));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(bug)
}

/// Waits for `work` while watching for Ctrl-C, which raises the flag that `work` is given. Work
/// that does not look at the flag runs to its end in the background, and its result is dropped.
pub fn long_call<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<isize>,
    work: impl FnOnce(&AtomicBool) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let (stop, (sender, receiver)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
    let (flag, receiver) = (Arc::clone(&stop), Mutex::new(receiver));
    pool(threads)?.spawn(move || _ = sender.send(guarded(|| work(&flag))));
    let wait = |time| py.detach(|| receiver.lock().ok()?.recv_timeout(time).ok());
    loop {
        if let Some(result) = wait(PATIENCE) {
            return result;
        }
        py.check_signals().inspect_err(|_| {
            stop.store(true, Relaxed);
            wait(GRACE);
        })?;
    }
}

/// On all threads, until stopped.
pub fn each<T: Send>(
    count: usize,
    stop: &AtomicBool,
    map: impl Fn(usize) -> T + Sync,
) -> PyResult<Vec<T>> {
    Ok((0..count)
        .into_par_iter()
        .map(|index| (!stop.load(Relaxed)).then(|| map(index)))
        .while_some()
        .collect())
}
