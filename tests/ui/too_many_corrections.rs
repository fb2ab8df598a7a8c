mops::process! { TwoGluons: e+ e- -> Z -> q qbar + up to 2 g }

fn main() {
    let _ = mops::Settings::with_corrections::<TwoGluons, mops::typenum::U3>();
}
