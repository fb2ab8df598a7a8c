//! The events of a run, wherever their hard states come from.

use std::ops::Range;

use mops_core::Event;
use mops_core::run::engine::EventSource;
use mops_core::run::tally::Integrals;

use crate::error::Result;

/// Events by their numbers, which are asked for in rising order.
pub(super) trait EventStream: Sync {
    /// Reads from disk whatever the events with these numbers need.
    fn load(&mut self, _numbers: Range<u64>) -> Result<()> {
        Ok(())
    }

    /// Hands some of the loaded events to `sink`, in order. Any thread may call this.
    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event));

    /// The cross sections that the weights of the events are normalised to.
    fn integrals(&self) -> &Integrals;
}

impl EventStream for Box<dyn EventSource> {
    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event)) {
        (**self).generate(numbers, sink);
    }

    fn integrals(&self) -> &Integrals {
        (**self).integrals()
    }
}
