//! Parton distributions that a program supplies.

use std::panic::AssertUnwindSafe;

use mops_core::model::pdf::{self, Flavours};

use crate::error::{Error, Result};

/// The PDG codes in the order of [`Flavours`].
const PARTONS: [i32; 11] = [-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5];

/// The parton distributions of the proton, for [`Settings::use_pdf`](crate::Settings::use_pdf). An antiproton gets their
/// charge conjugates.
///
/// ```
/// use mops::{Generator, Pdf, Settings, key, process};
///
/// struct Toy;
///
/// impl Pdf for Toy {
///     fn name(&self) -> &str {
///         "toy"
///     }
///
///     fn xf(&self, id: i32, x: f64, _q2: f64) -> f64 {
///         if id == 21 { 3.0 * (1.0 - x).powi(5) } else { 0.2 * (1.0 - x).powi(3) }
///     }
///
///     fn thresholds(&self) -> [f64; 2] {
///         [1.5, 4.8]
///     }
/// }
///
/// process! { Higgs: p p -> H }
///
/// let mut settings = Settings::of::<Higgs>();
/// settings.use_pdf(Toy)?.assign(key::WARMUP_POINTS, 1000)?;
/// for event in Generator::new(&settings, 1)?.events().take(10) {
///     let [gluon, _] = event.densities.unwrap();
///     assert!((gluon.xf - Toy.xf(21, gluon.x, event.start)).abs() < 1e-9);
/// }
/// # Ok::<(), mops::Error>(())
/// ```
pub trait Pdf: Send + Sync + 'static {
    /// What event files call it. Their card has `pdf.set = "user:NAME"`, and they give no LHAPDF number.
    fn name(&self) -> &str;

    /// `x f(x, Q²)` for the PDG code `id`, which is 21 or that of one of the five light quarks or their antiquarks.
    ///
    /// It is asked for at any `x` between 0 and 1 and any positive `q2` in GeV², so a fit must be frozen or extrapolated
    /// outside its range, and not set to zero. A stray value that is negative or not finite is taken as zero. Where the
    /// shower meets one, it counts a [`Warning::NegativeDensity`](crate::Warning::NegativeDensity).
    fn xf(&self, id: i32, x: f64, q2: f64) -> f64;

    /// The scales in GeV below which the proton has no c and no b quarks.
    fn thresholds(&self) -> [f64; 2];
}

/// A user's [`Pdf`] in the form that the core reads.
pub(crate) struct UserPdf {
    /// The value of `pdf.set` that stands for it. The prefix keeps it apart from the names of real sets.
    pub set: String,
    /// It is only ever read. Without the wrapper, `Settings` would not be `UnwindSafe`.
    pdf: AssertUnwindSafe<Box<dyn Pdf>>,
}

impl UserPdf {
    /// Refuses a PDF whose faults show in its thresholds, or on a grid with x from 10⁻⁷ and Q from 1 GeV to 1 TeV.
    pub fn checked(pdf: Box<dyn Pdf>) -> Result<Self> {
        let set = format!("user:{}", pdf.name());
        let refuse = |why| Err(Error::BadInput(why).at(format!("the PDF `{set}`")));
        let [charm, bottom] = pdf.thresholds();
        if !(0.0 < charm && charm <= bottom && bottom.is_finite()) {
            return refuse(format!(
                "its thresholds are {charm} and {bottom} GeV; they must be positive, finite and in order"
            ));
        }
        if let Some(why) = (0..15).find_map(|ln_q2| fault_at_scale(&*pdf, f64::from(ln_q2).exp())) {
            return refuse(why);
        }
        Ok(Self { set, pdf: AssertUnwindSafe(pdf) })
    }

    /// A value that is not finite becomes a negative one, which the core takes as zero.
    fn density(&self, id: i32, x: f64, q2: f64) -> f64 {
        let xf = self.pdf.xf(id, x, q2);
        if xf.is_finite() { xf } else { f64::MIN }
    }
}

/// A density that is not finite, or a gap in x where the proton is empty. Backward evolution divides the densities at
/// larger x by the one at hand, so next to a gap the shower would make trials almost without end.
fn fault_at_scale(pdf: &dyn Pdf, q2: f64) -> Option<String> {
    let falling_x = (0..200).map(|step| (-(0.02 * (f64::from(step) + 0.5)).powi(2)).exp());
    let mut has_partons_at_larger_x = false;
    for x in falling_x {
        let densities = PARTONS.map(|id| pdf.xf(id, x, q2));
        let place = || format!("at x = {x:.3e} and Q² = {q2:.3e} GeV²");
        if let Some((id, _)) = PARTONS.iter().zip(densities).find(|(_, xf)| !xf.is_finite()) {
            return Some(format!("`xf` is not finite for the parton {id} {}", place()));
        }
        let has_partons = densities.iter().any(|&xf| xf > 0.0);
        if has_partons_at_larger_x && !has_partons {
            return Some(format!(
                "no density is positive {}, though some are at larger x; freeze or extrapolate them",
                place()
            ));
        }
        has_partons_at_larger_x = has_partons;
    }
    None
}

impl pdf::Pdf for UserPdf {
    fn xf(&self, ln_x: f64, ln_t: f64) -> Flavours {
        let x = ln_x.exp();
        let q2 = ln_t.exp();
        PARTONS.map(|id| self.density(id, x, q2))
    }

    fn xf_of(&self, flavour: usize, ln_x: f64, ln_t: f64) -> f64 {
        self.density(PARTONS[flavour], ln_x.exp(), ln_t.exp())
    }

    fn thresholds(&self) -> [f64; 2] {
        self.pdf.thresholds()
    }
}
