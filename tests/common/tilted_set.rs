//! An LHAPDF6 set made from the built-in grid, for the tests and the benchmark of PDF weights.

use std::fmt::Write;
use std::path::Path;

/// The built-in grid with its gluons multiplied by `1 + tilt` at x = 0.01, and its quarks by `1 − tilt`. The tilt is linear
/// in ln x: it is 0 at x = 1, and twice as large from x = 10⁻⁴ down.
fn tilted(grid: &str, tilt: f64) -> String {
    let (header, subgrids) = grid.split_once("---\n").unwrap();
    let numbers = |line: &str| line.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<f64>>();
    let mut text = format!("{header}---\n");
    for subgrid in subgrids.split_terminator("---\n").filter(|subgrid| !subgrid.trim().is_empty()) {
        let lines: Vec<_> = subgrid.lines().collect();
        let [x, q, flavours] = [0, 1, 2].map(|n| numbers(lines[n]));
        writeln!(text, "{}", lines[..3].join("\n")).unwrap();
        for (n, row) in lines[3..].iter().enumerate() {
            let tilt = tilt * (x[n / q.len()].log10() / -2.0).min(2.0);
            for (density, flavour) in numbers(row).into_iter().zip(&flavours) {
                write!(text, "{:.8e} ", density * if *flavour > 20.0 { 1.0 + tilt } else { 1.0 - tilt }).unwrap();
            }
            text.push('\n');
        }
        text.push_str("---\n");
    }
    text
}

/// Writes the set into a new folder, whose name it gets. Member 0 is the built-in grid, and each tilt makes one more.
pub fn write(folder: &Path, tilts: &[f64], info: &str) {
    let packed = include_bytes!("../../src/pdf/NNPDF23_lo_as_0130_qed_0000.dat.gz");
    let grid = std::io::read_to_string(flate2::read::GzDecoder::new(&packed[..])).unwrap();
    let name = folder.file_name().unwrap().display();
    std::fs::create_dir_all(folder).unwrap();
    std::fs::write(folder.join(format!("{name}.info")), format!("NumMembers: {}\n{info}", 1 + tilts.len())).unwrap();
    for (member, tilt) in [&0.0].into_iter().chain(tilts).enumerate() {
        std::fs::write(folder.join(format!("{name}_{member:04}.dat")), tilted(&grid, *tilt)).unwrap();
    }
}
