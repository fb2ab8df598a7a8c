//! The signals that ask a run to stop.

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

pub(crate) fn stop_requested() -> bool {
    STOP.load(Ordering::Relaxed)
}
