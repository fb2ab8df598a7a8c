mops::process! { P1: e+ e- Z }
mops::process! { P2: u u~ -> Z }
mops::process! { P3: p p -> Z p }
mops::process! { P4: p p -> W+ W- QED=2 }
mops::process! { P5: p p -> e ve mu vm }
mops::process! { P6: e+ e- -> Z g -> q qbar }
mops::process! { P7: p p -> Z/W -> e+ e- }
mops::process! { P8: p p -> Z/Z -> e+ e- }
mops::process! { P9: p p -> Z -> e+ e- -> e+ e- }
mops::process! { P10: Z -> q qbar g }
mops::process! { P11: p p -> Z -> Z e+ e- }
mops::process! { P12: p p -> Z + up to 2 q }
mops::process! { P13: p p -> -> }
mops::process! { P14: p p -> Z, H }
mops::process! { #[process(energy = 5)] P15: p p -> Z }
mops::process! { #[process(sqrt_s = "high")] P16: p p -> Z }
mops::process! { #[process(name = "")] P17: p p -> Z }

use mops_core as mops;

fn main() {
    // No further error follows from a use.
    let _ = <P1 as mops::Process>::tables();
}
