//! The properties that any process must have, and the tests of the physics.

pub mod kit;
#[cfg(test)]
mod tests;
