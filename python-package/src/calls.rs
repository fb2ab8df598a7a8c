//! Calls into mops: without the interpreter's lock, heeding Ctrl-C, and with errors and panics as exceptions.

use std::any::Any;
use std::io::{self, ErrorKind};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use mops::Error;
use mops::binding::{Progress, Task};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// The time between two looks at the signals and the progress.
const PAUSE: Duration = Duration::from_millis(50);

/// The stack of the thread that does a long call, which is that of the command's main thread on Linux.
const STACK_BYTES: usize = 8 << 20;

/// The threads that a long call may use, and the function that hears of its stage, items done and items in all.
pub(crate) type Job = (Option<String>, Option<Py<PyAny>>);

pub(crate) fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::BadInput(_) => PyValueError::new_err(message),
        Error::System { source, .. } if source.kind() == ErrorKind::OutOfMemory => {
            PyMemoryError::new_err(message + "; take them in `batches`")
        }
        // The kind picks the subclass of `OSError`.
        Error::System { source, .. } => io::Error::new(source.kind(), message).into(),
        _ => PyRuntimeError::new_err(message),
    }
}

fn returned<T>(outcome: Result<Result<T, Error>, Box<dyn Any + Send>>) -> PyResult<T> {
    let fault = |payload: Box<dyn Any + Send>| {
        let what = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        PyRuntimeError::new_err(format!(
            "this is a fault in mops, and not in your input: {}",
            what.unwrap_or("a panic")
        ))
    };
    outcome.map_err(fault)?.map_err(exception)
}

/// Does work that ends soon, or that heeds signals itself, on the calling thread.
pub(crate) fn direct<T: Send>(py: Python, work: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
    returned(py.detach(|| panic::catch_unwind(AssertUnwindSafe(work))))
}

/// Does long work on other threads. The calling one reports the progress and runs Python's signal handlers, which no other
/// thread may. If either raises an exception, the work is stopped, and the call ends with that exception.
pub(crate) fn watched<T: Send>(
    py: Python,
    (threads, report): Job,
    work: impl FnOnce(&Task) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let task = &Task::new(threads.as_deref()).map_err(exception)?;
    let look = |py: Python| {
        py.check_signals()?;
        let Progress { stage, done, total } = task.progress();
        report.iter().try_for_each(|report| report.call1(py, (stage, done, total)).map(drop))
    };
    py.detach(|| {
        thread::scope(|scope| {
            // Nothing is sent: the channel closes when the work ends, in whichever way.
            let (working, ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                let _working = working;
                work(task)
            })?;
            while ended.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout) {
                // An interpreter that is shutting down cannot be asked.
                if let Some(Err(exception)) = Python::try_attach(look) {
                    task.stop();
                    _ = worker.join();
                    return Err(exception);
                }
            }
            returned(worker.join())
        })
    })
}
