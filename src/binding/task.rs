//! Work on all cores that another thread can watch and stop.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mops_core::Event;
use mops_core::numeric::workers::Workers;
use mops_core::run::engine::EventSource;
use mops_core::run::tally::Integrals;

use crate::error::Result;
use crate::generator::Generator;
use crate::settings::{Settings, value};
use crate::signals;
use crate::threads::Threads;

/// How far a [`Task`] has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// The present stage, like `warm-up` or `events`. It is empty before the first.
    pub stage: &'static str,
    /// The items of that stage that are finished.
    pub done: u64,
    /// All its items.
    pub total: u64,
}

/// The handle of one piece of work, which its clones share.
///
/// Each piece of work starts its own threads. Threads that outlived it would be missing in a forked process, and the
/// next piece there would wait for them for ever.
#[derive(Clone)]
pub struct Task {
    threads: Option<usize>,
    progress: Arc<Mutex<Progress>>,
    is_stopped: Arc<AtomicBool>,
}

impl Task {
    /// For work on so many threads, or on one for each core.
    pub fn new(threads: Option<&str>) -> Result<Self> {
        let threads = threads.map(|text| super::argument("threads", text, value::threads)).transpose()?;
        Ok(Self { threads, progress: Arc::default(), is_stopped: Arc::default() })
    }

    /// How far the work has come.
    #[must_use]
    pub fn progress(&self) -> Progress {
        *self.locked_progress()
    }

    /// Ends the work with [`Error::StoppedEarly`](crate::Error::StoppedEarly), after the present event or batch of points.
    pub fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }

    /// Does some work on this task's threads.
    pub(super) fn run<T>(&self, work: impl FnOnce(Box<dyn Workers + Send>) -> Result<T>) -> Result<T> {
        let workers = Watched { inner: Threads::without_progress_bar(self.threads)?, task: self.clone() };
        signals::until_left(|| work(Box::new(workers)))
    }

    /// Does some work with a generator that makes the events of `source` on this task's threads.
    pub(super) fn with_generator<T>(
        &self,
        source: &Arc<dyn EventSource>,
        settings: &Settings,
        work: impl FnOnce(&Generator) -> Result<T>,
    ) -> Result<T> {
        let source = Box::new(Watched { inner: Arc::clone(source), task: self.clone() });
        self.run(|workers| work(&Generator { source, settings: settings.clone(), workers }))
    }

    fn locked_progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn leave_if_stopped(&self) {
        if self.is_stopped.load(Ordering::Relaxed) {
            signals::leave();
        }
    }
}

/// Threads or a source of events that heed a task.
struct Watched<T> {
    inner: T,
    task: Task,
}

impl Workers for Watched<Threads> {
    fn threads(&self) -> usize {
        self.inner.threads()
    }

    fn for_each(&self, jobs: usize, job: &(dyn Fn(usize) + Sync)) {
        self.inner.for_each(jobs, job);
    }

    fn started(&self, stage: &'static str, total: u64) {
        *self.task.locked_progress() = Progress { stage, done: 0, total };
    }

    fn finished(&self, items: u64) {
        self.task.locked_progress().done += items;
        self.task.leave_if_stopped();
    }
}

/// With tight cuts a batch of events can take minutes, so the task is asked after each one.
impl EventSource for Watched<Arc<dyn EventSource>> {
    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event)) {
        self.inner.generate(numbers, &mut |event| {
            self.task.leave_if_stopped();
            sink(event);
        });
    }

    fn integrals(&self) -> &Integrals {
        self.inner.integrals()
    }
}
