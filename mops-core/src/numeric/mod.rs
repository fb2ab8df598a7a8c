//! Numerical tools that know no physics.

mod double_double;
pub(crate) mod mixture;
pub(crate) mod random;
pub(crate) mod real;
pub(crate) mod statistics;
pub(crate) mod vegas;
pub mod workers;
