//! The float types that the physics is generic over, and their SIMD vectors.

// A function on lanes gets the instruction set chosen at run time only by being inlined into the dispatch.
#![allow(clippy::inline_always)]

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::{Level, Simd, SimdBase, SimdFloat, dispatch, f32x8, f64x4};
use num_traits::{One, Zero};
use qd::Quad;

/// The type of the momenta and amplitudes in a history. Scales, weights and probabilities are `f64` throughout.
pub(crate) trait Real:
    Zero
    + One
    + Sub<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + PartialOrd
    + Copy
    + Debug
    + Default
    + 'static
{
    /// One number for each lane, in memory. There are four lanes or eight.
    type Row: AsRef<[Self]> + AsMut<[Self]> + Copy + Default;

    const LANES: usize = size_of::<Self::Row>() / size_of::<Self>();

    /// The spacing of the numbers just above 1.
    const SPACING: f64;

    /// The smallest number that has all its digits.
    const SMALLEST: f64;

    fn of(value: f64) -> Self;

    fn as_f64(self) -> f64;

    fn sqrt(self) -> Self;

    fn abs(self) -> Self;

    #[inline(always)]
    fn recip(self) -> Self {
        Self::one() / self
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

/// [`Real::LANES`] reals that are computed in step. A value also proves that its instructions exist, so new ones are made from it.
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

/// A calculation that can run on any kind of lanes.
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

            #[inline(always)]
            fn abs(self) -> Self {
                self.abs()
            }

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

/// The sum of two `f64`, with about 32 digits.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct DoubleDouble(Quad);

macro_rules! double_double {
    ($($operator:ident::$method:ident = $inner:ident),*) => {$(
        impl $operator for DoubleDouble {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(self.0.$inner(other.0))
            }
        }
    )*};
}

double_double!(Add::add = add_accurate, Sub::sub = sub_accurate, Mul::mul = mul, Div::div = div);

impl Neg for DoubleDouble {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Default for DoubleDouble {
    fn default() -> Self {
        Self::zero()
    }
}

impl Zero for DoubleDouble {
    fn zero() -> Self {
        Self::of(0.0)
    }

    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl One for DoubleDouble {
    fn one() -> Self {
        Self::of(1.0)
    }
}

impl Real for DoubleDouble {
    type Row = [Self; 4];

    const SPACING: f64 = f64::EPSILON * f64::EPSILON;
    const SMALLEST: f64 = f64::MIN_POSITIVE / f64::EPSILON;

    fn of(value: f64) -> Self {
        Self(Quad(value, 0.0))
    }

    fn as_f64(self) -> f64 {
        self.0.0
    }

    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    fn abs(self) -> Self {
        Self(self.0.abs())
    }
}

/// Lanes in plain arithmetic: for any [`Real`] on any CPU, and the yardstick for the others.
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
