mops::process! { P1: e+ e- -> Zz -> q qbar }
mops::process! { P2: p p -> Z -> mu+ muon- }
mops::process! { P3: p p -> gama -> e+ e- }

use mops_core as mops;

fn main() {
    // No further error follows from a use.
    let _ = <P1 as mops::Process>::tables();
}
