//! The choices that define a calculation. The caller has checked each value's range.

use std::cmp::Ordering;

pub use crate::amplitude::precision::Precision;
pub use crate::antenna::functions::Colour;
pub use crate::antenna::recoil::Recoil;
use crate::model::RunningCoupling;
pub use crate::model::{Loops, Mixing, Model, THRESHOLDS};
use crate::numeric::real::Real;
use crate::state::System;
pub use crate::state::born::{BornScale, JetCuts};
use crate::state::cut::Cut;
use crate::state::diagrams::BornDiagrams;
pub use crate::state::event_cuts::{EventCuts, Interval};
use crate::state::leptons::Leptons;
pub use crate::state::photons::{Isolation, PhotonCuts};
use crate::tables::{BOTTOM, Boson, Tables};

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

/// The weights that follow the nominal one. With it they make the seven-point variation, and the first four the five-point one.
pub const VARIATIONS: [Variation; 6] = [
    ("MUR0.5_MUF1", 0.5, 1.0),
    ("MUR2_MUF1", 2.0, 1.0),
    ("MUR1_MUF0.5", 1.0, 0.5),
    ("MUR1_MUF2", 1.0, 2.0),
    ("MUR0.5_MUF0.5", 0.5, 0.5),
    ("MUR2_MUF2", 2.0, 2.0),
];

/// What each of the [`VARIATIONS`] multiplies a coupling by at `ln t`.
pub(crate) fn coupling_ratios(alphas: impl Fn(f64) -> f64, ln_t: f64) -> [f64; VARIATIONS.len()] {
    let nominal = alphas(ln_t);
    let [half, twice] = [0.5, 2.0].map(|factor: f64| alphas(ln_t + 2.0 * factor.ln()) / nominal);
    VARIATIONS.map(|(_, factor, _)| match factor.total_cmp(&1.0) {
        Ordering::Less => half,
        Ordering::Equal => 1.0,
        Ordering::Greater => twice,
    })
}

/// All settings that the core reads. Each field of its parts is a key of the run card.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the types of the parts say it")]
pub struct Physics {
    pub collision: Collision,
    pub model: Model,
    pub alphas: StrongCoupling,
    pub born: BornSettings,
    pub leptons: Leptons,
    pub shower: ShowerSettings,
    pub method: Method,
    pub non_shower: NonShowerSettings,
    pub scales: ScaleChoices,
    pub sampling: Sampling,
    pub cuts: EventCuts,
}

/// What collides, or decays.
#[derive(Clone, Copy, Debug)]
pub struct Collision {
    /// The PDG codes of the beams, which an input file may replace. A decay at rest has none.
    pub beams: Option<[i32; 2]>,
    /// The collision energy, or the mass of the decaying boson, in GeV.
    pub sqrt_s: f64,
}

/// The strong coupling αs.
#[derive(Clone, Copy, Debug)]
pub struct StrongCoupling {
    /// αs at the mass of the Z.
    pub mz: f64,
    /// Whether αs runs. Otherwise it is fixed, at `mz` itself.
    pub running: bool,
    /// The order of the running.
    pub loops: Loops,
    /// Whether the running coupling of every extra parton is that of the CMW scheme. A Born's own is always MS-bar.
    pub cmw: bool,
}

/// The cuts and the scale of the Born states.
#[derive(Clone, Copy, Debug)]
pub struct BornSettings {
    /// The least mass of a decaying boson, in GeV.
    pub mass_min: f64,
    /// The largest mass of a decaying boson in GeV, if there is a limit.
    pub mass_max: Option<f64>,
    /// The cuts on the Born's jets, if it has any.
    pub jet_cuts: JetCuts,
    /// The cuts on its photons, if it has any.
    pub photons: PhotonCuts,
    /// The square root of the factorisation scale `t_fac`, at which the shower off a Born starts.
    pub scale: BornScale,
    /// A factor on that square root.
    pub scale_factor: f64,
}

impl BornSettings {
    /// Whether a process has an invariant that `mass_min` and `mass_max` cut.
    #[must_use]
    pub fn has_mass_window(tables: &'static Tables) -> bool {
        tables.has_mass_window() || BornDiagrams::of(tables).has_windows()
    }

    /// Whether a state's colourless particles pass their cuts: those on photons, and the mass windows of a general process.
    /// Any other process samples only the masses in its window.
    #[inline]
    pub(crate) fn accept_colourless<R: Real>(
        &self,
        tables: &Tables,
        diagrams: &BornDiagrams,
        system: &System<R>,
    ) -> bool {
        let mut windows = diagrams.windows(system.colourless.species).iter();
        windows.all(|window| window.holds(&system.colourless, self.mass_min, self.mass_max))
            && self.photons.accept(tables, system)
    }
}

/// The uncorrected shower.
#[derive(Clone, Copy, Debug)]
pub struct ShowerSettings {
    /// The square root of the scale at which the shower ends, in GeV.
    pub cutoff: f64,
    /// Which particles take the recoil of a branching.
    pub recoil: Recoil,
    /// Whether outgoing gluons split into quark pairs.
    pub splitting: bool,
    /// Whether c and b pairs from those splittings feel their mass.
    pub thresholds: bool,
    /// The colour factors of gluon emission.
    pub colour: Colour,
}

/// How matrix elements correct the shower.
#[derive(Clone, Copy, Debug)]
pub struct Method {
    /// The scheme of corrections.
    pub scheme: SchemeName,
    /// The number of corrected emissions.
    pub corrected: usize,
    /// The largest MOPS factor. What lies above it goes to the non-shower sample.
    pub ceiling: Option<f64>,
    /// Whether an ordered scheme adds the + 1 states above `t_fac`.
    pub hard_jets: bool,
    /// The square root of the merging scale of CKKW-L, in GeV.
    pub merging_scale: f64,
    /// The float type in which histories and amplitudes are tried first.
    pub precision: Precision,
}

/// The states that no ordered shower reaches.
#[derive(Clone, Copy, Debug)]
pub struct NonShowerSettings {
    /// A factor on the square root of every effective scale and restart scale.
    pub scale_factor: f64,
    /// Whether the paths that set those scales must keep the Born's jets.
    pub keep_jets: bool,
    /// The cut to which the samples are confined, if any.
    pub region: Option<Cut>,
}

/// The renormalisation and factorisation scales.
#[derive(Clone, Copy, Debug)]
pub struct ScaleChoices {
    /// A factor on μR in every αs.
    pub renormalisation_factor: f64,
    /// A factor on μF in the PDFs of the hard state.
    pub factorisation_factor: f64,
    /// Whether events carry the weights of [`VARIATIONS`].
    pub variations: bool,
    /// The number of those weights with the nominal one: 5 or 7.
    pub points: usize,
    /// A scale in GeV at which all PDFs are frozen, if any.
    pub fixed_pdf_scale: Option<f64>,
}

/// How the hard states are sampled and weighted.
#[derive(Clone, Copy, Debug)]
pub struct Sampling {
    /// The points with which the warm-up integrates each sample.
    pub warm_up_points: u64,
    /// The power of the bias towards hard partons. 0 gives unweighted events.
    pub bias_power: f64,
    /// What the total cross section is scaled to.
    pub normalisation: Normalisation,
}

impl Physics {
    /// The defaults, at the process's own energy and multiplicity. The coupling and the scales are the paper's.
    #[must_use]
    pub fn defaults(tables: &'static Tables) -> Self {
        let model = Model {
            ckm: tables.flavours.mixing.map(|_| Mixing::PDG),
            bottom_mass: if tables.has_massive(BOTTOM) { THRESHOLDS[1] } else { 0.0 },
            ..Model::default()
        };
        Self {
            collision: Collision { beams: tables.beams, sqrt_s: Self::default_energy(tables, &model) },
            model,
            alphas: StrongCoupling { mz: 0.13, running: true, loops: Loops::One, cmw: false },
            born: BornSettings {
                mass_min: tables.mass_window[0].unwrap_or(10.0),
                mass_max: tables.mass_window[1],
                jet_cuts: JetCuts { pt_min: 20.0, rapidity_max: None },
                photons: PhotonCuts { pt: 20.0, eta: Some(2.5), dr: 0.4, isolation: Isolation::Smooth, epsilon: 0.1 },
                scale: if tables.born_jets() == 0 && !tables.has_heavy_system() {
                    BornScale::Mass
                } else {
                    BornScale::HalfHt
                },
                scale_factor: 1.0,
            },
            leptons: Leptons::of(tables),
            shower: ShowerSettings {
                cutoff: 1.0,
                recoil: Recoil::available(tables)[0],
                splitting: true,
                thresholds: true,
                colour: Colour::ExactLimits,
            },
            method: Method {
                scheme: SchemeName::MopsUnordered,
                corrected: tables.max_extra,
                ceiling: Some(16.0),
                hard_jets: false,
                merging_scale: 5.0,
                precision: Precision::Double,
            },
            non_shower: NonShowerSettings { scale_factor: 1.0, keep_jets: true, region: None },
            scales: ScaleChoices {
                renormalisation_factor: 1.0,
                factorisation_factor: 1.0,
                variations: false,
                points: 1 + VARIATIONS.len(),
                fixed_pdf_scale: None,
            },
            cuts: EventCuts::default(),
            sampling: Sampling {
                warm_up_points: if tables.hadronic { 200_000 } else { 50_000 },
                bias_power: 0.0,
                normalisation: Normalisation::Sum,
            },
        }
    }

    /// A copy of these settings with some changed.
    #[must_use]
    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    /// The `sqrt_s` of a process for which none is set. A boson at rest has no choice.
    #[must_use]
    pub fn default_energy(tables: &Tables, model: &Model) -> f64 {
        match tables.sqrt_s {
            Some(sqrt_s) if tables.beams.is_some() => sqrt_s,
            _ if tables.hadronic => 7000.0,
            _ if tables.is_higgs_strahlung() => 240.0,
            _ if tables.general.is_some() && tables.beams.is_some() => {
                let is_enough = |&sqrt_s: &f64| sqrt_s > 1.1 * model.on_shell_mass(tables);
                let peak = Self::peak_above_massive_quarks(tables, model);
                peak.or([240.0, 500.0].into_iter().find(is_enough)).unwrap_or(1000.0)
            }
            _ => model.resonance_mass(tables),
        }
    }

    /// The mass of the boson, where lepton beams make just one and it can decay on shell to the spec's massive quarks.
    fn peak_above_massive_quarks(tables: &Tables, model: &Model) -> Option<f64> {
        let [decay] = tables.general?.decays else { return None };
        let bosons: Vec<_> = decay.bosons.iter().copied().filter_map(Boson::of).collect();
        let mass = model.resonance(&bosons).mass;
        (tables.has_massive_quarks() && tables.born_particles() == 4 && mass > model.on_shell_mass(tables))
            .then_some(mass)
    }

    /// The variations whose weights the events carry.
    #[must_use]
    pub fn variations(&self) -> &'static [Variation] {
        if self.scales.variations { &VARIATIONS[..self.scales.points - 1] } else { &[] }
    }

    /// The running coupling in the MS-bar scheme.
    pub(crate) fn ms_bar(&self) -> RunningCoupling {
        RunningCoupling::new(self.alphas.mz, self.model.z_mass, self.alphas.loops)
    }

    /// The running coupling of the branchings, and of the extra partons of a hard state.
    pub(crate) fn running(&self) -> RunningCoupling {
        if self.alphas.cmw { self.ms_bar().in_cmw_scheme() } else { self.ms_bar() }
    }

    /// The scale in GeV at which the running coupling reaches `alphas`; infinity gives its Landau pole.
    #[must_use]
    pub fn scale_of_coupling(&self, alphas: f64) -> f64 {
        self.running().scale(alphas).sqrt()
    }

    /// The masses in GeV that a decaying boson can have.
    pub(crate) fn mass_range(&self) -> [f64; 2] {
        [self.born.mass_min, self.born.mass_max.map_or(self.collision.sqrt_s, |mass| mass.min(self.collision.sqrt_s))]
    }

    /// The cut-off as a scale `t`.
    pub(crate) fn t_cut(&self) -> f64 {
        self.shower.cutoff * self.shower.cutoff
    }
}
