//! The MOPS factor of one state with two gluons, in `f32` and in `f64`: `cargo run --release --example mops_factor`.

use mops::history::{History, Node};
use mops::{Float, Point, Settings, key, process};

process! { LepJets: e+ e- -> Z -> q qbar + up to 2 j }

/// `[E, px, py, pz]` in GeV of e⁺ e⁻ → u ū g g. Either float type holds these numbers exactly.
const MOMENTA: [[f32; 4]; 6] = [
    [46.0, 0.0, 0.0, 46.0],
    [46.0, 0.0, 0.0, -46.0],
    [31.0, -6.0, -21.0, 22.0],
    [37.0, 21.0, 12.0, -28.0],
    [15.0, -11.0, 2.0, 10.0],
    [9.0, -4.0, 7.0, -4.0],
];

/// The colour flows from the quark through the first gluon and the second to the antiquark.
const COLOURS: [[u32; 2]; 6] = [[0, 0], [0, 0], [501, 0], [0, 503], [502, 501], [503, 502]];

/// The state's history, computed in the float type `F`.
///
/// # Errors
/// If the momenta are not physical.
pub fn history<F: Float + From<f32>>() -> Result<History, mops::Error> {
    let mut settings = Settings::of::<LepJets>();
    settings.assign(key::SHOWER_RECOIL, key::Recoil::Local)?;
    let momenta = MOMENTA.map(|momentum| momentum.map(F::from));
    History::of(&settings, &Point::new(&[-11, 11], &[2, -2, 21, 21], &momenta).with_colours(&COLOURS))
}

fn print_clusterings(node: &Node, indent: usize) {
    for edge in &node.clusterings {
        let ordering = if edge.ordered_share > 0.0 { "ordered" } else { "unordered" };
        println!("{:indent$}{} at t = {:.3} GeV², P = {:.4e}, {ordering}", "", edge.antenna, edge.t, edge.kernel);
        print_clusterings(&edge.parent, indent + 4);
    }
}

fn main() -> Result<(), mops::Error> {
    let single = history::<f32>()?.state;
    let double = history::<f64>()?.state;
    print_clusterings(&double, 0);
    println!("M = {:.6e}, D = {:.6e}, t_eff = {:.3} GeV²", double.me2, double.shower_weight(), double.t_eff);
    println!("R = {:.12} in f32\nR = {:.12} in f64", single.mops_factor, double.mops_factor);
    Ok(())
}
