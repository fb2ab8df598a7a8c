//! The colourless side of an amplitude: the lepton current, the bosons' propagators and all electroweak couplings.

use num_complex::Complex64;

use super::algebra::{self, Complex, Vector};
use crate::kinematics::Momentum;
use crate::real::{Lanes, Portable, Real};
use crate::tables::{Exchange, FLAVOURS, Tables};

/// A factor for each flavour and chirality of the quark line that meets the boson.
pub(super) type Couplings<R> = [[Complex<R>; 2]; FLAVOURS];

/// One spin state of the colourless side.
pub(super) struct Source<R> {
    /// Half the current, as `double_dot` makes up the rest.
    pub current: Vector<R>,
    /// The couplings as they stand, and those that give the conjugate amplitude with every chirality reversed.
    pub couplings: [Couplings<R>; 2],
    /// The two added in quadrature, which is all that a single quark line needs.
    pub combined: Couplings<R>,
}

impl<R: Real> Source<R> {
    /// The left- and the right-handed lepton line, for beam momenta in the order of `tables.beams`.
    pub fn leptons(tables: &Tables, beams: [Momentum<R>; 2]) -> [Self; 2] {
        let [antilepton, lepton] = if tables.beams[0] < 0 { beams } else { [beams[1], beams[0]] };
        let s = antilepton.invariant(lepton).as_f64();
        let coupling = |flavour: usize, right_quark: bool, right_lepton: bool| -> Complex64 {
            let exchange = |&Exchange { boson, lepton, quarks }: &Exchange| {
                boson.propagator(s)
                    * boson.coupling(lepton, right_lepton)
                    * boson.coupling(quarks[flavour], right_quark)
            };
            tables.exchanges.iter().map(exchange).sum()
        };
        [false, true].map(|right| {
            let direct = |flavour, quark| coupling(flavour, quark, right);
            let mirrored = |flavour, quark: bool| coupling(flavour, !quark, !right).conj();
            Self {
                current: if right { half_current(lepton, antilepton) } else { half_current(antilepton, lepton) },
                couplings: [tabulate(direct), tabulate(mirrored)],
                combined: tabulate(|f, quark| direct(f, quark).norm().hypot(mirrored(f, quark).norm()).into()),
            }
        })
    }
}

fn tabulate<R: Real>(coupling: impl Fn(usize, bool) -> Complex64) -> Couplings<R> {
    let rounded = |value: Complex64| Complex { re: R::of(value.re), im: R::of(value.im) };
    std::array::from_fn(|flavour| [false, true].map(|right| rounded(coupling(flavour, right))))
}

fn half_current<R: Real>(row: Momentum<R>, column: Momentum<R>) -> Vector<R> {
    let zero = Portable::default();
    let spinor = |p, row| algebra::spread(zero, &algebra::external_spinor(p, row));
    let mut current = [Complex { re: zero, im: zero }; 4];
    algebra::annihilate(&mut current, spinor(row, true), spinor(column, false));
    algebra::scaled(current, zero.fill(R::of(0.5))).map(|c| Complex { re: c.re.store()[0], im: c.im.store()[0] })
}
