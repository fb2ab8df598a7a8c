//! The physics tests. They live inside the crate, as they look at states, histories and single branchings.

mod amplitudes;
mod backward;
mod closure;
mod enumeration;
mod kernels;
mod kit;
mod maps;
mod non_shower;
mod precision;
mod pyramids;
mod recursion;
mod support;
mod unitarity;
