//! The keys of the run card as typed constants, for [`Settings::assign`](crate::Settings::assign).
//!
//! A constant has the name of its key in capitals, with `_` for the dot. `mops card` describes every key.
//!
//! ```
//! use mops::{Settings, key, process};
//!
//! process! { DrellYan: p p -> Z/gamma -> e+ e- + up to 1 j }
//!
//! let mut settings = Settings::of::<DrellYan>();
//! settings.assign(key::SQRT_S, 13_600.0)?.assign(key::SCHEME, key::Scheme::Mops)?.assign(key::CEILING, None)?;
//!
//! // Ranges are checked as they are for a card.
//! let error = settings.assign(key::CUTOFF, -1.0).unwrap_err();
//! assert!(error.to_string().contains("the nearest valid value is 0.001"));
//! # Ok::<(), mops::Error>(())
//! ```
//!
//! A misspelt key does not compile:
//!
//! ```compile_fail,E0425
//! fn configure(settings: &mut mops::Settings) {
//!     settings.assign(mops::key::CUTOF, 2.0).unwrap();
//! }
//! ```
//!
//! Nor does a value of the wrong kind:
//!
//! ```compile_fail,E0308
//! fn configure(settings: &mut mops::Settings) {
//!     settings.assign(mops::key::SCHEME, "mops").unwrap();
//! }
//! ```

use std::fmt;

/// A key of the run card whose values have the type `T`.
pub struct Key<T> {
    name: &'static str,
    /// Spells a value as a card does. Typed values go through the card's parser, so both have the same checks.
    spelling: fn(&T) -> String,
}

impl<T> Key<T> {
    /// The key as a card spells it, like `shower.recoil`.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.name
    }

    pub(crate) fn spell(self, value: &T) -> String {
        (self.spelling)(value)
    }
}

impl<T> Clone for Key<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Key<T> {}

impl<T> fmt::Debug for Key<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Key").field(&self.name).finish()
    }
}

/// A key whose values a card spells as Rust displays them.
const fn plain<T: fmt::Display>(name: &'static str) -> Key<T> {
    Key { name, spelling: T::to_string }
}

/// A key that takes a number or `none`.
const fn optional(name: &'static str) -> Key<Option<f64>> {
    Key { name, spelling: |value| value.map_or_else(|| "none".to_owned(), |number| number.to_string()) }
}

/// Defines the enums of keys that take one of some words, and perhaps a number in their place.
macro_rules! choices {
    ($(
        $(#[$doc:meta])* $name:ident {
            $($(#[$word_doc:meta])* $variant:ident = $word:literal),+
            $(; $(#[$number_doc:meta])* $number:ident(f64))?
        }
    )*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$word_doc])* $variant,)+
            $($(#[$number_doc])* $number(f64),)?
        }

        /// As a card spells it.
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                match self {
                    $(Self::$variant => f.write_str($word),)+
                    $(Self::$number(number) => number.fmt(f),)?
                }
            }
        }
    )*};
}

choices! {
    /// The values of [`TUNE`].
    Tune {
        /// The paper's αs and cut-off.
        None = "none",
        /// The fit to ALEPH's event shapes.
        Data = "data"
    }

    /// The values of [`SCHEME`].
    Scheme {
        /// The uncorrected shower.
        Shower = "shower",
        /// The shower with the MOPS factor.
        Mops = "mops",
        /// The MOPS factor, and the states that no ordered shower reaches.
        MopsUnordered = "mops+unordered",
        /// Corrections with smooth ordering.
        Gks = "gks",
        /// CKKW-L merging of ordered states.
        Ckkwl = "ckkwl"
    }

    /// The values of [`NORMALISATION`].
    Normalisation {
        /// The sum of the Born and the non-shower samples.
        Sum = "sum",
        /// The Born cross section.
        Born = "born";
        /// A cross section in pb, or the width of a decay in GeV.
        Given(f64)
    }

    /// The values of [`NON_SHOWER_REGION`].
    Region {
        /// All of phase space.
        All = "all",
        /// Within the cuts of the closure test.
        Closure = "closure"
    }

    /// The values of [`EVOLUTION`]. [`Settings::ordered_in`](crate::Settings::ordered_in) takes any other variable.
    Evolution {
        /// [`TransverseMomentum`](crate::TransverseMomentum).
        Pt = "pt",
        /// [`Virtuality`](crate::Virtuality).
        Mass = "mass"
    }

    /// The values of [`PRECISION`].
    Precision {
        /// `f32`.
        F32 = "f32",
        /// `f64`.
        F64 = "f64",
        /// Pairs of `f64`, with about 32 digits.
        DoubleDouble = "double-double"
    }

    /// The values of [`SHOWER_RECOIL`].
    Recoil {
        /// The colourless system takes the transverse recoil, or with no hadron beams all partons do.
        Global = "global",
        /// The parents of a branching take its recoil, as in the paper.
        Local = "local"
    }

    /// The values of [`SHOWER_COLOUR`].
    Colour {
        /// `2 C_F` near a quark, and `C_A` near a gluon.
        ExactLimits = "exact-limits",
        /// `C_A` for every emission.
        Leading = "leading"
    }

    /// The flavours in [`LEPTONS`]. Neutrinos follow their charged lepton.
    Lepton {
        /// The electron.
        E = "e",
        /// The muon.
        Mu = "mu",
        /// The τ.
        Tau = "tau"
    }

    /// The values of [`PHOTON_ISOLATION`].
    Isolation {
        /// Frixione's smooth cone.
        Smooth = "smooth",
        /// A cone with no parton in it.
        Fixed = "fixed"
    }

    /// The values of [`BORN_SCALE`].
    BornScale {
        /// The mass of the bosons.
        Mass = "mass",
        /// Half the sum of the transverse masses.
        HalfHt = "half-ht",
        /// The transverse momentum of the softest jet.
        SoftestPt = "softest-pt";
        /// A scale in GeV.
        Fixed(f64)
    }
}

/// The values of [`MODEL_CKM`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Ckm {
    /// A W joins the quarks of one generation only.
    None,
    /// The fit of the Particle Data Group.
    Pdg,
    /// The moduli of the elements ud, us, ub, cd, cs and cb.
    Moduli([f64; 6]),
}

/// As a card spells it.
impl fmt::Display for Ckm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::None => f.write_str("none"),
            Self::Pdg => f.write_str("pdg"),
            Self::Moduli(moduli) => write!(f, "{moduli:?}"),
        }
    }
}

/// The values of αs and the cut-off, unless those are given, and of Pythia's string parameters in `mops hadronise`.
pub const TUNE: Key<Tune> = plain("tune");
/// How matrix elements correct the shower.
pub const SCHEME: Key<Scheme> = plain("scheme");
/// The number of corrected emissions.
pub const CORRECTED: Key<usize> = plain("corrected");
/// The largest MOPS factor, if there is a limit.
pub const CEILING: Key<Option<f64>> = optional("ceiling");
/// The total cross section, to which one flat factor scales every weight.
pub const NORMALISATION: Key<Normalisation> = plain("normalisation");
/// Whether an ordered scheme adds the + 1 states above the Born's starting scale.
pub const HARD_JETS: Key<bool> = plain("hard_jets");
/// The merging scale of CKKW-L, in GeV.
pub const CKKWL_MERGING_SCALE: Key<f64> = plain("ckkwl.merging_scale");
/// A factor on the effective and restart scales of non-shower states.
pub const NON_SHOWER_SCALE_FACTOR: Key<f64> = plain("non_shower.scale_factor");
/// Whether the paths that set a non-shower state's scales must keep its hardest jets.
pub const NON_SHOWER_KEEP_JETS: Key<bool> = plain("non_shower.keep_jets");
/// Where the samples with extra partons are generated.
pub const NON_SHOWER_REGION: Key<Region> = plain("non_shower.region");
/// What the shower is ordered in.
pub const EVOLUTION: Key<Evolution> = plain("evolution");
/// The float type in which a generator tries histories and amplitudes first.
pub const PRECISION: Key<Precision> = plain("precision");
/// Where the shower stops, in GeV.
pub const CUTOFF: Key<f64> = plain("cutoff");
/// The collision energy in GeV.
pub const SQRT_S: Key<f64> = plain("sqrt_s");
/// What takes the transverse recoil of a branching.
pub const SHOWER_RECOIL: Key<Recoil> = plain("shower.recoil");
/// Whether outgoing gluons split into quark pairs.
pub const SHOWER_SPLITTING: Key<bool> = plain("shower.splitting");
/// Whether c and b pairs from outgoing gluons feel their masses.
pub const SHOWER_THRESHOLDS: Key<bool> = plain("shower.thresholds");
/// The colour factors of gluon emission.
pub const SHOWER_COLOUR: Key<Colour> = plain("shower.colour");
/// The strong coupling at the Z mass. For that of the PDF set, give [`Settings::set`](crate::Settings::set) the value `pdf`.
pub const ALPHAS_MZ: Key<f64> = plain("alphas.mz");
/// Whether the strong coupling runs.
pub const ALPHAS_RUNNING: Key<bool> = plain("alphas.running");
/// The order of the running: 1 or 2.
pub const ALPHAS_LOOPS: Key<u8> = plain("alphas.loops");
/// Whether the running coupling of every extra parton is in the CMW scheme.
pub const ALPHAS_CMW: Key<bool> = plain("alphas.cmw");
/// A factor on the renormalisation scale.
pub const ALPHAS_SCALE_FACTOR: Key<f64> = plain("alphas.scale_factor");
/// Whether events carry the weights of the scale variations.
pub const WEIGHTS_SCALES: Key<bool> = plain("weights.scales");
/// The number of scale choices, the nominal one included: 7 or 5.
pub const WEIGHTS_SCALE_POINTS: Key<u8> = plain("weights.scale_points");
/// The points that integrate each sample.
pub const WARMUP_POINTS: Key<u64> = plain("warmup.points");
/// The flavours of the boson's decay, whose cross sections add.
pub const LEPTONS: Key<Vec<Lepton>> =
    Key { name: "leptons", spelling: |list| list.iter().map(Lepton::to_string).collect::<Vec<_>>().join(",") };
/// Whether events carry a weight for each member of the PDF set.
pub const WEIGHTS_PDF: Key<bool> = plain("weights.pdf");
/// An LHAPDF6 set by its name or its folder, or one member by `NAME/MEMBER`, its LHAPDF ID or its file.
pub const PDF_SET: Key<String> = plain("pdf.set");
/// A scale in GeV at which all PDFs are frozen, if any.
pub const PDF_FIXED_SCALE: Key<Option<f64>> = optional("pdf.fixed_scale");
/// A factor on the factorisation scale in the PDFs of the hard state.
pub const PDF_SCALE_FACTOR: Key<f64> = plain("pdf.scale_factor");
/// The lowest mass of the decaying boson, in GeV.
pub const BORN_MASS_MIN: Key<f64> = plain("born.mass_min");
/// The highest mass of the decaying boson in GeV, if there is a limit.
pub const BORN_MASS_MAX: Key<Option<f64>> = optional("born.mass_max");
/// The least transverse momentum of the Born's jets, in GeV.
pub const BORN_PT_MIN: Key<f64> = plain("born.pt_min");
/// The largest rapidity of the Born's jets, if there is a limit.
pub const BORN_RAPIDITY_MAX: Key<Option<f64>> = optional("born.rapidity_max");
/// Where the shower off a Born starts.
pub const BORN_SCALE: Key<BornScale> = plain("born.scale");
/// A factor on the scale at which the shower off a Born starts.
pub const BORN_SCALE_FACTOR: Key<f64> = plain("born.scale_factor");
/// The least transverse momentum of each photon of a hard state, in GeV.
pub const PHOTON_PT: Key<f64> = plain("photon.pt");
/// The largest pseudorapidity of each photon of a hard state, if there is a limit.
pub const PHOTON_ETA: Key<Option<f64>> = optional("photon.eta");
/// A photon's least distance to other photons and to charged leptons, and the radius of its cone for partons.
pub const PHOTON_DR: Key<f64> = plain("photon.dr");
/// Which partons may lie in a photon's cone.
pub const PHOTON_ISOLATION: Key<Isolation> = plain("photon.isolation");
/// The largest share of a photon's transverse momentum that its smooth cone may hold.
pub const PHOTON_EPSILON: Key<f64> = plain("photon.epsilon");
/// The power of the bias towards hard partons. Above 0, events are weighted.
pub const BIAS_POWER: Key<f64> = plain("bias.power");
/// The least transverse momentum of all colourless particles together in the showered event, in GeV.
pub const CUTS_BOSON_PT_MIN: Key<f64> = plain("cuts.boson_pt_min");
/// The transverse momentum in GeV that all colourless particles together stay under, if any.
pub const CUTS_BOSON_PT_MAX: Key<Option<f64>> = optional("cuts.boson_pt_max");
/// The least transverse momentum of every charged lepton, in GeV.
pub const CUTS_LEPTON_PT_MIN: Key<f64> = plain("cuts.lepton_pt_min");
/// The largest pseudorapidity of every charged lepton, if there is a limit.
pub const CUTS_LEPTON_ETA_MAX: Key<Option<f64>> = optional("cuts.lepton_eta_max");
/// The least number of anti-kT jets that pass [`CUTS_JET_PT_MIN`] and [`CUTS_JET_ETA_MAX`].
pub const CUTS_JETS_MIN: Key<u8> = plain("cuts.jets_min");
/// The transverse momentum in GeV above which a jet counts.
pub const CUTS_JET_PT_MIN: Key<f64> = plain("cuts.jet_pt_min");
/// The pseudorapidity under which a jet counts, if there is a limit.
pub const CUTS_JET_ETA_MAX: Key<Option<f64>> = optional("cuts.jet_eta_max");
/// The least sum of the transverse momenta of the jets that count, in GeV.
pub const CUTS_HT_MIN: Key<f64> = plain("cuts.ht_min");
/// The sum of the transverse momenta in GeV that the jets that count stay under, if any.
pub const CUTS_HT_MAX: Key<Option<f64>> = optional("cuts.ht_max");
/// 1/α.
pub const MODEL_INVERSE_ALPHA: Key<f64> = plain("model.inverse_alpha");
/// The Fermi constant in GeV⁻².
pub const MODEL_FERMI: Key<f64> = plain("model.fermi");
/// The Z mass in GeV.
pub const MODEL_Z_MASS: Key<f64> = plain("model.z_mass");
/// The Z width in GeV.
pub const MODEL_Z_WIDTH: Key<f64> = plain("model.z_width");
/// The W width in GeV.
pub const MODEL_W_WIDTH: Key<f64> = plain("model.w_width");
/// The Higgs mass in GeV.
pub const MODEL_HIGGS_MASS: Key<f64> = plain("model.higgs_mass");
/// The Higgs width in GeV.
pub const MODEL_HIGGS_WIDTH: Key<f64> = plain("model.higgs_width");
/// The mass in GeV that sets the Yukawa coupling of the τ.
pub const MODEL_TAU_YUKAWA_MASS: Key<f64> = plain("model.tau_yukawa_mass");
/// The mass of the top quark in GeV, which sets its Yukawa coupling too.
pub const MODEL_TOP_MASS: Key<f64> = plain("model.top_mass");
/// The width of the top quark in GeV.
pub const MODEL_TOP_WIDTH: Key<f64> = plain("model.top_width");
/// The mass in GeV of a b quark that the spec names, or 0 for none.
pub const MODEL_BOTTOM_MASS: Key<f64> = plain("model.bottom_mass");
/// The number of light quarks: 4 or 5.
pub const MODEL_FLAVOURS: Key<usize> = plain("model.flavours");
/// Quark mixing.
pub const MODEL_CKM: Key<Ckm> = plain("model.ckm");
/// The Durham y that every pair of partons exceeds in the closure test.
pub const CLOSURE_YCUT: Key<f64> = plain("closure.ycut");
/// The least transverse momentum of a parton in the closure test, in GeV.
pub const CLOSURE_PT: Key<f64> = plain("closure.pt");
/// The largest pseudorapidity of a parton in the closure test.
pub const CLOSURE_ETA: Key<f64> = plain("closure.eta");
/// The least distance between two partons in the closure test.
pub const CLOSURE_DR: Key<f64> = plain("closure.dr");
