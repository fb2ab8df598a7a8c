//! The float types that the physics is generic over, and their SIMD vectors.

// A function on lanes gets the instruction set chosen at run time only by being inlined into the dispatch.
#![allow(clippy::inline_always)]

use std::fmt::Debug;
use std::ops::{Add, Mul, Neg, Sub};

use fearless_simd::{Level, Simd, SimdBase, SimdFloat, dispatch, f32x4, f64x4};
use num_traits::Float;

/// The type of momenta and amplitudes. Scales, weights and probabilities are `f64` throughout.
pub(crate) trait Real: Float + Debug + Default + Send + Sync + 'static {
    fn of(value: f64) -> Self;

    fn as_f64(self) -> f64;

    /// Runs `task` with the best vector instructions that this CPU has.
    fn vectorised<T: LaneTask<Self>>(task: T) -> T::Output {
        task.run(Portable::default())
    }
}

pub(crate) const LANES: usize = 4;

/// [`LANES`] reals that are computed in step. A value also proves that its instructions exist, so new ones are made from it.
pub(crate) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    type Real: Real;

    fn load(self, values: [Self::Real; LANES]) -> Self;

    fn store(self) -> [Self::Real; LANES];

    /// `self · factor + term`, fused where the CPU can.
    fn times_plus(self, factor: Self, term: Self) -> Self;

    #[inline(always)]
    fn fill(self, value: Self::Real) -> Self {
        self.load([value; LANES])
    }
}

/// A calculation that can run on any kind of lanes.
pub(crate) trait LaneTask<R> {
    type Output;

    fn run<V: Lanes<Real = R>>(self, zero: V) -> Self::Output;
}

macro_rules! native {
    ($real:ident, $vector:ident) => {
        impl Real for $real {
            #[allow(clippy::cast_possible_truncation, reason = "rounding is what a narrower type is asked for")]
            #[inline(always)]
            fn of(value: f64) -> Self {
                value as $real
            }

            #[inline(always)]
            fn as_f64(self) -> f64 {
                self.into()
            }

            fn vectorised<T: LaneTask<Self>>(task: T) -> T::Output {
                dispatch!(Level::new(), simd => task.run($vector::splat(simd, 0.0)))
            }
        }

        impl<S: Simd> Lanes for $vector<S> {
            type Real = $real;

            #[inline(always)]
            fn load(self, values: [$real; LANES]) -> Self {
                Self::load_array(self.simd, values)
            }

            #[inline(always)]
            fn store(self) -> [$real; LANES] {
                self.to_array()
            }

            #[inline(always)]
            fn times_plus(self, factor: Self, term: Self) -> Self {
                self.mul_add(factor, term)
            }
        }
    };
}

native!(f32, f32x4);
native!(f64, f64x4);

/// Lanes in plain arithmetic: for any [`Real`] on any CPU, and the yardstick for the others.
#[derive(Clone, Copy, Default)]
pub(crate) struct Portable<R>([R; LANES]);

macro_rules! lane_by_lane {
    ($($operator:ident::$method:ident),*) => {$(
        impl<R: Real> $operator for Portable<R> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )*};
}

lane_by_lane!(Add::add, Sub::sub, Mul::mul);

impl<R: Real> Neg for Portable<R> {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.map(R::neg))
    }
}

impl<R: Real> Lanes for Portable<R> {
    type Real = R;

    fn load(self, values: [R; LANES]) -> Self {
        Self(values)
    }

    fn store(self) -> [R; LANES] {
        self.0
    }

    fn times_plus(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }
}
