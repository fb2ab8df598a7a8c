//! Several processes under one name.

use crate::Process;
use crate::tables::Tables;

/// The processes of one command line: a single [`Process`], or those that [`library!`](crate::library!) gathers.
pub trait Library {
    #[doc(hidden)]
    const IS_ONE_PROCESS: bool;

    #[doc(hidden)]
    fn members() -> Vec<&'static Tables>;
}

impl<P: Process> Library for P {
    const IS_ONE_PROCESS: bool = true;

    fn members() -> Vec<&'static Tables> {
        vec![P::tables()]
    }
}

/// Gathers processes, or other libraries, into a [`Library`]. Its command line picks one by its name.
///
/// ```
/// # use mops_core::{library, process};
/// process! { #[process(name = "z-decay")] pub ZDecay: Z -> q qbar + up to 1 j }
/// process! { #[process(name = "pp-zh")] pub Strahlung: p p -> Z H }
/// library! { pub Mine: ZDecay, Strahlung }
/// ```
#[macro_export]
macro_rules! library {
    ($(#[$attribute:meta])* $visibility:vis $name:ident: $($member:ty),+ $(,)?) => {
        #[doc = "A library of processes."]
        #[doc = ""]
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug)]
        $visibility struct $name;

        impl $crate::Library for $name {
            const IS_ONE_PROCESS: bool = false;

            fn members() -> ::std::vec::Vec<&'static $crate::tables::Tables> {
                [$(<$member as $crate::Library>::members()),+].concat()
            }
        }
    };
}
