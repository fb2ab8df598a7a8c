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
    /// outside its range. A value that is negative or not finite is taken as zero, and counted as
    /// [`Warning::NegativeDensity`](crate::Warning::NegativeDensity).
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
    /// Refuses a PDF whose faults show in its thresholds, or on a coarse grid over the range of any collider.
    pub fn checked(pdf: Box<dyn Pdf>) -> Result<Self> {
        let set = format!("user:{}", pdf.name());
        let refuse = |why| Err(Error::BadInput(why).at(format!("the PDF `{set}`")));
        let [charm, bottom] = pdf.thresholds();
        if !(0.0 < charm && charm <= bottom && bottom.is_finite()) {
            return refuse(format!(
                "its thresholds are {charm} and {bottom} GeV; they must be positive, finite and in order"
            ));
        }
        for x in [1e-6, 1e-4, 1e-2, 0.1, 0.5, 0.9] {
            for q2 in [1.0, 1e2, 1e4, 1e6] {
                if let Some(id) = PARTONS.into_iter().find(|&id| !pdf.xf(id, x, q2).is_finite()) {
                    return refuse(format!("`xf` is not finite for the parton {id} at x = {x} and Q² = {q2} GeV²"));
                }
            }
        }
        Ok(Self { set, pdf: AssertUnwindSafe(pdf) })
    }

    /// A value that is not finite becomes a negative one, which the core counts and takes as zero.
    fn density(&self, id: i32, x: f64, q2: f64) -> f64 {
        let xf = self.pdf.xf(id, x, q2);
        if xf.is_finite() { xf } else { f64::MIN }
    }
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
