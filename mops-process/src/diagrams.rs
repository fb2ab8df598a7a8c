//! The diagrams of a process.

use crate::tables::{Channel, Tables, Topology};

impl Tables {
    /// The diagrams of a channel.
    #[must_use]
    pub fn diagrams(&self, _channel: &Channel) -> Vec<Topology> {
        Vec::new()
    }

    /// The Born's diagrams.
    #[must_use]
    pub fn topologies(&self) -> Vec<Topology> {
        self.topologies_with(0)
    }

    /// The diagrams with extra partons.
    #[must_use]
    pub fn topologies_with(&self, _extra: usize) -> Vec<Topology> {
        Vec::new()
    }
}
