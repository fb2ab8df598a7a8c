//! The antenna functions ā, their colour factors C, and their overestimates.
//!
//! The functions are the helicity-summed massless ones of Vincia's global shower (Fischer, Prestel, Ritzmann and Skands,
//! arXiv:1605.06142), with the finite terms that they have in Pythia 8.311. Each is named after its class there. In the
//! singular limits, the kernel
//!
//! ```text
//! P = 4π αs C ā(x, y)/s
//! ```
//!
//! times `|M_n|²`, summed over the clusterings of a state, tends to `|M_{n+1}|²`. A branching has the probability
//! `(αs/4π) C ā dx dy dφ/2π`, times a ratio of PDFs for each incoming parent.
//!
//! | type | branching | x | y | further |
//! |---|---|---|---|---|
//! | FF | `I K → i j k` | `s_ij/s_IK` | `s_jk/s_IK` | `w = 1 − x − y` |
//! | IF | `A K → a j k` | `s_aj/(s_aj + s_ak)` | `s_jk/(s_aj + s_ak)` | `z = 1 − y` |
//! | II | `A B → a j b` | `s_aj/s_ab` | `s_jb/s_ab` | `z = 1 − x − y` |
//!
//! A and B are incoming, and a and b take their places in backward evolution. A gluon belongs to two antennae, and each
//! has half of its splitting or conversion. Global [recoil](super::recoil) then rescales the outgoing daughters, so x and y
//! are those from before that rescaling, and not quite those of an event's momenta.
//!
//! Where a massive quark emits a gluon, ā gets the terms of [`with_mass_terms`].

use std::f64::consts::PI;

use crate::kinematics::Invariants;
use crate::model::{C_A, C_F, T_R};
use crate::numeric::real::Real;
use crate::tables::{Antenna, Kind};

/// The colour factors of gluon emission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// `2 C_F` next to a quark and `C_A` next to a gluon, so that both collinear limits are exact.
    ExactLimits,
    /// `C_A` for every emission.
    Leading,
}

/// A simple function that an antenna function never exceeds. Trials are drawn from it.
#[derive(Clone, Copy)]
pub(crate) enum Overestimate {
    /// `2/(x y)`.
    Eikonal,
    /// `2/(x y z)`: an incoming gluon also has a pole at z = 0.
    EikonalOverZ,
    /// `1/(2x)` for FF, and `1/(2 y z)` for IF.
    Splitting,
    /// `(1 − y)/(x z)`.
    QuarkFromGluon,
    /// `1/(x z)`.
    GluonFromQuark,
}

/// The numbers 1, 2 and 3 in any float type.
#[inline]
fn one_two_three<R: Real>() -> [R; 3] {
    [1.0, 2.0, 3.0].map(R::of)
}

/// `q q̄ → q g q̄`. Without its last term this is exactly `Z → q g q̄` over `Z → q q̄`. Under [`Overestimate::Eikonal`].
#[inline]
fn qq_emit_ff<R: Real>(x: R, y: R, w: R) -> R {
    let [one, two, _] = one_two_three::<R>();
    (two * w + x * x + y * y) / (x * y) + one
}

/// `q g → q g g`. Under [`Overestimate::Eikonal`].
#[inline]
fn qg_emit_ff<R: Real>(x: R, y: R, w: R) -> R {
    let [one, two, _] = one_two_three::<R>();
    (one + (one - y).squared() + (one - x) * w * w + (one - x).cubed()) / (two * (x * y)) + (one - y) * (w - x) / y
}

/// `g g → g g g`. Under [`Overestimate::Eikonal`].
#[inline]
fn gg_emit_ff<R: Real>(x: R, y: R, w: R) -> R {
    let [one, two, _] = one_two_three::<R>();
    (one + w.cubed() + (one - x).cubed() + (one - y).cubed()) / (two * (x * y))
        + (one - y) * (one - two * x - y / two) / y
        + (one - x) * (one - two * y - x / two) / x
}

/// The outgoing gluon I splits into the quark pair i j, for one flavour. For x → 0 this is the Altarelli–Parisi function
/// `ζ² + (1 − ζ)²` with ζ = y, over 2x. Under [`Overestimate::Splitting`].
#[inline]
fn gx_split_ff<R: Real>(x: R, y: R, w: R) -> R {
    (w * w + y * y) / (R::of(2.0) * x)
}

/// An incoming and an outgoing quark emit a gluon. For x → 0 this is `(1 + z²)/(1 − z)` over x. Under
/// [`Overestimate::Eikonal`].
#[inline]
fn qq_emit_if<R: Real>(x: R, y: R, z: R) -> R {
    let [one, two, _] = one_two_three::<R>();
    (one + (one - x).squared()) * (one + z * z) / (two * (x * y))
}

/// An incoming quark and an outgoing gluon emit a gluon. Under [`Overestimate::Eikonal`].
#[inline]
fn qg_emit_if<R: Real>(x: R, y: R, z: R) -> R {
    let [one, two, three] = one_two_three::<R>();
    ((one - x).cubed() + z * z) / (x * y) + (one - two * x) / y + (three + two * x - x * x - y) / two
}

/// An incoming gluon and an outgoing quark emit a gluon. Under [`Overestimate::EikonalOverZ`].
#[inline]
fn gq_emit_if<R: Real>(x: R, y: R, z: R) -> R {
    let [one, two, _] = one_two_three::<R>();
    (one + (one - x).squared()) * (one + z.cubed()) / (two * (x * y)) + (one + y.cubed()) / (x * z)
}

/// An incoming and an outgoing gluon emit a gluon. Under [`Overestimate::EikonalOverZ`].
#[inline]
fn gg_emit_if<R: Real>(x: R, y: R, z: R) -> R {
    let [one, two, three] = one_two_three::<R>();
    ((one - x).cubed() + z.cubed()) / (x * y) + (one + y.cubed()) / (x * z) + (one - two * x) / y + three - two * y
}

/// The outgoing gluon K splits into the quark pair j k, for one flavour, and an incoming parton recoils. Under
/// [`Overestimate::Splitting`].
#[inline]
fn xg_split_if<R: Real>(x: R, y: R, z: R) -> R {
    let [one, two, _] = one_two_three::<R>();
    z * (x * x + (one - x).squared()) / (two * y)
}

/// Two incoming quarks emit a gluon. Without its last term this is exactly `q q̄ → Z g` over `q q̄ → Z`. Under
/// [`Overestimate::Eikonal`].
#[inline]
fn qq_emit_ii<R: Real>(x: R, y: R) -> R {
    qq_emit_ff(x, y, R::one() - x - y)
}

/// An incoming gluon and an incoming quark emit a gluon. Under [`Overestimate::EikonalOverZ`].
#[inline]
fn gq_emit_ii<R: Real>(x: R, y: R, z: R) -> R {
    let [one, two, _] = one_two_three::<R>();
    (one + (one - x).squared() + (one - y) * z * z + (one - y).cubed()) / (two * (x * y))
        + (one + y.cubed()) / (x * (one - y))
}

/// Two incoming gluons emit a gluon. Under [`Overestimate::EikonalOverZ`].
#[inline]
fn gg_emit_ii<R: Real>(x: R, y: R, z: R) -> R {
    let [one, two, _] = one_two_three::<R>();
    (one + z.cubed() + (one - x).cubed() + (one - y).cubed()) / (two * (x * y))
        + (one + y.cubed()) / (x * (one - y))
        + (one + x.cubed()) / (y * (one - x))
}

/// A conversion, IF or II: the incoming quark A comes from the gluon a, and its antiquark j goes out. A has the share z of
/// a's momentum, and this is the Altarelli–Parisi function of `g → q q̄` over x. Under [`Overestimate::QuarkFromGluon`].
#[inline]
fn qx_conv<R: Real>(x: R, z: R) -> R {
    (z * z + (R::one() - z).squared()) / x
}

/// A conversion, IF or II: the incoming gluon A comes from the quark a, of one flavour, which goes out as j. A has the share
/// z of a's momentum, and this is half the Altarelli–Parisi function of `q → g q` over x. Under
/// [`Overestimate::GluonFromQuark`].
#[inline]
fn gx_conv<R: Real>(x: R, z: R) -> R {
    let [one, two, _] = one_two_three::<R>();
    (one + (one - z).squared()) / (two * x * z)
}

/// The emission of a gluon by parents with the masses `μ = m²/s`, from its massless function:
///
/// ```text
/// ā = [ā(massless) − 2 μ_I/x² − 2 μ_K z²/y²]/v
/// ```
///
/// The terms are those of the massive eikonal factor, as in Gehrmann-De Ridder, Ritzmann and Skands (arXiv:1108.6172). They
/// also give the quasi-collinear limit `(1 + ζ²)/(1 − ζ) − 2m²/s_ij`, and so the dead cone. The parents' velocity v is the
/// inverse of the Jacobian of their map, so it drops out of the kernel. The result is positive, and under the massless function.
fn with_mass_terms<R: Real>(massless: R, point: Invariants<R>) -> R {
    let Invariants { x, y, z, mu: [mu_i, mu_k], .. } = point;
    (massless - R::of(2.0) * (mu_i / x.squared() + mu_k * (z / y).squared())) / point.velocity()
}

/// The rate of an [`Antenna`], which the tables know only by name.
pub(crate) trait AntennaFunction: Copy {
    /// `C ā`, for one flavour of j.
    fn function<R: Real>(self, colour: Colour, point: Invariants<R>) -> R;

    /// What ā does not exceed.
    fn overestimate(self) -> Overestimate;

    /// What C does not exceed.
    fn largest_charge(self, colour: Colour) -> f64;

    /// The kernel P at αs = 1, before the thresholds of c and b and the Jacobian of the recoil.
    #[inline]
    fn kernel<R: Real>(self, colour: Colour, point: Invariants<R>) -> f64 {
        4.0 * PI * self.function(colour, point).as_f64() / point.s.as_f64()
    }
}

impl AntennaFunction for Antenna {
    #[inline]
    fn function<R: Real>(self, colour: Colour, point: Invariants<R>) -> R {
        let Invariants { x, y, z, .. } = point;
        let function = match self {
            Self::QQEmitFF => qq_emit_ff(x, y, point.w()),
            Self::QGEmitFF => qg_emit_ff(x, y, point.w()),
            Self::GGEmitFF => gg_emit_ff(x, y, point.w()),
            Self::GXSplitFF => gx_split_ff(x, y, point.w()),
            Self::QQEmitIF => qq_emit_if(x, y, z),
            Self::QGEmitIF => qg_emit_if(x, y, z),
            Self::GQEmitIF => gq_emit_if(x, y, z),
            Self::GGEmitIF => gg_emit_if(x, y, z),
            Self::XGSplitIF => xg_split_if(x, y, z),
            Self::QQEmitII => qq_emit_ii(x, y),
            Self::GQEmitII => gq_emit_ii(x, y, z),
            Self::GGEmitII => gg_emit_ii(x, y, z),
            Self::QXConvIF | Self::QXConvII => qx_conv(x, z),
            Self::GXConvIF | Self::GXConvII => gx_conv(x, z),
        };
        let function =
            if point.is_massive() && self.kind().is_emission() { with_mass_terms(function, point) } else { function };
        // Between a quark and a gluon, C goes over to that of the parent to which j is collinear. Vincia's form does not.
        let [quark, gluon] = [2.0 * C_F, C_A].map(R::of);
        let charge = match (self.kind(), colour) {
            (Kind::QuarkGluon, Colour::ExactLimits) => (quark * y + gluon * x) / (x + y),
            (Kind::GluonQuark, Colour::ExactLimits) => (quark * x + gluon * y) / (x + y),
            _ => R::of(self.largest_charge(colour)),
        };
        charge * function
    }

    #[inline]
    fn overestimate(self) -> Overestimate {
        match self {
            Self::QQEmitFF | Self::QGEmitFF | Self::GGEmitFF | Self::QQEmitIF | Self::QGEmitIF | Self::QQEmitII => {
                Overestimate::Eikonal
            }
            Self::GQEmitIF | Self::GGEmitIF | Self::GQEmitII | Self::GGEmitII => Overestimate::EikonalOverZ,
            Self::GXSplitFF | Self::XGSplitIF => Overestimate::Splitting,
            Self::QXConvIF | Self::QXConvII => Overestimate::QuarkFromGluon,
            Self::GXConvIF | Self::GXConvII => Overestimate::GluonFromQuark,
        }
    }

    #[inline]
    fn largest_charge(self, colour: Colour) -> f64 {
        match (self.kind(), colour) {
            (Kind::Splitting | Kind::QuarkFromGluon, _) => 2.0 * T_R,
            (Kind::GluonFromQuark, _) | (Kind::QuarkQuark, Colour::ExactLimits) => 2.0 * C_F,
            _ => C_A,
        }
    }
}
