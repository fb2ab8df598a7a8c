//! The tree-level matrix elements of a process, as functions of the momenta.

use std::marker::PhantomData;
use std::ops::Add;
use std::sync::{Mutex, PoisonError};

use mops_core::run::engine::Engine;
use mops_core::setup::physics::Precision;
use mops_core::typenum::{Const, IsLessOrEqual, Sum, ToUInt, True, Unsigned};
use mops_core::{BornParticles, Warnings};

use crate::error::{Error, Result};
use crate::point::{self, Float, Point};
use crate::settings::Settings;

/// The squared tree-level matrix element of the process `P` with `N` extra partons, in `f32` or `f64`.
///
/// ```
/// use mops::{MatrixElement, Settings, process, typenum::U1};
///
/// process! { Decay: Z -> q qbar + up to 1 j }
///
/// let mut settings = Settings::of::<Decay>();
/// settings.assign(mops::key::MODEL_Z_MASS, 96.0)?;
/// let three_jets = MatrixElement::<Decay, U1>::new(&settings)?;
///
/// let ids = [23, 2, -2, 21];
/// let momenta = [[96.0, 0.0, 0.0, 0.0], [40.0, -24.0, 0.0, -32.0], [32.0, 0.0, 0.0, 32.0], [24.0, 24.0, 0.0, 0.0]];
/// let double: f64 = three_jets.squared(ids, momenta)?;
/// let single: f32 = three_jets.squared(ids, momenta.map(|p| p.map(|component| component as f32)))?;
/// assert!((f64::from(single) / double - 1.0).abs() < 1e-5);
/// # Ok::<(), mops::Error>(())
/// ```
///
/// More extra partons than the process has do not compile:
///
/// ```compile_fail,E0599
/// # use mops::{MatrixElement, Settings, process, typenum::*};
/// process! { Decay: Z -> q qbar + up to 1 j }
/// let four_jets = MatrixElement::<Decay, U2>::new(&Settings::of::<Decay>());
/// ```
///
/// Nor does the wrong number of momenta:
///
/// ```compile_fail,E0271
/// # use mops::{MatrixElement, Settings, process, typenum::*};
/// process! { Decay: Z -> q qbar + up to 1 j }
/// let three_jets = MatrixElement::<Decay, U1>::new(&Settings::of::<Decay>()).unwrap();
/// three_jets.squared([23, 2, -2], [[0.0; 4]; 3]);
/// ```
pub struct MatrixElement<P, N> {
    in_f32: Box<dyn Engine>,
    in_f64: Box<dyn Engine>,
    warnings: Mutex<Warnings>,
    process: PhantomData<fn() -> (P, N)>,
}

impl<P: BornParticles, N: Unsigned + IsLessOrEqual<P::MaxExtra, Output = True>> MatrixElement<P, N> {
    /// With the `model` keys of these settings, and αs fixed at `alphas.mz`. Beams and cuts play no part.
    ///
    /// # Errors
    /// If the settings are those of another process, or their `model` keys clash.
    pub fn new(settings: &Settings) -> Result<Self> {
        if (settings.tables.name, settings.tables.spec) != (P::tables().name, P::tables().spec) {
            return Err(Error::BadInput(format!(
                "these are the settings of `{}`, and the matrix element is that of another process, `{}`",
                settings.tables.spec,
                P::tables().spec
            )));
        }
        Ok(Self {
            in_f32: point::engine(settings, Precision::Single)?,
            in_f64: point::engine(settings, Precision::Double)?,
            warnings: Mutex::default(),
            process: PhantomData,
        })
    }

    /// `|M|²` in MadGraph's conventions: summed over outgoing spins and colours, averaged over incoming ones, and with
    /// 1/n! for identical outgoing particles. This is the number that `mops me` prints.
    ///
    /// `ids` are PDG codes and `momenta` physical `[E, px, py, pz]` in GeV, the incoming particles first. Their number
    /// `K` is that of the Born's particles plus `N`.
    ///
    /// # Errors
    /// If the particles are no state of the process, their momenta are off shell or off balance by more than 10⁻⁶ of
    /// their energy, the point is singular, or the result lies outside the range of `F`.
    pub fn squared<F: Float, const K: usize>(&self, ids: [i32; K], momenta: [[F; 4]; K]) -> Result<F>
    where
        P::Count: Add<N>,
        Const<K>: ToUInt<Output = Sum<P::Count, N>>,
    {
        let (incoming, outgoing) = ids.split_at(if P::tables().beams.is_some() { 2 } else { 1 });
        let point = Point::new(incoming, outgoing, &momenta).for_core();
        let engine = if F::PRECISION == Precision::Single { &self.in_f32 } else { &self.in_f64 };
        let mut warnings = Warnings::default();
        let me2 = engine.matrix_element(&point, &mut warnings).map_err(|why| point::refused(&why))?;
        if warnings != Warnings::default() {
            *self.warnings.lock().unwrap_or_else(PoisonError::into_inner) += warnings;
        }
        F::rounded(me2)
            .ok_or_else(|| Error::BadInput(format!("|M|² = {me2:e} lies outside the range of `f32`; use `f64`")))
    }

    /// How many points so far were redone in a wider float type than their own.
    #[must_use]
    pub fn warnings(&self) -> Warnings {
        *self.warnings.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
