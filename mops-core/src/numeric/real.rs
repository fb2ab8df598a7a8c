//! The float types that the physics is generic over, and their SIMD vectors.

// A function on lanes gets the instruction set chosen at run time only by being inlined into the dispatch.
#![allow(clippy::inline_always)]

use std::fmt::Debug;
use std::ops::{Add, Mul, Neg, Sub};

use fearless_simd::{Level, Simd, SimdBase, SimdFloat, dispatch, f32x8, f64x4};
use num_traits::{AsPrimitive, Inv, Signed};

pub(crate) use super::double_double::DoubleDouble;

/// The type of the momenta and amplitudes in a history: `f32`, `f64` or [`DoubleDouble`]. Weights and probabilities are
/// `f64` throughout.
///
/// Arithmetic, zero, one and signs come from num-traits. Its `Float` would also ask for trigonometric functions, which
/// no amplitude needs and the double-double type lacks. This trait adds the square root, the precision and SIMD.
pub(crate) trait Real: Signed + Inv<Output = Self> + AsPrimitive<f64> + PartialOrd + Debug + Default {
    /// One number for each lane, in memory. There are four lanes or eight.
    type Row: AsRef<[Self]> + AsMut<[Self]> + Copy + Default;

    const LANES: usize = size_of::<Self::Row>() / size_of::<Self>();

    /// The spacing of the numbers just above 1.
    const SPACING: f64;

    /// The smallest number that has all its digits.
    const SMALLEST: f64;

    /// The number of this type that is nearest to `value`.
    fn of(value: f64) -> Self;

    fn sqrt(self) -> Self;

    /// The nearest `f64`.
    #[inline(always)]
    fn as_f64(self) -> f64 {
        self.as_()
    }

    #[inline(always)]
    fn recip(self) -> Self {
        self.inv()
    }

    #[inline(always)]
    fn squared(self) -> Self {
        self * self
    }

    #[inline(always)]
    fn cubed(self) -> Self {
        self * self * self
    }

    /// Runs `task` with the best vector instructions that this CPU has.
    fn vectorised<T: LaneTask<Self>>(task: T) -> T::Output {
        task.run(Portable::default())
    }
}

/// A SIMD vector of [`Real::LANES`] numbers. A value also proves that the CPU has its instructions, so new vectors are
/// made from an existing one, by convention a `zero`.
pub(crate) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    type Real: Real;

    fn load(self, values: <Self::Real as Real>::Row) -> Self;

    fn store(self) -> <Self::Real as Real>::Row;

    /// `self · factor + term`, fused where the CPU can.
    fn times_plus(self, factor: Self, term: Self) -> Self;

    #[inline(always)]
    fn fill(self, value: Self::Real) -> Self {
        let mut row = <Self::Real as Real>::Row::default();
        row.as_mut().fill(value);
        self.load(row)
    }
}

/// A calculation that can run on any kind of SIMD vector.
pub(crate) trait LaneTask<R> {
    type Output;

    fn run<V: Lanes<Real = R>>(self, zero: V) -> Self::Output;
}

static LEVEL: std::sync::LazyLock<Level> = std::sync::LazyLock::new(Level::new);

macro_rules! native {
    ($real:ident, $vector:ident, $lanes:literal) => {
        impl Real for $real {
            type Row = [$real; $lanes];

            const SPACING: f64 = $real::EPSILON as f64;
            const SMALLEST: f64 = $real::MIN_POSITIVE as f64;

            #[inline(always)]
            fn sqrt(self) -> Self {
                self.sqrt()
            }

            #[allow(clippy::cast_possible_truncation, reason = "rounding is what a narrower type is asked for")]
            #[inline(always)]
            fn of(value: f64) -> Self {
                value as $real
            }

            fn vectorised<T: LaneTask<Self>>(task: T) -> T::Output {
                dispatch!(*LEVEL, simd => task.run($vector::splat(simd, 0.0)))
            }
        }

        impl<S: Simd> Lanes for $vector<S> {
            type Real = $real;

            #[inline(always)]
            fn load(self, values: [$real; $lanes]) -> Self {
                Self::load_array(self.simd, values)
            }

            #[inline(always)]
            fn store(self) -> [$real; $lanes] {
                self.to_array()
            }

            #[inline(always)]
            fn times_plus(self, factor: Self, term: Self) -> Self {
                self.mul_add(factor, term)
            }
        }
    };
}

native!(f32, f32x8, 8);
native!(f64, f64x4, 4);

impl Real for DoubleDouble {
    type Row = [Self; 4];

    const SPACING: f64 = f64::EPSILON * f64::EPSILON;
    const SMALLEST: f64 = f64::MIN_POSITIVE / f64::EPSILON;

    fn of(value: f64) -> Self {
        value.into()
    }

    fn sqrt(self) -> Self {
        self.square_root()
    }
}

/// Lanes in scalar arithmetic, for any [`Real`] on any CPU. The tests compare the SIMD vectors with these.
#[derive(Clone, Copy, Default)]
pub(crate) struct Portable<R: Real>(R::Row);

macro_rules! lane_by_lane {
    ($($operator:ident::$method:ident),*) => {$(
        impl<R: Real> $operator for Portable<R> {
            type Output = Self;

            fn $method(mut self, other: Self) -> Self {
                for (own, &other) in self.0.as_mut().iter_mut().zip(other.0.as_ref()) {
                    *own = own.$method(other);
                }
                self
            }
        }
    )*};
}

lane_by_lane!(Add::add, Sub::sub, Mul::mul);

impl<R: Real> Neg for Portable<R> {
    type Output = Self;

    fn neg(mut self) -> Self {
        for own in self.0.as_mut() {
            *own = -*own;
        }
        self
    }
}

impl<R: Real> Lanes for Portable<R> {
    type Real = R;

    fn load(self, values: R::Row) -> Self {
        Self(values)
    }

    fn store(self) -> R::Row {
        self.0
    }

    fn times_plus(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }
}
