//! A process and the values of its run-card keys.

pub(crate) mod card;
mod keys;
pub(crate) mod value;

use mops_core::Process;
use mops_core::engine::{self, Engine};
use mops_core::physics::{Physics, Precision, SchemeName};
use mops_core::tables::Tables;
use mops_core::typenum::{IsLessOrEqual, True, Unsigned};
use serde_json::Value;

use self::keys::KEYS;
use crate::error::{Error, Result, nearest};

/// The largest αs at the cut-off. Just above the Landau pole the shower would never get there.
const LARGEST_COUPLING: f64 = 10.0;

/// A process and the values of its run-card keys.
#[derive(Clone)]
pub struct Settings {
    pub(crate) tables: &'static Tables,
    pub(crate) physics: Physics,
    pub(crate) ycut: f64,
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
        Self { tables, physics: Physics::defaults(tables), ycut: 0.01 }
    }

    /// Sets a key, as `--set KEY=VALUE` does.
    ///
    /// # Errors
    /// If there is no such key, or the value is not one that it can have. The settings are then unchanged.
    pub fn set(&mut self, key: &str, value: impl std::fmt::Display) -> Result<&mut Self> {
        let name = key.trim().to_lowercase();
        let Some(key) = KEYS.iter().find(|key| key.name == name) else {
            let advice = match name.as_str() {
                "events" | "seed" | "threads" | "out" => format!("that is the flag `--{name}`"),
                _ => format!("did you mean `{}`?", nearest(&name, KEYS.iter().map(|key| key.name))),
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
        KEYS.iter().map(|key| (key.name, (key.get)(self)))
    }

    pub(crate) fn engine(&self) -> Box<dyn Engine> {
        engine::engine(self.tables, &self.physics)
    }

    /// Refuses values that are each valid, but leave no shower to run together.
    pub(crate) fn check(&self) -> Result<()> {
        let Physics { cutoff, sqrt_s, precision, alphas_running, scheme, .. } = self.physics;
        if cutoff >= sqrt_s {
            return Err(Error::BadInput(format!("`cutoff` = {cutoff} GeV must lie below `sqrt_s` = {sqrt_s} GeV")));
        }
        // The smallest invariants, cutoff², are differences of numbers of the size of s.
        let widest = if precision == Precision::Single { 100.0 } else { 1e6 };
        if sqrt_s > widest * cutoff {
            return Err(Error::BadInput(format!(
                "at this `precision`, `sqrt_s` = {sqrt_s} GeV may be at most {widest} times `cutoff` = {cutoff} GeV; \
                 the nearest valid `cutoff` is {}",
                sqrt_s / widest
            )));
        }
        if alphas_running || scheme == SchemeName::MopsUnordered { self.check_running_coupling() } else { Ok(()) }
    }

    pub(crate) fn check_running_coupling(&self) -> Result<()> {
        let Physics { cutoff, alphas_mz, alphas_running, .. } = self.physics;
        let lowest = self.physics.scale_of_coupling(LARGEST_COUPLING);
        if cutoff >= lowest {
            return Ok(());
        }
        let pole = self.physics.scale_of_coupling(f64::INFINITY);
        let side = if pole >= cutoff { "above" } else { "too close below" };
        let why = if alphas_running {
            ""
        } else {
            " (effective scales use the running coupling whatever `alphas.running` is)"
        };
        Err(Error::BadInput(format!(
            "`alphas.mz` = {alphas_mz} puts the Landau pole at {pole:.3} GeV, {side} `cutoff` = {cutoff} GeV{why}; \
             lower `alphas.mz`, or raise `cutoff` to at least {:.3}",
            lowest + 0.0005
        )))
    }
}

impl std::fmt::Debug for Settings {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_map().entry(&"process", &self.tables.spec).entries(self.values()).finish()
    }
}
