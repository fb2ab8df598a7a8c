//! The text formats of `HepMC` (arXiv:1912.08005). `Asciiv3` is written. It and `IO_GenEvent`, that of `HepMC2`, are
//! read.

mod event;
mod graph;
mod read;
mod weights;
pub(crate) mod write;

pub(crate) use self::graph::collision;
pub(crate) use self::read::Reader;

/// The status of a beam particle.
const BEAM: i32 = 4;

/// The statuses that Pythia gives to the incoming partons, the resonances and the outgoing particles of a hard process.
const HARD_INCOMING: i32 = 21;
const RESONANCE: i32 = 22;
const HARD_OUTGOING: i32 = 23;

/// The status that Pythia 8 gives to the outgoing particles of a hard process, and the one that Sherpa and Pythia 6
/// give to all its particles.
const HARD_PROCESS: [i32; 2] = [HARD_OUTGOING, 3];
