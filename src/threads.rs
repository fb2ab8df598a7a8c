//! The threads that the core's batches run on, and their progress bar.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressStyle};
use mops_core::numeric::workers::Workers;

use crate::error::{Error, Result};
use crate::signals;

/// The name of the task that makes events.
pub(crate) const EVENTS: &str = "events";

/// A pool of threads with a progress bar.
pub(crate) struct Threads {
    pool: rayon::ThreadPool,
    progress: ProgressBar,
    /// Whether the task has results that are worth a checkpoint.
    makes_events: AtomicBool,
}

impl Threads {
    /// Starts so many threads, or one for each core. The bar shows only if standard error is a terminal.
    pub fn new(count: Option<usize>) -> Result<Self> {
        let count = count.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, NonZero::get));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
        let pool = pool.map_err(std::io::Error::other).map_err(Error::system(format!("start {count} threads")))?;
        let style = ProgressStyle::with_template("{msg:8} {wide_bar} {human_pos}/{human_len}, {eta} left");
        Ok(Self {
            pool,
            makes_events: AtomicBool::new(false),
            progress: ProgressBar::new(0).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())),
        })
    }

    /// For a program that calls the library, and has the terminal to itself.
    pub fn without_progress_bar(count: Option<usize>) -> Result<Self> {
        let mut threads = Self::new(count)?;
        threads.progress = ProgressBar::hidden();
        Ok(threads)
    }
}

impl Workers for Threads {
    fn threads(&self) -> usize {
        self.pool.current_num_threads()
    }

    fn for_each(&self, jobs: usize, job: &(dyn Fn(usize) + Sync)) {
        // Jobs start in their order, so that a run that is stopped has finished a leading part of them.
        let next = AtomicUsize::new(0);
        self.pool.broadcast(|_| {
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&number| number < jobs)
                .for_each(job);
        });
    }

    fn started(&self, task: &'static str, items: u64) {
        self.makes_events.store(task == EVENTS, Ordering::Relaxed);
        self.progress.reset();
        self.progress.set_length(items);
        self.progress.set_message(task);
    }

    fn finished(&self, items: u64) {
        self.progress.inc(items);
        if !self.makes_events.load(Ordering::Relaxed) {
            signals::leave_if_stopped();
        }
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        self.progress.finish_and_clear();
    }
}
