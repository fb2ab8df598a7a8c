//! The whole public interface of the first release, commit f07ee92, as a program that must always compile.
//!
//! It names every item of `mops`, `mops_core` and `mops_processes` that was not hidden, with its signature, its fields,
//! its variants and the traits that it implemented. If a change breaks this crate, it breaks users' programs: mend the
//! change, and leave this crate as it is. Check it with its default features and with `--no-default-features`.
//!
//! Nearly nothing here is called, so it costs a type check and no code.

#![allow(dead_code, reason = "it is enough that it compiles")]
#![allow(clippy::type_complexity, reason = "the signatures are the point")]

/// Compiles only if the type has all these bounds.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            check::<$type>();
        };
    };
}

/// Compiles only if the struct has these public fields, with exactly these types.
macro_rules! has_fields {
    ($type:ty { $($field:ident: $of:ty),+ $(,)? }) => {
        $(const _: fn(&mut $type) -> *mut $of = |value| &raw mut value.$field;)+
    };
}

/// Compiles only if the enum has these variants, and they cast to 0, 1, 2 and so on.
macro_rules! has_variants {
    ($type:ty { $($variant:ident),+ $(,)? }) => {
        const _: () = {
            let casts = [$(<$type>::$variant as usize),+];
            let mut position = 0;
            while position < casts.len() {
                assert!(casts[position] == position);
                position += 1;
            }
        };
    };
}

mod analysis;
mod events;
mod generator;
#[cfg(feature = "kit")]
mod kit;
#[cfg(feature = "library")]
mod library;
mod macros;
mod traits;

use std::panic::{RefUnwindSafe, UnwindSafe};

/// All the auto traits, which a type loses without a word when it gains a private field.
trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static> AutoTraits for T {}

/// Both directions of serde.
trait Serde: serde::Serialize + serde::de::DeserializeOwned {}

impl<T: serde::Serialize + serde::de::DeserializeOwned> Serde for T {}

/// A program may import everything at once, so a new name must not make an old one ambiguous.
mod globs {
    use mops::analysis::*;
    use mops::cli::*;
    #[cfg(feature = "kit")]
    use mops::kit::*;
    use mops::*;

    type Root<'a> = (Error, Events<'a>, Generator, Settings, Estimate, Event, HardParton, Particle, Rambo, Resonance);
    type Others = (Warning, Warnings, TransverseMomentum, Virtuality, Program);
    type OfAnalyses = (Box<dyn Analysis>, Booking, Collision, Fills, FinalParticle, Normalisation);
    #[cfg(feature = "kit")]
    type OfKit = (Failure, Property, State);
}
