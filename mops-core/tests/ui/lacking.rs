mops::process! { P1: p p -> t (-> b W+) tbar }
mops::process! { P2: p p -> Z/gamma H }
mops::process! { P3: p p -> gamma }
mops::process! { P4: p p -> Z + up to 1 a }
mops::process! { P5: e+ e- -> W+ W- b b~ }
mops::process! { P6: p p -> H -> Z Z }
mops::process! { P7: p p -> Z -> q qbar }
mops::process! { P8: e+ e- -> Z -> mu+ mu- }
mops::process! { P9: e+ e- -> Z H -> q qbar g g }
mops::process! { P10: e+ e- -> Z -> mu+ mu- q qbar }
mops::process! { P11: p p -> b bbar }

use mops_core as mops;

fn main() {
    // No further error follows from a use.
    let _ = <P1 as mops::Process>::tables();
}
