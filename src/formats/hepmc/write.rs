//! Writes `HepMC3` files, with all digits.

use std::fmt::{Result, Write};

use mops_core::Estimate;

use super::{BEAM, HARD_INCOMING, RESONANCE};
use crate::formats::events::{DECAYED, Entry, INCOMING, Record, RunInfo};

pub(crate) const FOOTER: &str = "HepMC::Asciiv3-END_EVENT_LISTING\n\n";

const CROSS_SECTION: &str = "A 0 GenCrossSection ";

fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('\n', "\\|").replace(char::is_control, " ")
}

/// Writes what stands before the first event.
pub(crate) fn header(out: &mut String, RunInfo { weight_names, error_set, unit, card, .. }: &RunInfo) -> Result {
    // A reader splits the names at any white space.
    let names: Vec<_> = weight_names.iter().map(|name| escape(&name.replace(char::is_whitespace, "_"))).collect();
    writeln!(out, "HepMC::Version 3.02.06\nHepMC::Asciiv3-START_EVENT_LISTING\nW {}", names.join("\\|"))?;
    writeln!(out, "T mops\\|{}\\|N. Fischer and S. Prestel's MOPS method", env!("CARGO_PKG_VERSION"))?;
    writeln!(out, "A mops_unit {}", escape(unit))?;
    if let Some(set) = error_set {
        writeln!(out, "A mops_error_set {}", escape(&set.to_json()))?;
    }
    if card.is_empty() { Ok(()) } else { writeln!(out, "A mops_card {}", escape(card)) }
}

fn cross_section(Estimate { value, error }: Estimate) -> String {
    format!("{CROSS_SECTION}{value:e} {error:e} -1 -1")
}

/// An event's text with another cross section. Readers take that of a file's last event.
pub(crate) fn with_cross_section(event: &str, sigma: Estimate) -> String {
    let line =
        |line: &str| if line.starts_with(CROSS_SECTION) { cross_section(sigma) + "\n" } else { format!("{line}\n") };
    event.lines().map(line).collect()
}

/// Writes an event whose mothers come before their daughters. A hadron beam is the mother of the incoming parton on its
/// side.
pub(crate) fn event(out: &mut String, run_info: &RunInfo, record: &Record) -> Result {
    let has_partons = record.with_status(INCOMING).any(|entry| entry.tags != [0; 2]);
    let beams: Vec<Entry> = run_info.beam_entries(BEAM).filter(|_| has_partons).collect();
    let mothers = |n: usize, entry: &Entry| match entry.status {
        BEAM => 0..0,
        INCOMING if has_partons => n - beams.len()..n - beams.len() + 1,
        _ if entry.mothers.is_empty() => 0..0,
        _ => entry.mothers.start + beams.len()..entry.mothers.end + beams.len(),
    };
    let all = || beams.iter().chain(&record.entries).enumerate();
    // The vertex at which each first mother ends, counted from 1.
    let mut ends = vec![0; beams.len() + record.entries.len()];
    let mut vertices = 0;
    let mut body = String::new();
    for (n, entry) in all() {
        let mothers = mothers(n, entry);
        if !mothers.is_empty() && ends[mothers.start] == 0 {
            vertices += 1;
            ends[mothers.start] = vertices;
            let incoming: Vec<_> = mothers.clone().map(|mother| (mother + 1).to_string()).collect();
            write!(body, "V -{vertices} 0 [{}]", incoming.join(","))?;
            if entry.position.iter().any(|&component| component != 0.0) {
                let [time, x, y, z] = entry.position;
                write!(body, " @ {x:e} {y:e} {z:e} {time:e}")?;
            }
            body.push('\n');
        }
        let status = match entry.status {
            INCOMING if has_partons => HARD_INCOMING,
            INCOMING => BEAM,
            DECAYED if matches!(entry.id.abs(), 6 | 22..=25) => RESONANCE,
            other => other,
        };
        let [energy, x, y, z] = entry.momentum;
        let vertex = if mothers.is_empty() { 0 } else { -ends[mothers.start] };
        writeln!(body, "P {} {vertex} {} {x:e} {y:e} {z:e} {energy:e} {:e} {status}", n + 1, entry.id, entry.mass)?;
    }
    write!(out, "E {} {vertices} {}\nU GEV MM\nW", record.number, ends.len())?;
    record.weights.iter().try_for_each(|weight| write!(out, " {weight:e}"))?;
    writeln!(out, "\n{}", cross_section(run_info.sigma))?;
    if let (Some([a, b]), Some(at)) = (record.pdf_partons, record.factorisation_scale) {
        writeln!(
            out,
            "A 0 GenPdfInfo {} {} {:e} {:e} {at:e} {:e} {:e} {pdf} {pdf}",
            a.id,
            b.id,
            a.x,
            b.x,
            a.xf,
            b.xf,
            pdf = run_info.pdf
        )?;
    }
    writeln!(
        out,
        "A 0 alphaQCD {:e}\nA 0 alphaQED {:e}\nA 0 event_scale {:e}",
        record.alphas, record.alpha, record.scale
    )?;
    writeln!(out, "A 0 signal_process_id {}", record.process)?;
    for flow in [1, 2] {
        let mut tagged = all().filter(|(_, entry)| entry.tags[flow - 1] != 0);
        tagged.try_for_each(|(n, entry)| writeln!(out, "A {} flow{flow} {}", n + 1, entry.tags[flow - 1]))?;
    }
    out.write_str(&body)
}
