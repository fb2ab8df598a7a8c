mops::process! { P1: e+ e- -> H -> g g }
mops::process! { P2: ve ve~ -> gamma -> q qbar }
mops::process! { P3: Z -> u cbar }
mops::process! { P4: H -> b bbar }
mops::process! { P5: p p -> j }
mops::process! { P6: gamma -> q qbar }
mops::process! { P7: p p -> Z j QCD=0 }
mops::process! { P8: p p -> H H }

use mops_core as mops;

fn main() {
    // No further error follows from a use.
    let _ = <P1 as mops::Process>::tables();
}
