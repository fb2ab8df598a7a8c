//! The jet algorithms on their own: reads one JSON list of momenta `[E, px, py, pz]` a line, and prints what they find.

use mops::analysis::{anti_kt_jets, durham_resolutions, kt_resolutions, thrust};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for line in std::io::stdin().lines() {
        let momenta: Vec<[f64; 4]> = serde_json::from_str(&line?)?;
        let found = serde_json::json!({
            "durham": durham_resolutions(&momenta),
            "kt": kt_resolutions(&momenta),
            "anti_kt": anti_kt_jets(&momenta, 0.4, 1.0),
            "thrust": thrust(&momenta),
        });
        println!("{found}");
    }
    Ok(())
}
