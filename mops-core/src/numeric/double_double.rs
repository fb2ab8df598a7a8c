//! Double-double arithmetic, for the states that `f64` cannot resolve. The `qd` crate does the work.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use num_traits::{AsPrimitive, Inv, Num, One, Signed, Zero};
use qd::Quad;

/// The unevaluated sum of two `f64`, with about 32 digits.
///
/// It wraps [`Quad`] so that sums and differences keep their relative accuracy where the terms cancel.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct DoubleDouble(Quad);

impl DoubleDouble {
    pub(super) fn square_root(self) -> Self {
        Self(self.0.sqrt())
    }
}

macro_rules! operators {
    ($($operator:ident::$method:ident = $inner:ident),*) => {$(
        impl $operator for DoubleDouble {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(self.0.$inner(other.0))
            }
        }
    )*};
}

operators!(Add::add = add_accurate, Sub::sub = sub_accurate, Mul::mul = mul, Div::div = div, Rem::rem = rem);

impl Neg for DoubleDouble {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Inv for DoubleDouble {
    type Output = Self;

    fn inv(self) -> Self {
        Self::one() / self
    }
}

impl From<f64> for DoubleDouble {
    fn from(value: f64) -> Self {
        Self(Quad(value, 0.0))
    }
}

impl AsPrimitive<f64> for DoubleDouble {
    fn as_(self) -> f64 {
        self.0.0
    }
}

impl Default for DoubleDouble {
    fn default() -> Self {
        Self::zero()
    }
}

impl Zero for DoubleDouble {
    fn zero() -> Self {
        Self::from(0.0)
    }

    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl One for DoubleDouble {
    fn one() -> Self {
        Self::from(1.0)
    }
}

impl Num for DoubleDouble {
    type FromStrRadixErr = <f64 as Num>::FromStrRadixErr;

    /// Reads only the digits that an `f64` holds.
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        f64::from_str_radix(text, radix).map(Self::from)
    }
}

/// The sign is that of the leading `f64`.
impl Signed for DoubleDouble {
    fn abs(&self) -> Self {
        Self(self.0.abs())
    }

    fn abs_sub(&self, other: &Self) -> Self {
        if self <= other { Self::zero() } else { *self - *other }
    }

    fn signum(&self) -> Self {
        Self::from(self.0.0.signum())
    }

    fn is_positive(&self) -> bool {
        self.0.0.is_sign_positive()
    }

    fn is_negative(&self) -> bool {
        self.0.0.is_sign_negative()
    }
}

#[test]
fn it_keeps_the_digits_that_f64_loses() {
    let [one, tiny] = [1.0, 1e-25].map(DoubleDouble::from);
    let just_under_one = one - tiny;
    assert_eq!((just_under_one - one).abs(), tiny);
    assert_eq!([one.abs_sub(&just_under_one), just_under_one.abs_sub(&one)], [tiny, DoubleDouble::zero()]);
    assert!((just_under_one - one).is_negative());
    approx::assert_relative_eq!((just_under_one.inv() - one).as_(), 1e-25, max_relative = 1e-6, epsilon = 0.0);
}
