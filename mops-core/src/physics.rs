//! The choices that define a calculation. The caller has checked each value's range.

pub use crate::antenna::Colour;
use crate::model::RunningCoupling;
pub use crate::model::THRESHOLDS;

/// Which corrections the shower gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SchemeName {
    /// None.
    Shower,
    /// The MOPS factor.
    Mops,
    /// The MOPS factor and the non-shower states.
    MopsUnordered,
}

/// The built-in evolution variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evolution {
    /// Transverse momentum.
    Pt,
    /// Antenna virtuality.
    Mass,
}

/// The float type of momenta and amplitudes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// `f64`.
    Double,
    /// `f32`.
    Single,
}

/// All settings that the core reads.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each field is a run-card key, and described there")]
pub struct Physics {
    pub scheme: SchemeName,
    pub corrected: usize,
    pub ceiling: Option<f64>,
    pub evolution: Evolution,
    pub precision: Precision,
    pub cutoff: f64,
    pub sqrt_s: f64,
    pub splitting: bool,
    pub colour: Colour,
    pub alphas_mz: f64,
    pub alphas_running: bool,
    pub warm_up_points: u64,
    pub fixed_scale: Option<f64>,
    pub mass_min: f64,
    pub mass_max: Option<f64>,
    pub bias_power: f64,
}

impl Physics {
    /// The defaults: the paper's settings, at the process's own energy and multiplicity.
    #[must_use]
    pub fn defaults(tables: &crate::tables::Tables) -> Self {
        Self {
            scheme: SchemeName::MopsUnordered,
            corrected: tables.max_extra,
            ceiling: Some(4.0),
            evolution: Evolution::Pt,
            precision: Precision::Double,
            cutoff: 1.0,
            sqrt_s: tables.sqrt_s.unwrap_or(if tables.hadronic { 7000.0 } else { tables.resonance().0 }),
            splitting: true,
            colour: Colour::ExactLimits,
            alphas_mz: 0.13,
            alphas_running: true,
            warm_up_points: if tables.hadronic { 200_000 } else { 50_000 },
            fixed_scale: None,
            mass_min: tables.mass_window[0].unwrap_or(10.0),
            mass_max: tables.mass_window[1],
            bias_power: 0.0,
        }
    }

    /// The scale in GeV at which the running coupling reaches `alphas`; infinity gives its Landau pole.
    #[must_use]
    pub fn scale_of_coupling(&self, alphas: f64) -> f64 {
        RunningCoupling::new(self.alphas_mz).scale(alphas).sqrt()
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
