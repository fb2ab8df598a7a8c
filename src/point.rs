//! A phase-space point that a program supplies, in a float type of its choice.

use mops_core::Event;
use mops_core::run::engine::Engine;
use mops_core::setup::physics::Precision;
use mops_core::setup::point::{self, PointError};

use crate::error::{Error, Result};
use crate::settings::Settings;

/// `f32` or `f64`: the type of a point's momenta, and the one in which its amplitudes and clusterings are computed.
///
/// A point so close to a soft or collinear limit that rounding would, by an estimate, cost a relative 10⁻³ in `f32`, or 10⁻⁷
/// in `f64`, is redone in the next wider type. That is counted as a [`Warning`](crate::Warning).
pub trait Float: Copy + Into<f64> + sealed::Sealed {}

impl Float for f32 {}

impl Float for f64 {}

pub(crate) mod sealed {
    use mops_core::setup::physics::Precision;

    /// What mops needs of a [`Float`](super::Float). No other crate can name this trait, so none can add a type.
    pub trait Sealed: Sized {
        /// The value of the key `precision` that computes in this type.
        const PRECISION: Precision;

        /// `None` if the value lies outside the range of this type.
        fn rounded(value: f64) -> Option<Self>;
    }

    impl Sealed for f32 {
        const PRECISION: Precision = Precision::Single;

        #[allow(clippy::cast_possible_truncation, reason = "rounding is the purpose")]
        fn rounded(value: f64) -> Option<Self> {
            Some(value as Self).filter(|rounded| rounded.is_normal() || value == 0.0)
        }
    }

    impl Sealed for f64 {
        const PRECISION: Precision = Precision::Double;

        fn rounded(value: f64) -> Option<Self> {
            Some(value)
        }
    }
}

/// Particles with their momenta, whose [`History`](crate::history::History) can be asked for.
///
/// ```
/// let born = mops::Point::<f32>::new(
///     &[-11, 11],
///     &[2, -2],
///     &[[45.0, 0.0, 0.0, 45.0], [45.0, 0.0, 0.0, -45.0], [45.0, 27.0, 0.0, 36.0], [45.0, -27.0, 0.0, -36.0]],
/// );
/// let with_colour_flow = born.with_colours(&[[0, 0], [0, 0], [501, 0], [0, 501]]);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Point<F = f64> {
    incoming: Vec<i32>,
    outgoing: Vec<i32>,
    momenta: Vec<[F; 4]>,
    colours: Option<Vec<[u32; 2]>>,
}

impl<F: Float> Point<F> {
    /// From PDG codes in any order, and the physical momenta `[E, px, py, pz]` in GeV, incoming ones first. When the
    /// point is evaluated, they must be on shell and balance to 10⁻⁶ of their energy.
    pub fn new(incoming: &[i32], outgoing: &[i32], momenta: &[[F; 4]]) -> Self {
        Self { incoming: incoming.to_vec(), outgoing: outgoing.to_vec(), momenta: momenta.to_vec(), colours: None }
    }

    /// With the tags `[colour, anticolour]` of every particle, in the order of the momenta and with 0 for none. A point
    /// without them gets its largest colour flow.
    pub fn with_colours(self, colours: &[[u32; 2]]) -> Self {
        Self { colours: Some(colours.to_vec()), ..self }
    }

    /// The point as the core reads it. Every `f32` is exactly an `f64`, so nothing is rounded.
    pub(crate) fn for_core(&self) -> point::Point {
        point::Point {
            incoming: self.incoming.clone(),
            outgoing: self.outgoing.clone(),
            momenta: self.momenta.iter().map(|momentum| momentum.map(Into::into)).collect(),
            colours: self.colours.clone(),
        }
    }
}

/// The state at the end of an event's shower, with its colour flow.
impl From<&Event> for Point {
    fn from(event: &Event) -> Self {
        // A decay has a placeholder for its second incoming particle.
        let incoming = event.incoming.iter().filter(|particle| particle.id != 0);
        let outgoing = event.colourless.iter().chain(&event.partons);
        let all = incoming.clone().chain(outgoing.clone());
        Self {
            incoming: incoming.map(|particle| particle.id).collect(),
            outgoing: outgoing.map(|particle| particle.id).collect(),
            momenta: all.clone().map(|particle| particle.momentum).collect(),
            colours: Some(all.map(|particle| [particle.colour, particle.anticolour]).collect()),
        }
    }
}

/// An engine for given points that tries this float type first, whatever the key `precision` says.
pub(crate) fn engine(settings: &Settings, precision: Precision) -> Result<Box<dyn Engine>> {
    let mut settings = settings.clone();
    settings.physics.method.precision = precision;
    settings.engine_for_points()
}

/// The error for a point that the core cannot evaluate.
pub(crate) fn refused(why: &PointError) -> Error {
    Error::BadInput(why.to_string())
}
