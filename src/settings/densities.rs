//! What the keys of the parton densities lead to: a grid, the members of its set, and perhaps its αs.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use mops_core::model::pdf::{Members, Pdf};

use super::Settings;
use crate::error::{Error, Result};
use crate::formats::lhapdf::ErrorSet;
use crate::pdf::{Member, Set};
use crate::user_pdf::UserPdf;
use crate::warning::CountedWarning;

impl Settings {
    /// The program's own PDF, if `pdf.set` names it.
    fn own_pdf(&self) -> Option<&Arc<UserPdf>> {
        self.user_pdf.as_ref().filter(|own| own.set == self.pdf_set)
    }

    /// The member of an LHAPDF set that `pdf.set` names. `key` is the one that needs it.
    fn member_for(&self, key: &str) -> Result<Member> {
        if self.own_pdf().is_some() {
            return Err(Error::BadInput(format!("{key} needs an LHAPDF set, and `pdf.set` is `{}`", self.pdf_set)));
        }
        Member::named(&self.pdf_set).map_err(|error| error.at("`pdf.set`"))
    }

    /// The PDF that `pdf.set` names.
    pub(super) fn pdf(&self) -> Result<Arc<dyn Pdf>> {
        Ok(match self.own_pdf() {
            Some(own) => Arc::<UserPdf>::clone(own),
            None => crate::pdf::load(&self.pdf_set)?,
        })
    }

    /// The αs(mZ) that the PDF set was fitted with.
    pub(super) fn alphas_of_pdf(&self) -> Result<f64> {
        let alphas = self.member_for("`alphas.mz` = `pdf`")?.info()?.alphas;
        alphas.ok_or_else(|| {
            Error::BadInput(format!("`alphas.mz` is `pdf`, but `pdf.set` = `{}` states no `AlphaS_MZ`", self.pdf_set))
        })
    }

    /// Takes αs from the PDF set if `alphas.mz` says so. A set that has none is refused later, as another may yet be named.
    pub(super) fn follow_alphas_of_pdf(&mut self) {
        if self.has_alphas_of_pdf
            && let Ok(alphas) = self.alphas_of_pdf()
        {
            self.physics.alphas.mz = alphas;
        }
    }

    /// If `weights.pdf` is set: the set whose members get weights, and the number of the run's own member.
    fn varied_set(&self) -> Result<Option<(Set, u32)>> {
        let in_set = || self.member_for("`weights.pdf`")?.in_set().map_err(|error| error.at("`weights.pdf`"));
        self.has_pdf_weights.then(in_set).transpose()
    }

    /// The description of the set whose members get weights, if there is one.
    pub(crate) fn error_set(&self) -> Result<Option<ErrorSet>> {
        self.varied_set()?.map(|(set, _)| set.error_set().map_err(|error| error.at("`weights.pdf`"))).transpose()
    }

    /// What a user of the members' weights must know of this set.
    pub(super) fn member_warnings(&self) -> Vec<CountedWarning> {
        let Ok(Some(set)) = self.error_set() else { return Vec::new() };
        let unknown = (!set.has_prescription()).then(|| {
            let why = format!(
                "the `ErrorType` of `{}` is `{}`, which gives no formula for {} members; its band is their envelope",
                set.set, set.error_type, set.members
            );
            CountedWarning::once("unknown_error_type", why)
        });
        let fixed = set.error_type.contains('+').then(|| {
            let why = format!(
                "the last members of `{}` vary a parameter such as αs; their weights vary only the densities",
                set.set
            );
            CountedWarning::once("unvaried_parameter", why)
        });
        unknown.into_iter().chain(fixed).collect()
    }

    /// The members that get weights, if any. They are read once for these settings and all their copies.
    pub(super) fn members(&self) -> Result<Option<Arc<Members>>> {
        let Some((set, nominal)) = self.varied_set()? else { return Ok(None) };
        if let Some(known) = self.read_members.get() {
            return Ok(Some(Arc::clone(known)));
        }
        let members = set.members(nominal).map_err(|error| error.at("`weights.pdf`"))?;
        Ok(Some(Arc::clone(self.read_members.get_or_init(|| Arc::new(members)))))
    }

    /// The names of the members' weights. A set that cannot be read has none, and no generator either.
    pub(super) fn member_weight_names(&self) -> Vec<&'static str> {
        // `weight_names` promises static names, so each is kept once for the rest of the program.
        static KNOWN: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let keep = |name: String| {
            let kept = known.get(name.as_str()).copied().unwrap_or_else(|| name.leak());
            known.insert(kept);
            kept
        };
        self.error_set().ok().flatten().iter().flat_map(ErrorSet::weight_names).map(keep).collect()
    }
}
