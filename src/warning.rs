//! Warnings with their counts, as a summary lists them.

use std::fmt::{self, Display};

use mops_core::Warning;
use serde::{Deserialize, Serialize};

/// A warning, and how often it occurred.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct CountedWarning {
    pub name: String,
    pub count: u64,
    pub description: String,
}

impl CountedWarning {
    pub fn once(name: &str, description: impl Into<String>) -> Self {
        Self { name: name.to_owned(), count: 1, description: description.into() }
    }

    /// A warning that occurred `count` times; `None` if it never did.
    pub fn times(count: u64, name: &str, description: impl Into<String>) -> Option<Self> {
        (count > 0).then(|| Self { count, ..Self::once(name, description) })
    }
}

impl From<(Warning, u64)> for CountedWarning {
    fn from((warning, count): (Warning, u64)) -> Self {
        Self { name: warning.name().to_owned(), count, description: warning.description().to_owned() }
    }
}

impl Display for CountedWarning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} × {}: {}", self.count, self.name, self.description)
    }
}
