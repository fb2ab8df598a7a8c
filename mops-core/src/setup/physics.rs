//! The choices that define a calculation. The caller has checked each value's range.

pub use crate::amplitude::precision::Precision;
pub use crate::antenna::functions::Colour;
pub use crate::antenna::recoil::Recoil;
use crate::model::RunningCoupling;
pub use crate::model::{Model, THRESHOLDS};
pub use crate::state::born::{BornScale, JetCuts};
use crate::state::cut::Cut;
use crate::tables::Tables;

/// Which corrections the shower gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SchemeName {
    /// None.
    Shower,
    /// The MOPS factor.
    Mops,
    /// The MOPS factor and the non-shower states.
    MopsUnordered,
    /// Smooth ordering, with its own correction factor.
    Gks,
    /// Merging of ordered states.
    Ckkwl,
}

/// What the total cross section of a run is scaled to, by one flat factor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Normalisation {
    /// The sum of the Born and the non-shower samples, so the factor is 1.
    Sum,
    /// The Born cross section.
    Born,
    /// A cross section in pb, or the width of a decay in GeV.
    Given(f64),
}

/// A named weight: its name, and what it multiplies μR and μF by.
pub type Variation = (&'static str, f64, f64);

/// The weights that follow the nominal one.
pub const VARIATIONS: [Variation; 4] =
    [("MUR0.5_MUF1", 0.5, 1.0), ("MUR2_MUF1", 2.0, 1.0), ("MUR1_MUF0.5", 1.0, 0.5), ("MUR1_MUF2", 1.0, 2.0)];

/// All settings that the core reads.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each field is a run-card key, and described there")]
#[allow(clippy::struct_excessive_bools, reason = "they are independent keys")]
pub struct Physics {
    pub scheme: SchemeName,
    pub corrected: usize,
    pub ceiling: Option<f64>,
    pub hard_jets: bool,
    pub merging_scale: f64,
    pub restart_factor: f64,
    pub keep_jets: bool,
    pub region: Option<Cut>,
    pub renormalisation_factor: f64,
    pub factorisation_factor: f64,
    pub variations: bool,
    /// The codes of the beams, where an input file replaces the process's.
    pub beams: Option<[i32; 2]>,
    pub precision: Precision,
    pub cutoff: f64,
    pub sqrt_s: f64,
    pub recoil: Recoil,
    pub splitting: bool,
    pub thresholds: bool,
    pub colour: Colour,
    pub alphas_mz: f64,
    pub alphas_running: bool,
    pub warm_up_points: u64,
    pub fixed_scale: Option<f64>,
    pub mass_min: f64,
    pub mass_max: Option<f64>,
    pub jet_cuts: JetCuts,
    pub born_scale: BornScale,
    pub born_scale_factor: f64,
    pub bias_power: f64,
    pub normalisation: Normalisation,
    pub model: Model,
}

impl Physics {
    /// The defaults, at the process's own energy and multiplicity. The coupling and the scales are the paper's.
    #[must_use]
    pub fn defaults(tables: &Tables) -> Self {
        Self {
            scheme: SchemeName::MopsUnordered,
            corrected: tables.max_extra,
            ceiling: Some(16.0),
            hard_jets: false,
            merging_scale: 5.0,
            restart_factor: 1.0,
            keep_jets: true,
            region: None,
            renormalisation_factor: 1.0,
            factorisation_factor: 1.0,
            variations: false,
            beams: tables.beams,
            precision: Precision::Double,
            cutoff: 1.0,
            sqrt_s: Self::default_energy(tables, &Model::default()),
            recoil: Recoil::available(tables)[0],
            splitting: true,
            thresholds: true,
            colour: Colour::ExactLimits,
            alphas_mz: 0.13,
            alphas_running: true,
            warm_up_points: if tables.hadronic { 200_000 } else { 50_000 },
            fixed_scale: None,
            mass_min: tables.mass_window[0].unwrap_or(10.0),
            mass_max: tables.mass_window[1],
            jet_cuts: JetCuts { pt_min: 20.0, rapidity_max: None },
            born_scale: if tables.born_jets() == 0 { BornScale::Mass } else { BornScale::HalfHt },
            born_scale_factor: 1.0,
            bias_power: 0.0,
            normalisation: Normalisation::Sum,
            model: Model::default(),
        }
    }

    /// The `sqrt_s` of a process for which none is set. A boson at rest has no choice.
    #[must_use]
    pub fn default_energy(tables: &Tables, model: &Model) -> f64 {
        match tables.sqrt_s {
            Some(sqrt_s) if tables.beams.is_some() => sqrt_s,
            _ if tables.hadronic => 7000.0,
            _ if tables.is_higgs_strahlung() => 240.0,
            _ => model.resonance_mass(tables),
        }
    }

    /// Those that the events carry.
    #[must_use]
    pub fn variations(&self) -> &'static [Variation] {
        if self.variations { &VARIATIONS } else { &[] }
    }

    pub(crate) fn running(&self) -> RunningCoupling {
        RunningCoupling::new(self.alphas_mz, self.model.z_mass)
    }

    /// The scale in GeV at which the running coupling reaches `alphas`; infinity gives its Landau pole.
    #[must_use]
    pub fn scale_of_coupling(&self, alphas: f64) -> f64 {
        self.running().scale(alphas).sqrt()
    }

    /// The masses in GeV that a decaying boson can have.
    pub(crate) fn mass_range(&self) -> [f64; 2] {
        [self.mass_min, self.mass_max.map_or(self.sqrt_s, |mass| mass.min(self.sqrt_s))]
    }

    /// The cut-off as a scale `t`.
    pub(crate) fn t_cut(&self) -> f64 {
        self.cutoff * self.cutoff
    }
}
