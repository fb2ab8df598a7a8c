mops::process! { P1: e+ e- -> Zz -> q qbar }
mops::process! { P2: p p -> Z -> mu+ muon- }
mops::process! { P3: p p -> gama -> e+ e- }

fn main() {
    // No further error follows from a use.
    let _ = mops::Settings::of::<P1>();
}
