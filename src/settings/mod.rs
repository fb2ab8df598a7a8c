//! A process and the values of its run-card keys.

pub(crate) mod card;
mod catalogue;
mod clashes;
mod cuts;
mod densities;
mod keys;
mod massive;
mod poles;
pub(crate) mod stored;
pub(crate) mod tune;
pub(crate) mod value;

use std::sync::{Arc, OnceLock};

use mops_core::model::pdf::Members;
use mops_core::run::engine::{Engine, Variable};
use mops_core::setup::context::Setup;
use mops_core::setup::physics::Physics;
use mops_core::tables::{BOTTOM, Tables};
use mops_core::typenum::{IsLessOrEqual, True, Unsigned};
use mops_core::{EvolutionVariable, Process};

pub(crate) use self::catalogue::Catalogue;
use self::keys::Key;
pub(crate) use self::keys::leptons;
use self::tune::Tune;
use crate::error::{Error, Result, nearest};
use crate::user_pdf::{Pdf, UserPdf};
use crate::warning::CountedWarning;
use crate::{key, pdf};

/// A process and the values of its run-card keys.
///
/// [`assign`](Self::assign) takes the typed constants of [`key`], and [`set`](Self::set) takes the strings of a card.
#[derive(Clone)]
pub struct Settings {
    pub(crate) tables: &'static Tables,
    pub(crate) physics: Physics,
    /// The value given for `sqrt_s`. Without one, it follows the mass of the resonance.
    given_energy: Option<f64>,
    /// The keys that a card, `--set` or a program has set.
    given: Vec<&'static str>,
    tune: Tune,
    variables: Vec<Variable>,
    /// The position among `variables` of the one in use.
    evolution: usize,
    pub(crate) pdf_set: String,
    /// A program's own PDF, which is in use as long as `pdf_set` names it.
    user_pdf: Option<Arc<UserPdf>>,
    /// Whether `alphas.mz` follows the PDF set.
    has_alphas_of_pdf: bool,
    /// Whether events carry a weight for each member of the PDF set.
    pub(crate) has_pdf_weights: bool,
    /// Those members, once they are read.
    read_members: Arc<OnceLock<Arc<Members>>>,
    within_closure_cuts: bool,
    pub(crate) ycut: f64,
    /// The closure test's cuts on pT, η and ΔR.
    pub(crate) cone: [f64; 3],
}

impl Settings {
    /// The defaults of a process, as `mops card` prints them.
    #[must_use]
    pub fn of<P: Process>() -> Self {
        Self::defaults(P::tables())
    }

    /// The defaults of a process with `N` corrected emissions, which the compiler checks against the process.
    ///
    /// ```
    /// # use mops::{Settings, process, typenum::*};
    /// process! { TwoGluons: e+ e- -> Z -> q qbar + up to 2 g }
    /// let settings = Settings::with_corrections::<TwoGluons, U2>();
    /// ```
    ///
    /// ```compile_fail,E0271
    /// # use mops::{Settings, process, typenum::*};
    /// process! { TwoGluons: e+ e- -> Z -> q qbar + up to 2 g }
    /// let settings = Settings::with_corrections::<TwoGluons, U3>();
    /// ```
    #[must_use]
    pub fn with_corrections<P: Process, N: Unsigned + IsLessOrEqual<P::MaxExtra, Output = True>>() -> Self {
        let mut settings = Self::of::<P>();
        settings.physics.method.corrected = N::USIZE;
        settings
    }

    pub(crate) fn defaults(tables: &'static Tables) -> Self {
        Self {
            tables,
            // A spec that exists only with a massive b still has to be told that mass.
            physics: Physics::defaults(tables).with(|own| own.model.bottom_mass = 0.0),
            given_energy: None,
            given: Vec::new(),
            tune: Tune::None,
            variables: Variable::built_in().into(),
            evolution: 0,
            pdf_set: pdf::EMBEDDED.to_owned(),
            user_pdf: None,
            has_alphas_of_pdf: false,
            has_pdf_weights: false,
            read_members: Arc::default(),
            within_closure_cuts: false,
            ycut: 0.01,
            cone: [30.0, 4.4, 0.4],
        }
    }

    /// Sets a key, as `--set KEY=VALUE` does.
    ///
    /// # Errors
    /// If there is no such key, or the value is not one that it can have. The settings are then unchanged.
    pub fn set(&mut self, key: &str, value: impl std::fmt::Display) -> Result<&mut Self> {
        let name = key.trim().to_lowercase();
        let Some(key) = self.keys().find(|key| key.name == name) else {
            let advice = match name.as_str() {
                "events" | "seed" | "threads" | "out" => format!("that is the flag `--{name}`"),
                _ if keys::all().any(|key| key.name == name) => format!("it does not apply to `{}`", self.tables.spec),
                _ => format!("did you mean `{}`?", nearest(&name, self.keys().map(|key| key.name))),
            };
            return Err(Error::BadInput(format!("unknown key `{key}`; {advice}")));
        };
        let text = value.to_string();
        (key.set)(self, text.trim().trim_matches(['"', '\'']))
            .map_err(|why| Error::BadInput(why).at(format!("`{}`", key.name)))?;
        if !self.given.contains(&key.name) {
            self.given.push(key.name);
        }
        self.physics.collision.sqrt_s =
            self.given_energy.unwrap_or(Physics::default_energy(self.tables, &self.physics.model));
        Ok(self)
    }

    /// Sets a key whose name and type the compiler checks. The module [`key`] has them all, and an example.
    ///
    /// # Errors
    /// As [`set`](Self::set): if the process has no such key, or the value lies outside its range.
    #[allow(clippy::needless_pass_by_value, reason = "nearly all values are numbers")]
    pub fn assign<T>(&mut self, key: key::Key<T>, value: T) -> Result<&mut Self> {
        self.set(key.name(), key.spell(&value))
    }

    /// Takes the parton densities from your own [`Pdf`], until `pdf.set` is set again.
    ///
    /// # Errors
    /// If the process has no hadron beams, the PDF's thresholds are not positive and in order, or a scan in x and Q²
    /// finds a density that is not finite, or all densities vanishing at some x but not above it.
    pub fn use_pdf(&mut self, pdf: impl Pdf) -> Result<&mut Self> {
        if !self.tables.hadronic {
            return Err(Error::BadInput(format!("`{}` has no hadron beams, and so takes no PDF", self.tables.spec)));
        }
        let pdf = UserPdf::checked(Box::new(pdf))?;
        self.pdf_set.clone_from(&pdf.set);
        self.user_pdf = Some(Arc::new(pdf));
        Ok(self)
    }

    /// Orders the shower in `E`, whose name becomes a value of the key `evolution`.
    pub fn ordered_in<E: EvolutionVariable>(&mut self) -> &mut Self {
        self.order_in(Variable::of::<E>())
    }

    pub(crate) fn order_in(&mut self, variable: Variable) -> &mut Self {
        self.variables.retain(|known| !known.name.eq_ignore_ascii_case(variable.name));
        self.evolution = self.variables.len();
        self.variables.push(variable);
        self
    }

    /// The names of an event's weights: the nominal one, and then those of [`Event::variations`](crate::Event::variations).
    #[must_use]
    pub fn weight_names(&self) -> Vec<&'static str> {
        ["nominal"]
            .into_iter()
            .chain(self.physics.variations().iter().map(|variation| variation.0))
            .chain(self.member_weight_names())
            .collect()
    }

    /// What a run with these settings warns of.
    pub(crate) fn notes(&self) -> Vec<CountedWarning> {
        let own = [self.unused_jet_cuts(), self.unused_bottom_mass(), self.inconsistent_top_width()];
        own.into_iter().flatten().chain(self.member_warnings()).collect()
    }

    /// A warning, if a spec with no name of its own has lost its b quarks, and the user has not said so.
    pub(crate) fn four_flavours_unasked(&self) -> Option<CountedWarning> {
        let is_unasked = self.tables.flavours.light == 4
            && self.tables.name == self.tables.spec
            && !self.tables.has_massive(BOTTOM)
            && !self.given.contains(&"model.flavours");
        let why = "five flavours would bring a top quark into the diagrams, so `model.flavours` is 4";
        is_unasked.then(|| CountedWarning::once("four_flavours", why))
    }

    /// Every key with its value.
    pub(crate) fn values(&self) -> stored::Values {
        self.keys().map(|key| (key.name.to_owned(), (key.get)(self))).collect()
    }

    fn keys(&self) -> impl Iterator<Item = &'static Key> + use<> {
        let tables = self.tables;
        keys::all().filter(|key| key.scope.includes(tables))
    }

    /// The engine for events, if the settings agree with each other and the PDF set can be read.
    pub(crate) fn engine(&self) -> Result<Box<dyn Engine>> {
        self.check()?;
        let physics =
            self.physics.with(|own| own.non_shower.region = self.within_closure_cuts.then(|| self.closure_cut()));
        let pdf = self.tables.hadronic.then(|| self.pdf()).transpose()?;
        Ok((self.variables[self.evolution].engine)(
            Setup::new(self.tables, &physics, pdf).with_members(self.members()?),
        ))
    }

    /// The engine for given points, in which beams and cuts play no part.
    pub(crate) fn engine_for_points(&self) -> Result<Box<dyn Engine>> {
        self.check_model()?;
        Ok((self.variables[self.evolution].engine)(Setup::new(self.tables, &self.physics, None)))
    }
}

impl std::fmt::Debug for Settings {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_map().entry(&"process", &self.tables.spec).entries(self.values()).finish()
    }
}
