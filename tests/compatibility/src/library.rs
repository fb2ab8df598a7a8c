//! The feature `library`, and the crate behind it.

use std::fmt::Debug;

use mops::typenum::{U2, U3};
use mops::{Library, Process};

use crate::AutoTraits;

macro_rules! processes {
    ($($name:ident: $max_extra:ty),+) => {$(
        implements!(mops::library::$name: AutoTraits + Copy + Debug + Process<MaxExtra = $max_extra>);
        const _: mops::library::$name = mops_processes::$name;
    )+};
}

processes!(EeZ: U3, EeZa: U3, HGg: U3, TauTauH: U3, PpZ: U3, PpW: U3, PpH: U3, PpJj: U2);

implements!(mops::library::All: AutoTraits + Copy + Debug + Library);
const _: mops::library::All = mops_processes::All;
