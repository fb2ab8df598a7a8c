//! The ASCII format of `HepMC3`.

mod read;
pub(crate) mod write;

pub(crate) use self::read::Reader;

/// The status of a beam particle.
const BEAM: i32 = 4;

/// The statuses that Pythia gives to the incoming partons and to the resonances of a hard process.
const HARD_INCOMING: i32 = 21;
const RESONANCE: i32 = 22;
