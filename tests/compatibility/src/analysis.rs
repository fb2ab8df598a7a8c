//! The module `analysis`.

use std::fmt::Debug;

use mops::analysis::{self, Analysis, Booking, Collision, Fills, FinalParticle, Normalisation};

use crate::{AutoTraits, Serde};

const _: fn(&[[f64; 4]]) -> Vec<f64> = analysis::durham_resolutions;
const _: fn(&[[f64; 4]]) -> Vec<f64> = analysis::kt_resolutions;
const _: fn(&[[f64; 4]], f64, f64) -> Vec<[f64; 4]> = analysis::anti_kt_jets;
const _: fn(&[[f64; 4]]) -> f64 = analysis::thrust;

implements!(FinalParticle: AutoTraits + Copy + Debug + PartialEq);
has_fields!(FinalParticle { id: i32, momentum: [f64; 4], is_prompt: bool });

implements!(Collision: AutoTraits + Clone + Debug + Default);
has_fields!(Collision { particles: Vec<FinalParticle> });

implements!(Normalisation: AutoTraits + Copy + Debug + Eq + Serde);
has_variants!(Normalisation { CrossSection, PerFlavour, PerEvent, UnitArea });

implements!(Booking: AutoTraits + Clone + Debug + PartialEq + Serde);
const _: fn(&str, u32, f64, f64) -> Booking = Booking::even;
const _: fn(Booking, &str, &str) -> Booking = Booking::labelled;
const _: fn(Booking, &str) -> Booking = Booking::y_label;
const _: fn(Booking, Normalisation) -> Booking = Booking::normalised;

fn booking<Edges: Into<Vec<f64>>>() {
    let _: fn(&str, Edges) -> Booking = Booking::new;
}

implements!(Fills: AutoTraits + Debug + Default);
const _: fn(&mut Fills, usize, f64) = Fills::fill;
const _: fn(&mut Fills, usize, f64, f64) = Fills::fill_times;
const _: fn(&mut Fills, i32) = Fills::flavour;

implements!(Box<dyn Analysis>: Send + Sync);

fn methods<A: Analysis + ?Sized>() {
    let _: fn(&A) -> &str = A::name;
    let _: fn(&A) -> Vec<Booking> = A::book;
    let _: fn(&A) -> Option<f64> = A::sqrt_s;
    let _: fn(&A, &Collision, &mut Fills) = A::analyse;
}

/// An analysis with only the methods that had no default. It need not be `'static`.
struct Least<'a>(&'a str);

impl Analysis for Least<'_> {
    fn name(&self) -> &str {
        self.0
    }

    fn book(&self) -> Vec<Booking> {
        Vec::new()
    }

    fn analyse(&self, _: &Collision, _: &mut Fills) {}
}

/// An analysis with every method.
struct Most;

impl Analysis for Most {
    fn name(&self) -> &str {
        "MOST"
    }

    fn book(&self) -> Vec<Booking> {
        Vec::new()
    }

    fn sqrt_s(&self) -> Option<f64> {
        Some(91.2)
    }

    fn analyse(&self, _: &Collision, _: &mut Fills) {}
}
