//! Every form of `process!` and `library!`, and every spelling of a particle.

use std::fmt::Debug;

use mops::typenum::{U0, U1, U2, U3, U4};
use mops::{Library, Process, library, process};

use crate::AutoTraits;

process! { Private: e+ e- -> Z -> q qbar }
process! { pub Public: e+ e- -> Z -> q qbar + up to 1 j }
process! { pub(crate) Bracketed: < e+ e- -> Z/gamma -> b bbar + up to 2 g > }
process! { ThreeGluons: Z -> u ubar + up to 3 g }
process! { FourGluons: Z -> d dbar + up to 4 g }
process! {
    /// Doc comments and other attributes go to the type.
    #[derive(Default, PartialEq)]
    #[process(name = "with-options", sqrt_s = 13_600, mass_min = 66.0)]
    #[process(mass_max = 116)]
    pub WithOptions: p p -> Z/gamma -> e+ e-
}
mops_core::process! { FromTheCore: H -> g g + up to 0 j }

implements!(Private: AutoTraits + Copy + Debug + Process<MaxExtra = U0> + Library);
implements!(Public: Process<MaxExtra = U1>);
implements!(Bracketed: Process<MaxExtra = U2>);
implements!(ThreeGluons: Process<MaxExtra = U3>);
implements!(FourGluons: Process<MaxExtra = U4>);
implements!(WithOptions: Process + Default + PartialEq);
const _: Private = Private;

mod unnamed {
    mod bare {
        mops::process! { Z -> q qbar }
        implements!(Process: mops::Process);
    }

    mod bracketed {
        mops::process! { pub < e+ e- -> Z -> q qbar + up to 1 g > }
    }
    implements!(bracketed::Process: mops::Process);
}

// Beams.
process! { Muons: mu- mu+ -> a -> u u~ }
process! { Taus: tau+ tau- -> H -> g g }
process! { ShortTaus: ta+ ta- -> h -> g g }
process! { Neutrino: e+ ve -> W+ -> u dbar }
process! { Antiprotons: p pbar -> W -> mu vm }
process! { Tilde: p p~ -> w- -> e- ve~ }

// Bosons, on shell and decaying.
process! { OnShell: p p -> z }
process! { Photon: p p -> gamma -> mu+ mu- }
process! { Plus: p p -> w+ -> tau+ vt }
process! { Minus: p p -> W- -> mu- vmbar }
process! { ChargedAtRest: W -> q q~ }
process! { Fusion: p p -> H }
process! { Strahlung: p p -> Z H }
process! { Charged: p p -> W H -> e ve tau+ tau- }
process! { Factory: e+ e- -> Z H -> b b~ }
process! { BothDecay: e+ e- -> Z H -> vm vm~ g g }

// Jets.
process! { WithJet: p p -> Z/gamma j -> e+ e- }
process! { Dijets: p p -> j j }

// The remaining names.
process! { Down: Z -> d d~ }
process! { Strange: Z -> s sbar }
process! { Charm: Z -> c c~ }
process! { CharmStrange: W+ -> c s~ }
process! { StrangeCharm: W- -> s cbar }
process! { ElectronNeutrinos: p p -> Z -> ve vebar }
process! { TauNeutrinos: p p -> Z -> vt vtbar }
process! { TauAntineutrino: p p -> W- -> tau- vt~ }

library! { One: Private }
library! {
    /// A library takes attributes, other libraries, paths and a last comma.
    #[derive(Default)]
    pub Several: One, Public, self::WithOptions,
}
mops_core::library! { pub(crate) OfTheCore: FromTheCore, Several }

implements!(One: AutoTraits + Copy + Debug + Library);
implements!(Several: Library + Default);
implements!(OfTheCore: Library);
const _: One = One;
