//! Batches of work, run by whoever owns the threads and reduced in a fixed order.

use std::ops::Range;
use std::sync::OnceLock;

/// Items in a batch. Sums are taken within batches and then over them, so this number fixes the rounding.
pub const BATCH: u64 = 250;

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

/// The items that keep all threads busy while their results fit in memory.
#[must_use]
pub fn round_size(workers: &dyn Workers) -> u64 {
    BATCH * (BATCHES_PER_THREAD * workers.threads()) as u64
}

/// Runs `other` once and `job` on each item, side by side. `other` starts first. The items' results are in their order.
pub(crate) fn each_beside<O: Send + Sync, I: Sync, T: Send + Sync>(
    workers: &dyn Workers,
    other: impl Fn() -> O + Sync,
    items: &[I],
    job: impl Fn(&I) -> T + Sync,
) -> (O, Vec<T>) {
    let first = OnceLock::new();
    let results: Vec<_> = items.iter().map(|_| OnceLock::new()).collect();
    workers.for_each(items.len() + 1, &|n| match n.checked_sub(1) {
        None => _ = first.get_or_init(&other),
        Some(n) => _ = results[n].get_or_init(|| job(&items[n])),
    });
    (first.into_inner().unwrap_or_else(other), results.into_iter().filter_map(OnceLock::into_inner).collect())
}

/// The results of `batch` over some items, in their order. Batches start on multiples of their size wherever they can.
pub fn round<T: Send + Sync>(
    workers: &dyn Workers,
    items: Range<u64>,
    batch: impl Fn(Range<u64>) -> T + Sync,
) -> Vec<T> {
    let from =
        |start: u64| (start < items.end).then(|| start..(start - start % BATCH).saturating_add(BATCH).min(items.end));
    let ranges: Vec<_> = std::iter::successors(from(items.start), |last| from(last.end)).collect();
    let job = |range: &Range<u64>| {
        let result = batch(range.clone());
        workers.finished(range.end - range.start);
        result
    };
    each_beside(workers, || (), &ranges, job).1
}

/// The results of `batch` over the batches of a list, in their order.
pub fn over<I: Sync, T: Send + Sync>(workers: &dyn Workers, items: &[I], batch: impl Fn(&[I]) -> T + Sync) -> Vec<T> {
    let index = |number: u64| usize::try_from(number).unwrap_or(items.len());
    round(workers, 0..items.len() as u64, |range| batch(&items[index(range.start)..index(range.end)]))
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
        let end = start.saturating_add(round_size(workers)).min(items);
        round(workers, start..end, &batch).into_iter().for_each(&mut reduce);
        start = end;
    }
}
