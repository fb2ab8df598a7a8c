//! The physics tests. They live inside the crate, as they look at states, histories and single branchings.

mod amplitudes;
mod backward;
mod closure;
mod enumeration;
mod estimates;
mod general_borns;
mod kernels;
mod kicks;
mod kit;
mod maps;
mod massive;
mod non_shower;
mod plain;
mod precision;
mod pyramids;
mod recoil;
mod recursion;
mod support;
mod thresholds;
mod top_decays;
mod unitarity;
mod vertices;
mod weights;
