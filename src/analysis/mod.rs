//! Histograms of events: inside a run, or of any event file.
//!
//! An [`Analysis`] books histograms and says what each event puts in them. mops keeps the sums, for every named weight
//! and across threads, shards and checkpoints, and normalises them in the end.
//!
//! ```no_run
//! use mops::analysis::{Analysis, Booking, Collision, Fills};
//!
//! struct Multiplicity;
//!
//! impl Analysis for Multiplicity {
//!     fn name(&self) -> &str {
//!         "MULTIPLICITY"
//!     }
//!
//!     fn book(&self) -> Vec<Booking> {
//!         vec![Booking::even("particles", 100, 0.5, 100.5).labelled("Final particles", "N")]
//!     }
//!
//!     fn analyse(&self, collision: &Collision, fills: &mut Fills) {
//!         fills.fill(0, collision.particles.len() as f64);
//!     }
//! }
//!
//! mops::process! { Jets: e+ e- -> Z -> q qbar + up to 2 j }
//!
//! fn main() -> std::process::ExitCode {
//!     mops::cli::Program::of::<Jets>().with_analysis(Multiplicity).run()
//! }
//! ```

mod aleph;
mod atlas;
mod cms;
mod collision;
pub(crate) mod histogram;
pub(crate) mod histogram_set;
pub(crate) mod observables;
mod partons;
pub(crate) mod selection;
mod thrust;
mod tops;
mod z_boson;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use self::collision::is_top;
pub use self::collision::{Collision, FinalParticle};
pub use self::observables::{anti_kt_jets, durham_resolutions, kt_resolutions, thrust};
pub(crate) use self::partons::Partons;

/// Turns events into entries of histograms.
pub trait Analysis: Send + Sync {
    /// The name that `--analysis` takes, which is also the first part of the histograms' paths.
    fn name(&self) -> &str;

    /// The histograms of the analysis. [`Fills`] knows them by their indices in this list.
    fn book(&self) -> Vec<Booking>;

    /// The collision energy in GeV that the analysis is meant for, if only one. Events at another get a warning.
    fn sqrt_s(&self) -> Option<f64> {
        None
    }

    /// Looks at one event, on any thread.
    fn analyse(&self, collision: &Collision, fills: &mut Fills);
}

/// The two names that Rivet has had for one analysis, the older first.
pub(crate) const RENAMED: [[&str; 2]; 1] = [aleph::NAMES];

/// The older name of an analysis that has two, or else this one.
pub(crate) fn older_name(name: &str) -> &str {
    RENAMED.iter().find(|[_, newer]| name == *newer).map_or(name, |[older, _]| older)
}

/// The analyses of measurements, with the names and the definitions of Rivet 2.7.2.
pub(crate) fn built_in() -> Vec<Arc<dyn Analysis>> {
    vec![
        Arc::new(aleph::Qcd),
        Arc::new(atlas::ZJets),
        Arc::new(atlas::ZPt),
        Arc::new(cms::Azimuth),
        Arc::new(cms::ZJets),
        Arc::new(tops::Tops),
    ]
}

/// What the sums of a histogram are divided by in the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Normalisation {
    /// The number of events, which gives pb.
    CrossSection,
    /// The number of events times the number of lepton flavours that [`Fills::flavour`] was told of.
    PerFlavour,
    /// The weight of all events.
    PerEvent,
    /// The histogram's own sum, with its underflow and overflow.
    UnitArea,
}

/// A histogram that an analysis asks for.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Booking {
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) x_label: String,
    pub(crate) y_label: Option<String>,
    pub(crate) edges: Vec<f64>,
    pub(crate) normalisation: Normalisation,
}

impl Booking {
    /// A histogram in pb, with these rising bin edges. `name` is the last part of its path.
    #[must_use]
    pub fn new(name: &str, edges: impl Into<Vec<f64>>) -> Self {
        let name = name.to_owned();
        let edges = edges.into();
        Self {
            title: name.clone(),
            x_label: name.clone(),
            y_label: None,
            name,
            edges,
            normalisation: Normalisation::CrossSection,
        }
    }

    /// A histogram in pb, with `bins` bins of one width from `low` to `high`.
    #[must_use]
    pub fn even(name: &str, bins: u32, low: f64, high: f64) -> Self {
        Self::new(name, even(bins, low, high))
    }

    /// Sets the title, and a label for the x axis that has the unit after a slash, like `pT / GeV`.
    #[must_use]
    pub fn labelled(self, title: &str, x_label: &str) -> Self {
        Self { title: title.to_owned(), x_label: x_label.to_owned(), ..self }
    }

    /// Sets a label for the y axis, in place of the one that follows from the normalisation.
    #[must_use]
    pub fn y_label(self, label: &str) -> Self {
        Self { y_label: Some(label.to_owned()), ..self }
    }

    /// Sets the normalisation, which is [`Normalisation::CrossSection`] at first.
    #[must_use]
    pub fn normalised(self, normalisation: Normalisation) -> Self {
        Self { normalisation, ..self }
    }
}

fn even(bins: u32, low: f64, high: f64) -> Vec<f64> {
    (0..=bins).map(|edge| low + (high - low) * f64::from(edge) / f64::from(bins)).collect()
}

/// Edges from `first` on, given as the last edge and the width of each run of equal bins.
fn stepped(first: u32, runs: &[(u32, usize)]) -> Vec<f64> {
    let starts = [first].into_iter().chain(runs.iter().map(|run| run.0));
    let edges = starts.zip(runs).flat_map(|(from, &(to, width))| (from..=to).step_by(width).skip(1));
    [first].into_iter().chain(edges).map(f64::from).collect()
}

/// What one event puts in the histograms of one analysis.
#[derive(Debug, Default)]
pub struct Fills {
    /// The histogram, the value, and the factor on the weight.
    entries: Vec<(usize, f64, f64)>,
    flavours: u8,
}

impl Fills {
    /// Adds the event's weight at `x`.
    pub fn fill(&mut self, histogram: usize, x: f64) {
        self.fill_times(histogram, x, 1.0);
    }

    /// Adds `factor` times the event's weight at `x`.
    pub fn fill_times(&mut self, histogram: usize, x: f64, factor: f64) {
        self.entries.push((histogram, x, factor));
    }

    /// Notes that a lepton with this PDG code was selected.
    pub fn flavour(&mut self, id: i32) {
        self.flavours |= 1 << (id.unsigned_abs().div_ceil(2) % 8);
    }
}
