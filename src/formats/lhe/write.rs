//! Writes Les Houches files, with all digits.
//!
//! Delphes finds an event only by the exact text `<event>`, so what mops adds stands in a tag of its own. `ThePEG`
//! splits the lines of weights at white space, so their contents have spaces around them.

use std::fmt::{Result, Write};

use super::showered;
use crate::formats::escape;
use crate::formats::events::{Record, RunInfo};

pub(crate) const FOOTER: &str = "</LesHouchesEvents>\n";

/// A comment for whoever opens a file of showered events.
const ADVICE: &str = "<!--
These events are showered already. SCALUP is 0.1 GeV so that no program showers them again; the hard scale stands in each
event's tag `mops`. For Pythia 8, `mops hadronise` prints and applies the right settings. The essential ones are
  PartonLevel:ISR = off
  PartonLevel:FSR = off
  MultipartonInteractions:pTmaxMatch = 2
Without the last, the low SCALUP removes most of the underlying event. To shower that too, use `mops hadronise`.
With Z -> tau tau, add TauDecays:externalMode = 0, so that each tau decays with its own helicity.
-->
";

/// Writes what stands before the first event. The text has one length whatever the cross section and the signs are, so
/// that it can be replaced in the end. The mean weight is the cross section.
pub(crate) fn header(out: &mut String, run_info: &RunInfo, has_negative_weights: bool, largest_weight: f64) -> Result {
    let RunInfo { beams: [(a, energy_a), (b, energy_b)], pdf, sigma, unit, card, is_showered, .. } = run_info;
    let version = env!("CARGO_PKG_VERSION");
    let pdf = if run_info.is_hadronic() { *pdf } else { -1 };
    let advice = if *is_showered { ADVICE } else { "" };
    // The decays of tops are not showered yet.
    let advice = advice.replace("FSR =", if run_info.has_tops { "FSRinProcess =" } else { "FSR =" });
    write!(
        out,
        "<LesHouchesEvents version=\"3.0\">\n{advice}<header>\n<mops version=\"{version}\" unit=\"{}\"",
        escape(unit)
    )?;
    if let Some(set) = &run_info.error_set {
        write!(out, " error_set=\"{}\"", escape(&set.to_json()))?;
    }
    writeln!(out, ">\n{}</mops>", escape(card).replace("&quot;", "\""))?;
    weight_groups(out, run_info)?;
    let strategy = if has_negative_weights { -4 } else { 4 };
    writeln!(out, "</header>\n<init>\n{a} {b} {energy_a:.16e} {energy_b:.16e} -1 -1 {pdf} {pdf} {strategy:2} 1")?;
    writeln!(out, "{:25.16e} {:25.16e} {largest_weight:25.16e} 1", sigma.value, sigma.error)?;
    writeln!(
        out,
        "<generator name=\"mops\" version=\"{version}\">N. Fischer and S. Prestel's MOPS method</generator>\n</init>"
    )
}

/// Declares the weights. The members of a PDF set have the group and the attributes that `MadGraph` gives them.
fn weight_groups(out: &mut String, RunInfo { weight_names, error_set, .. }: &RunInfo) -> Result {
    let members = error_set.as_ref().map_or(0, |set| set.members.into());
    writeln!(out, "<initrwgt>\n<weightgroup name=\"mops\" combine=\"envelope\">")?;
    for name in weight_names[..weight_names.len().saturating_sub(members)].iter().map(|name| escape(name)) {
        writeln!(out, "<weight id=\"{name}\"> {name} </weight>")?;
    }
    if let Some(set) = error_set {
        let [name, error_type] = [&set.set, &set.error_type].map(|text| escape(text));
        writeln!(out, "</weightgroup>\n<weightgroup name=\"{name}\" combine=\"{error_type}\">")?;
        for (name, member) in set.weight_names().zip(0..) {
            let [first, own] = [0, member].map(|member| set.id(member));
            let attributes = format!("id=\"{name}\" MUR=\"1.0\" MUF=\"1.0\" PDF=\"{own}\"");
            writeln!(out, "<weight {attributes}> PDF={first} MemberID={member} </weight>")?;
        }
    }
    writeln!(out, "</weightgroup>\n</initrwgt>")
}

/// Writes one event.
pub(crate) fn event(out: &mut String, run_info: &RunInfo, record: &Record) -> Result {
    let prepared = record.is_showered.then(|| showered::for_pythia(record, run_info));
    let Record { number, process, weights, alpha, alphas, entries, .. } = prepared.as_ref().unwrap_or(record);
    let scale = if record.is_showered { showered::SCALE } else { record.scale };
    writeln!(out, "<event>\n{} 1 {:.16e} {scale:.16e} {alpha:.16e} {alphas:.16e}", entries.len(), weights[0])?;
    for entry in entries {
        let [energy, x, y, z] = entry.momentum;
        let [colour, anticolour] = entry.tags;
        let (first, last) =
            if entry.mothers.is_empty() { (0, 0) } else { (entry.mothers.start + 1, entry.mothers.end) };
        write!(out, "{} {} {first} {last} {colour} {anticolour} ", entry.id, entry.status)?;
        writeln!(out, "{x:.16e} {y:.16e} {z:.16e} {energy:.16e} {:e} 0 {}", entry.mass, entry.spin.unwrap_or(9.0))?;
    }
    if let (Some([a, b]), Some(at)) = (record.pdf_partons, record.factorisation_scale) {
        writeln!(out, "#pdf {} {} {:e} {:e} {at:e} {:e} {:e}", a.id, b.id, a.x, b.x, a.xf, b.xf)?;
    }
    write!(out, "<mops number=\"{number}\" extra=\"{}\"", process - 1)?;
    if record.is_showered {
        write!(out, " hard_scale=\"{:e}\"", record.scale)?;
    }
    writeln!(out, "/>\n<rwgt>")?;
    for (name, weight) in run_info.weight_names.iter().zip(weights) {
        writeln!(out, "<wgt id=\"{}\"> {weight:.16e} </wgt>", escape(name))?;
    }
    writeln!(out, "</rwgt>\n</event>")
}
