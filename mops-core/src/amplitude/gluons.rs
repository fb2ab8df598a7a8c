//! Berends–Giele currents of gluons alone. With real polarisation vectors they are real, which takes a quarter of the work.

// See `real`: nothing on lanes may be left out of line.
#![allow(clippy::inline_always)]

use num_traits::Zero;

use super::algebra::{Complex, Field, Spinor, Vector, mask};
use crate::kinematics::Momentum;
use crate::numeric::real::{Lanes, Real};

/// A real four-vector, as `[t + z, t − z, x, y]`.
#[derive(Clone, Copy)]
pub(super) struct RealVector<V>([V; 4]);

/// The pairs of components of a [`RealVector`] that a real field strength is held by, in the real parts of a [`Field`].
const PLANES: [(usize, usize); 6] = [(0, 1), (2, 3), (0, 2), (1, 2), (0, 3), (1, 3)];

impl<V: Lanes> RealVector<V> {
    #[inline(always)]
    pub fn new(zero: V) -> Self {
        Self([zero; 4])
    }

    #[inline(always)]
    pub fn of(vector: &Vector<V>) -> Self {
        Self([vector[0].re, vector[1].re, vector[2].re, vector[2].im])
    }

    #[inline(always)]
    pub fn momentum(zero: V, Momentum([t, x, y, z]): Momentum<V::Real>) -> Self {
        Self([zero.fill(t + z), zero.fill(t - z), zero.fill(x), zero.fill(y)])
    }

    /// Two polarisations normal to a gluon, the second in these lanes. They span its helicities, and parity leaves them
    /// alone. Both are shifted by `gauge · p/E`.
    #[inline(always)]
    pub fn polarisations(zero: V, p: Momentum<V::Real>, lanes: u8, gauge: V::Real) -> Self {
        let direction = p * p.energy().recip();
        let [first, second] = direction.normals();
        let mut both = Self::new(zero);
        both.add(mask(zero, !lanes), Self::momentum(zero, first));
        both.add(mask(zero, lanes), Self::momentum(zero, second));
        if !gauge.is_zero() {
            both.add(zero.fill(gauge), Self::momentum(zero, direction));
        }
        both
    }

    /// The real case of [`slash`](super::algebra::slash).
    #[inline(always)]
    pub fn slash(self, row: bool, [a, b]: Spinor<V>, sum: Spinor<V>) -> Spinor<V> {
        let [plus, minus, x, y] = self.0;
        let im = if row { y } else { -y };
        [
            b.times_plus(Complex { re: x, im }, a.scaled_plus(plus, sum[0])),
            a.times_plus(Complex { re: x, im: -im }, b.scaled_plus(minus, sum[1])),
        ]
    }

    #[inline(always)]
    pub fn complex(self, zero: V) -> Vector<V> {
        let [plus, minus, x, y] = self.0;
        [
            Complex { re: plus, im: zero },
            Complex { re: minus, im: zero },
            Complex { re: x, im: y },
            Complex { re: x, im: -y },
        ]
    }

    #[inline(always)]
    pub fn scaled(self, factor: V) -> Self {
        let [plus, minus, x, y] = self.0;
        Self([plus * factor, minus * factor, x * factor, y * factor])
    }

    #[inline(always)]
    fn dot(self, Self(b): Self) -> V {
        let a = self.0;
        a[0].times_plus(b[1], a[1] * b[0]).times_plus(a[0].fill(V::Real::of(0.5)), -a[2].times_plus(b[2], a[3] * b[3]))
    }

    #[inline(always)]
    fn add(&mut self, factor: V, Self(other): Self) {
        for (sum, component) in self.0.iter_mut().zip(other) {
            *sum = factor.times_plus(component, *sum);
        }
    }

    /// Adds the colour-ordered three-gluon vertex, `(A·B)(q − p) − 2 (A·q) B + 2 (B·p) A`.
    #[inline(always)]
    pub fn add_three_gluons(&mut self, [a, p, b, q]: [Self; 4]) {
        let ab = a.dot(b);
        let aq = a.dot(q);
        let bp = b.dot(p);
        self.add(ab, q);
        self.add(-ab, p);
        self.add(-(aq + aq), b);
        self.add(bp + bp, a);
    }

    /// Adds the colour-ordered four-gluon vertex, `2 (A·C) B − (A·B) C − (B·C) A`.
    #[inline(always)]
    pub fn add_four_gluons(&mut self, [a, b, c]: [Self; 3]) {
        let ac = a.dot(c);
        self.add(ac + ac, b);
        self.add(-a.dot(b), c);
        self.add(-b.dot(c), a);
    }

    /// `sum += self ∧ other`.
    #[inline(always)]
    pub fn wedge(self, Self(b): Self, sum: &mut Field<V>) {
        let a = self.0;
        for (entry, (m, n)) in sum.iter_mut().zip(PLANES) {
            entry.re = a[m].times_plus(b[n], (-a[n]).times_plus(b[m], entry.re));
        }
    }
}

/// `−2 F_μν G^μν + sum`.
#[inline(always)]
pub(super) fn contract<V: Lanes>(f: &Field<V>, g: &Field<V>, sum: V) -> V {
    let mixed =
        f[2].re.times_plus(g[3].re, f[3].re.times_plus(g[2].re, f[4].re.times_plus(g[5].re, f[5].re * g[4].re)));
    let transverse = (f[1].re * g[1].re).times_plus(sum.fill(V::Real::of(-4.0)), mixed + mixed);
    f[0].re.times_plus(g[0].re, transverse + sum)
}
