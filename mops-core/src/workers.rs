//! Batches of work, run by whoever owns the threads and reduced in a fixed order.

use std::ops::Range;
use std::sync::OnceLock;

/// Items in a batch. Sums are taken within batches and then over them, so this number fixes the rounding.
const BATCH: u64 = 250;

/// Batches whose results are held at a time, for each thread.
const BATCHES_PER_THREAD: usize = 64;

/// Runs independent jobs, in any order and on any threads.
pub trait Workers: Sync {
    /// How many jobs run at a time.
    fn threads(&self) -> usize;

    /// Calls `job` once with every number below `jobs`.
    fn for_each(&self, jobs: usize, job: &(dyn Fn(usize) + Sync));

    /// Hears that work on so many items begins.
    fn started(&self, _task: &'static str, _items: u64) {}

    /// Hears that so many more items are finished.
    fn finished(&self, _items: u64) {}
}

/// Does all the work on the calling thread.
pub struct Serial;

impl Workers for Serial {
    fn threads(&self) -> usize {
        1
    }

    fn for_each(&self, jobs: usize, job: &(dyn Fn(usize) + Sync)) {
        (0..jobs).for_each(job);
    }
}

/// Runs `batch` over the items `0..items` and hands the results to `reduce` in the order of the items.
pub fn in_batches<T: Send + Sync>(
    workers: &dyn Workers,
    task: &'static str,
    items: u64,
    batch: impl Fn(Range<u64>) -> T + Sync,
    mut reduce: impl FnMut(T),
) {
    workers.started(task, items);
    let mut start = 0;
    while start < items {
        let range = |job: usize| {
            let first = start.saturating_add(job as u64 * BATCH).min(items);
            first..first.saturating_add(BATCH).min(items)
        };
        let jobs = (0..BATCHES_PER_THREAD * workers.threads()).take_while(|&job| !range(job).is_empty());
        let results: Vec<OnceLock<T>> = jobs.map(|_| OnceLock::new()).collect();
        workers.for_each(results.len(), &|job| {
            results[job].get_or_init(|| batch(range(job)));
            workers.finished(range(job).end - range(job).start);
        });
        start = range(results.len()).start;
        results.into_iter().filter_map(OnceLock::into_inner).for_each(&mut reduce);
    }
}
