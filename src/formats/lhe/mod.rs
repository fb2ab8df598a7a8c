//! Les Houches event files (hep-ph/0609017, and section I.2 of arXiv:1405.1067): version 3 is written, and versions 1
//! to 3 are read.

mod event;
mod header;
mod normaliser;
mod read;
pub(crate) mod showered;
mod tag;
mod weights;
pub(crate) mod write;

pub(crate) use self::header::Provenance;
pub(crate) use self::normaliser::Normaliser;
pub(crate) use self::read::Reader;
