mops::process! { P1: e+ e- -> Z -> q qbar + up to 5 j }
mops::process! { P2: p p -> j j + up to 3 j }
mops::process! { P3: p p -> Z + up to 99999999999999999999999 j }
mops::process! { P4: p p -> j j j j j }
mops::process! { P5: p p -> W+ W- + up to 4 j }
mops::process! { P6: p p -> Z Z Z H H H j j }

use mops_core as mops;

fn main() {
    // No further error follows from a use.
    let _ = <P1 as mops::Process>::tables();
}
