//! What Pythia is asked to do, as lines of its settings.

use mops_core::state::leptons::is_charged_lepton;

use crate::analysis::is_top;
use crate::error::{Error, Result};
use crate::formats::events::{DECAYED, Entry, OUTGOING, Record, RunInfo};
use crate::settings::tune::Tune;

/// The settings of every job.
const BASE: &str = include_str!("hadronise.cmnd");

/// The settings for `--mpi`. With the hard scale restored, Pythia's own rule holds for where multiple interactions
/// start.
const MPI: &str = "MultipartonInteractions:pTmaxMatch = 0\nPartonLevel:MPI = on\nPartonLevel:ISR = on\nPartonLevel:FSR = on\nPartonLevel:FSRinProcess = on\nSpaceShower:pTmaxMatch = 1\n";

/// The settings that shower the decays of bosons and tops, each from its mass down, and nothing else.
const DECAY_SHOWERS: &str = "PartonLevel:FSR = on\nPartonLevel:FSRinProcess = off\nTimeShower:QEDshowerByL = off\n";

/// The further setting for `--decay`.
const DECAY: &str = "ProcessLevel:resonanceDecays = on\n";

/// What keeps bosons on shell as they are, where Pythia decays only the tops and their W bosons.
const ONLY_TOPS: &str = "23:mayDecay = off\n25:mayDecay = off\n";

/// The further settings for `--qed`. The photons make no pairs.
const QED: &str = "TimeShower:QEDshowerByL = on\nTimeShower:QEDshowerByGamma = off\n";

/// The setting for τ pairs from a Z or photon. Without it Pythia ignores their helicities, and takes the boson for an
/// unpolarised Z. Pairs from a Higgs boson are better left to Pythia, which correlates their transverse spins too.
const TAU_SPINS: &str = "TauDecays:externalMode = 0\n";

// What the flags of `mops hadronise` ask of Pythia. A doc comment here would replace the help of the command.
#[derive(Clone, clap::Args)]
pub(crate) struct Request {
    /// Add multiple interactions, with their showers
    #[arg(long)]
    pub mpi: bool,
    /// Add QED radiation off the leptons
    #[arg(long)]
    pub qed: bool,
    /// Decay each W, Z or Higgs boson that is on shell, and shower its decay
    #[arg(long)]
    pub decay: bool,
    /// A further Pythia setting, which wins over all others
    #[arg(long = "pythia", value_name = "KEY=VALUE")]
    pub extra: Vec<String>,
}

/// The settings as users get them for their own installation, with the optional ones as comments.
pub(crate) fn printed() -> String {
    let optional = [
        ("For a run with tune = \"data\":", Tune::Data.pythia_settings()),
        ("For tau pairs from a Z or photon:", TAU_SPINS),
        ("To shower only decays, for tops and for either of the next two:", DECAY_SHOWERS),
        ("For QED radiation off the leptons:", QED),
        ("To decay tops, and bosons on shell:", DECAY),
    ];
    let commented = optional.map(|(title, lines)| format!("\n! {title}\n! {}\n", lines.trim().replace('\n', "\n! ")));
    BASE.to_owned() + &commented.concat()
}

/// The boson or other resonance that a particle comes from, if the file has one.
fn resonance<'a>(record: &'a Record, entry: &Entry) -> Option<&'a Entry> {
    record.entries.get(entry.mothers.clone().next()?).filter(|mother| mother.status == DECAYED)
}

/// Whether the event has a τ with a helicity that comes from no W or Higgs boson.
fn has_polarised_tau_pair(record: &Record) -> bool {
    let mut taus = record.entries.iter().filter(|entry| entry.id == 15 && entry.spin.is_some());
    taus.any(|tau| resonance(record, tau).is_none_or(|mother| !matches!(mother.id.unsigned_abs(), 24 | 25)))
}

impl Request {
    /// The settings for some events of a file.
    pub fn lines(&self, run_info: &RunInfo, records: &[Record]) -> Result<String> {
        let tops = || records.iter().flat_map(|record| &record.entries).filter(|entry| is_top(entry.id));
        let decays_tops = tops().any(|top| top.status == OUTGOING);
        let showers_decays = self.qed || self.decay || tops().next().is_some();
        records.iter().try_for_each(|record| self.check(record, showers_decays, decays_tops))?;
        let wanted = [
            (true, BASE),
            (!run_info.is_hadronic(), "ParticleDecays:limitTau0 = off\n"),
            (true, Tune::of_card(&run_info.card)?.pythia_settings()),
            (records.iter().any(has_polarised_tau_pair), TAU_SPINS),
            (showers_decays, DECAY_SHOWERS),
            (self.mpi, MPI),
            (self.mpi && !showers_decays, "PartonLevel:FSRinResonances = off\n"),
            (self.decay || decays_tops, DECAY),
            (decays_tops && !self.decay, ONLY_TOPS),
            (self.qed, QED),
        ];
        let lines: String = wanted.into_iter().filter_map(|(is_wanted, lines)| is_wanted.then_some(lines)).collect();
        Ok(lines + &self.extra.join("\n"))
    }

    /// Refuses an event for which Pythia's showers in decays would do too much, or too little.
    fn check(&self, record: &Record, showers_decays: bool, decays_tops: bool) -> Result<()> {
        let outgoing = || record.with_status(OUTGOING).map(|entry| (entry, resonance(record, entry).is_some()));
        let is_showered =
            |entry: &Entry| entry.tags != [0; 2] && (is_top(entry.id) || !entry.is_from_top(&record.entries));
        let why = if showers_decays && outgoing().any(|(entry, is_decay)| is_decay && is_showered(entry)) {
            "has a resonance above its partons, which `--qed` and `--decay` would shower again, and so would the decay of a top"
        } else if decays_tops && !self.decay && outgoing().any(|(entry, _)| entry.id.unsigned_abs() == 24) {
            "has a W on shell, which Pythia would decay along with those of the tops; pass `--decay`"
        } else if self.qed && outgoing().any(|(entry, is_decay)| !is_decay && is_charged_lepton(entry.id)) {
            "has a charged lepton with no resonance above it, and `--qed` showers only decays"
        } else {
            return Ok(());
        };
        Err(Error::BadInput(format!("an event ({}) {why}", record.reaction())))
    }
}
