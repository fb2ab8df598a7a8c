//! The process library of mops.

use mops_core::tables::Tables;
use mops_core::{Process, process};

process! {
    /// Hadronic Z decays at LEP 1, with no photon exchange.
    #[process(name = "ee-z")]
    pub EeZ: e+ e- -> Z -> q qbar + up to 3 j
}

process! {
    /// Jets at LEP 2, with the photon and its interference with the Z.
    #[process(name = "ee-za", sqrt_s = 200)]
    pub EeZa: e+ e- -> Z/gamma -> q qbar + up to 3 j
}

/// Every process above.
#[doc(hidden)]
#[must_use]
pub fn library() -> Vec<&'static Tables> {
    vec![EeZ::tables(), EeZa::tables()]
}
