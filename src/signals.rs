//! The signals that ask a run to stop.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use crate::error::{Error, Result};

static STOP: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on an interrupt, a termination and a batch system's warnings only raise a flag.
pub(crate) fn listen() -> Result<()> {
    #[cfg(unix)]
    let more = [signal_hook::consts::SIGUSR1, signal_hook::consts::SIGUSR2, signal_hook::consts::SIGXCPU];
    #[cfg(not(unix))]
    let more = [];
    let mut signals = [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM].into_iter().chain(more);
    signals
        .try_for_each(|signal| signal_hook::flag::register(signal, Arc::clone(&STOP)).map(drop))
        .map_err(Error::system("listen for signals"))
}

/// A write past the limit on file sizes then fails like any other, instead of ending the process.
pub(crate) fn survive_size_limits() {
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default()).ok();
}

/// Whether a signal has come since [`listen`].
pub(crate) fn stop_requested() -> bool {
    STOP.load(Ordering::Relaxed)
}

/// Whether [`stoppable`] is running. A program may go on to use the library after its command line has returned.
static IS_STOPPABLE: AtomicBool = AtomicBool::new(false);

/// What unwinds the stack from [`leave`] to [`until_left`].
struct Stop;

/// Runs `work`, which [`leave_if_stopped`] may end early on any of its threads.
pub(crate) fn stoppable<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    IS_STOPPABLE.store(true, Ordering::Relaxed);
    let outcome = until_left(work);
    IS_STOPPABLE.store(false, Ordering::Relaxed);
    outcome
}

/// The result of `work`, or [`Error::StoppedEarly`] if it calls [`leave`].
pub(crate) fn until_left<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        if payload.is::<Stop>() { Err(Error::StoppedEarly) } else { panic::resume_unwind(payload) }
    })
}

/// Unwinds the stack up to [`until_left`], with no panic message. In a program that aborts on panics it does nothing.
pub(crate) fn leave() {
    if cfg!(panic = "unwind") {
        panic::resume_unwind(Box::new(Stop));
    }
}

/// After a signal, drops the work that [`stoppable`] runs. A warm-up or a scan of the input has no partial result worth
/// keeping, so the stack is unwound, with no panic message, and the loops of the core need no way out of their own.
///
/// In a program that is built to abort on panics this does nothing, and the run stops at its first checkpoint.
pub(crate) fn leave_if_stopped() {
    if stop_requested() && IS_STOPPABLE.load(Ordering::Relaxed) {
        leave();
    }
}
