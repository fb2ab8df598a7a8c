//! One branching `I K → i j k` of the antenna shower: its rate, its scale, its momenta, and its inverse.
//!
//! Read [`functions`] first. A point on an antenna is given by the [`Invariants`](crate::kinematics::Invariants) x and y.

pub(crate) mod branching;
pub(crate) mod clustering;
pub(crate) mod evolution;
pub(crate) mod functions;
pub(crate) mod recoil;
pub(crate) mod thresholds;
pub(crate) mod trial_coordinates;
