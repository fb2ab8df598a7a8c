//! Complex numbers, Weyl spinors and four-vectors over SIMD lanes.
//!
//! A vector is held by its light-cone components, which are the entries of `σ̄·v`, so that a fermion vertex is a plain
//! 2×2 product. The vertices carry no factors of i: parity then is complex conjugation.

// See `real`: nothing on lanes may be left out of line.
#![allow(clippy::inline_always)]

use std::ops::{Add, Mul, Neg};

use crate::kinematics::Momentum;
use crate::numeric::real::{Lanes, Real};

#[derive(Clone, Copy, Default)]
pub(super) struct Complex<V> {
    pub re: V,
    pub im: V,
}

/// A row or a column spinor.
pub(super) type Spinor<V> = [Complex<V>; 2];

/// `[t + z, t − z, x + i y, x − i y]`.
pub(super) type Vector<V> = [Complex<V>; 4];

/// An antisymmetric tensor, by these pairs of light-cone components.
pub(super) type Field<V> = [Complex<V>; 6];
const PLANES: [(usize, usize); 6] = [(0, 1), (2, 3), (0, 2), (1, 3), (0, 3), (1, 2)];

/// The lanes of a complex number, in memory.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Stored<R: Real>(Complex<R::Row>);

impl<R: Real> Stored<R> {
    #[inline(always)]
    pub fn of<V: Lanes<Real = R>>(lanes: Complex<V>) -> Self {
        Self(Complex { re: lanes.re.store(), im: lanes.im.store() })
    }

    #[inline(always)]
    pub fn load<V: Lanes<Real = R>>(&self, zero: V) -> Complex<V> {
        Complex { re: zero.load(self.0.re), im: zero.load(self.0.im) }
    }
}

impl<V: Lanes> Complex<V> {
    /// `self · factor + term`.
    #[inline(always)]
    pub fn times_plus(self, factor: Self, term: Self) -> Self {
        Self {
            re: self.re.times_plus(factor.re, (-self.im).times_plus(factor.im, term.re)),
            im: self.re.times_plus(factor.im, self.im.times_plus(factor.re, term.im)),
        }
    }

    #[inline(always)]
    pub fn scaled(self, factor: V) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// `self · factor + term` for a real factor.
    #[inline(always)]
    pub fn scaled_plus(self, factor: V, term: Self) -> Self {
        Self { re: self.re.times_plus(factor, term.re), im: self.im.times_plus(factor, term.im) }
    }

    /// `Re(self* · other) + term`.
    #[inline(always)]
    pub fn overlap_plus(self, other: Self, term: V) -> V {
        self.re.times_plus(other.re, self.im.times_plus(other.im, term))
    }
}

impl<V: Lanes> Add for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<V: Lanes> Neg for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<V: Lanes> Mul for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re.times_plus(other.re, -(self.im * other.im)),
            im: self.re.times_plus(other.im, self.im * other.re),
        }
    }
}

/// The bits of each number under 16, from the lowest.
const BITS: [[f64; 4]; 16] = {
    let mut bits = [[0.0; 4]; 16];
    let mut n = 0;
    while n < 64 {
        bits[n / 4][n % 4] = ((n / 4) >> (n % 4) & 1) as f64;
        n += 1;
    }
    bits
};

/// 1 in the lanes whose bits are set, and 0 in the others.
#[inline(always)]
pub(super) fn mask<V: Lanes>(zero: V, bits: u8) -> V {
    let mut row = <V::Real as Real>::Row::default();
    for (lane, entry) in row.as_mut().iter_mut().enumerate() {
        *entry = V::Real::of(BITS[usize::from(bits >> (lane & 4) & 15)][lane % 4]);
    }
    zero.load(row)
}

/// `sum += mask · values`, which puts the same numbers in some lanes.
#[inline(always)]
pub(super) fn add_in_lanes<V: Lanes, const N: usize>(
    sum: &mut [Complex<V>; N],
    mask: V,
    values: &[Complex<V::Real>; N],
) {
    let values = spread(mask, values);
    for n in 0..N {
        sum[n] = values[n].scaled_plus(mask, sum[n]);
    }
}

/// Copies some numbers into every lane.
#[inline(always)]
pub(super) fn spread<V: Lanes, const N: usize>(zero: V, values: &[Complex<V::Real>; N]) -> [Complex<V>; N] {
    let mut lanes = [Complex { re: zero, im: zero }; N];
    for n in 0..N {
        lanes[n] = Complex { re: zero.fill(values[n].re), im: zero.fill(values[n].im) };
    }
    lanes
}

#[inline(always)]
pub(super) fn load<V: Lanes, const N: usize>(zero: V, stored: &[Stored<V::Real>; N]) -> [Complex<V>; N] {
    let mut lanes = [Complex { re: zero, im: zero }; N];
    for n in 0..N {
        lanes[n] = stored[n].load(zero);
    }
    lanes
}

#[inline(always)]
pub(super) fn store<V: Lanes, const N: usize>(lanes: [Complex<V>; N], stored: &mut [Stored<V::Real>; N]) {
    for n in 0..N {
        stored[n] = Stored::of(lanes[n]);
    }
}

#[inline(always)]
pub(super) fn scaled<V: Lanes, const N: usize>(mut values: [Complex<V>; N], factor: V) -> [Complex<V>; N] {
    for value in &mut values {
        *value = value.scaled(factor);
    }
    values
}

/// `sum += factor · vector`.
#[inline(always)]
pub(super) fn accumulate<V: Lanes>(sum: &mut Vector<V>, factor: Complex<V>, vector: &Vector<V>) {
    for n in 0..4 {
        sum[n] = factor.times_plus(vector[n], sum[n]);
    }
}

/// `2 a·b`.
#[inline(always)]
pub(super) fn double_dot<V: Lanes>(a: &Vector<V>, b: &Vector<V>) -> Complex<V> {
    a[0].times_plus(b[1], a[1] * b[0]) + -a[2].times_plus(b[3], a[3] * b[2])
}

/// `sum += a ∧ b`.
#[inline(always)]
pub(super) fn wedge<V: Lanes>(sum: &mut Field<V>, a: &Vector<V>, b: &Vector<V>) {
    for (entry, (m, n)) in sum.iter_mut().zip(PLANES) {
        *entry = a[m].times_plus(b[n], (-a[n]).times_plus(b[m], *entry));
    }
}

/// `−2 F_μν G^μν + sum`.
#[inline(always)]
pub(super) fn contract<V: Lanes>(f: &Field<V>, g: &Field<V>, mut sum: Complex<V>) -> Complex<V> {
    for (entry, partner) in f.iter().zip([0, 1, 3, 2, 5, 4]) {
        sum = entry.times_plus(g[partner], sum);
    }
    sum
}

/// `spinor (σ̄·v) + sum` for a row spinor, `(σ̄·v) spinor + sum` for a column.
#[inline(always)]
pub(super) fn slash<V: Lanes>(row: bool, [a, b]: Spinor<V>, v: &Vector<V>, sum: Spinor<V>) -> Spinor<V> {
    let (upper, lower) = if row { (v[2], v[3]) } else { (v[3], v[2]) };
    [a.times_plus(v[0], b.times_plus(upper, sum[0])), a.times_plus(lower, b.times_plus(v[1], sum[1]))]
}

/// `sum += ½ row σ̄^μ column`.
#[inline(always)]
pub(super) fn annihilate<V: Lanes>(sum: &mut Vector<V>, [a, b]: Spinor<V>, column: Spinor<V>) {
    sum[0] = b.times_plus(column[1], sum[0]);
    sum[1] = a.times_plus(column[0], sum[1]);
    sum[2] = (-a).times_plus(column[1], sum[2]);
    sum[3] = (-b).times_plus(column[0], sum[3]);
}

/// The light-cone components of a real vector.
#[inline(always)]
pub(super) fn light_cone<R: Real>(Momentum([t, x, y, z]): Momentum<R>) -> Vector<R> {
    let real = |re| Complex { re, im: R::zero() };
    [real(t + z), real(t - z), Complex { re: x, im: y }, Complex { re: x, im: -y }]
}

/// The left-handed solution of `(σ̄·p) u = 0` with `u† u = 2E`, or for a row its conjugate.
#[inline(always)]
pub(super) fn external_spinor<R: Real>(Momentum([t, x, y, z]): Momentum<R>, row: bool) -> Spinor<R> {
    // The phase is free: of the two usual choices, take the one that divides by the larger number.
    let root = (t + z.abs()).sqrt();
    let re = -x / root;
    let im = if row { -y } else { y } / root;
    let large = Complex { re: root, im: R::zero() };
    if z > R::zero() { [Complex { re, im }, large] } else { [large, Complex { re, im: -im }] }
}
