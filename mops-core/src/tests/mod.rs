//! The physics tests. They live inside the crate, as they look at states, histories and single branchings.

mod amplitudes;
mod backward;
mod closure;
mod enumeration;
mod limits;
mod non_shower;
mod pyramids;
mod recursion;
mod round_trip;
mod support;
mod unitarity;
