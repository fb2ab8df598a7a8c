//! Les Houches event files: version 3 is written, and versions 1 to 3 are read.

mod normaliser;
mod read;
mod tag;
pub(crate) mod write;

pub(crate) use self::normaliser::Normaliser;
pub(crate) use self::read::Reader;
