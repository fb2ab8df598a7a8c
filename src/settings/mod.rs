//! A process and the values of its run-card keys.

pub(crate) mod card;
mod clashes;
mod keys;
pub(crate) mod value;

use std::sync::Arc;

use mops_core::Process;
use mops_core::context::Setup;
use mops_core::engine::{self, Engine};
use mops_core::pdf::Pdf;
use mops_core::physics::Physics;
use mops_core::tables::Tables;
use mops_core::typenum::{IsLessOrEqual, True, Unsigned};
use serde_json::Value;

use self::keys::{KEYS, Key};
use crate::error::{Error, Result, nearest};
use crate::pdf;

/// A process and the values of its run-card keys.
#[derive(Clone)]
pub struct Settings {
    pub(crate) tables: &'static Tables,
    pub(crate) physics: Physics,
    pdf_set: String,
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

    /// The same with `N` corrected emissions, which the compiler checks against the process.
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
        settings.physics.corrected = N::USIZE;
        settings
    }

    /// The defaults of the library process with this name.
    pub(crate) fn named(name: &str, library: &[&'static Tables]) -> Result<Self> {
        let found = library.iter().find(|tables| tables.name.eq_ignore_ascii_case(name));
        found.map(|tables| Self::defaults(tables)).ok_or_else(|| {
            let nearest = nearest(name, library.iter().map(|tables| tables.name));
            Error::BadInput(format!("unknown process `{name}`; did you mean `{nearest}`? `mops list` shows them all"))
        })
    }

    pub(crate) fn defaults(tables: &'static Tables) -> Self {
        Self {
            tables,
            physics: Physics::defaults(tables),
            pdf_set: pdf::EMBEDDED.to_owned(),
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
                _ if KEYS.iter().any(|key| key.name == name) => format!("it does not apply to `{}`", self.tables.spec),
                _ => format!("did you mean `{}`?", nearest(&name, self.keys().map(|key| key.name))),
            };
            return Err(Error::BadInput(format!("unknown key `{key}`; {advice}")));
        };
        let text = value.to_string();
        (key.set)(self, text.trim().trim_matches(['"', '\'']))
            .map_err(|why| Error::BadInput(why).at(format!("`{}`", key.name)))?;
        Ok(self)
    }

    /// Every key with its value.
    pub(crate) fn values(&self) -> impl Iterator<Item = (&'static str, Value)> {
        self.keys().map(|key| (key.name, (key.get)(self)))
    }

    fn keys(&self) -> impl Iterator<Item = &'static Key> + use<> {
        let tables = self.tables;
        KEYS.iter().filter(|key| key.scope.includes(tables))
    }

    /// The engine for events, if the settings agree with each other and the PDF set can be read.
    pub(crate) fn engine(&self) -> Result<Box<dyn Engine>> {
        self.check()?;
        let pdf = self.tables.hadronic.then(|| pdf::load(&self.pdf_set)).transpose()?;
        Ok(engine::engine(Setup::new(self.tables, &self.physics, pdf.map(|grid| Arc::new(grid) as Arc<dyn Pdf>))))
    }

    /// One for given points, in which beams and cuts play no part.
    pub(crate) fn engine_for_points(&self) -> Box<dyn Engine> {
        engine::engine(Setup::new(self.tables, &self.physics, None))
    }
}

impl std::fmt::Debug for Settings {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_map().entry(&"process", &self.tables.spec).entries(self.values()).finish()
    }
}
