mops::process! { P1: p p -> W+ -> e+ e- }
mops::process! { P2: e+ e+ -> Z -> q qbar }
mops::process! { P3: e+ e- -> Z -> q q }
mops::process! { P4: e+ e- -> Z -> u g }
mops::process! { P5: e+ mu- -> Z -> q qbar }
mops::process! { P6: p p -> W+ -> e+ vm }

use mops_core as mops;

fn main() {
    // No further error follows from a use.
    let _ = <P1 as mops::Process>::tables();
}
