//! Finds the member of a PDF set that `pdf.set` names, or that has a number in LHAPDF's index.

mod set;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use mops_core::model::pdf::Grid;

use self::set::SEARCH_PATHS;
pub(crate) use self::set::Set;
use crate::error::{Error, Result};
use crate::formats::lhapdf::{self, Info};
use crate::formats::lines::Lines;
use crate::formats::text;

/// The set whose member 0 is built in. The README beside it has its credit.
pub(crate) const EMBEDDED: &str = "NNPDF23_lo_as_0130_qed";

/// The number of the built-in set in the index of LHAPDF, and its αs(mZ).
const EMBEDDED_INDEX: i32 = 247_000;
const EMBEDDED_ALPHAS: f64 = 0.13;

/// One grid of densities.
pub(crate) enum Member {
    BuiltIn,
    /// The member with this number.
    OfSet(Set, u32),
    /// A file whose name shows no set.
    Alone(PathBuf),
}

impl Member {
    /// From a value of `pdf.set`: the name or the folder of a set, that with `/MEMBER`, an LHAPDF ID, or a member's file.
    pub fn named(name: &str) -> Result<Self> {
        let path = Path::new(name);
        if name == EMBEDDED {
            return Ok(Self::BuiltIn);
        }
        let no_set = match Set::named(name) {
            Ok(set) => return Ok(Self::OfSet(set, 0)),
            Err(error) => error,
        };
        if path.is_file() || name.trim_end_matches(".gz").strip_suffix(".dat").is_some() {
            return Ok(
                Set::of_file(path).map_or(Self::Alone(path.to_owned()), |(set, member)| Self::OfSet(set, member))
            );
        } else if let Ok(index) = name.parse() {
            let why = || {
                format!("no set on {} has the LHAPDF ID {index}; the built-in one is {EMBEDDED_INDEX}", SEARCH_PATHS[0])
            };
            return Self::with_index(index, None).ok_or_else(|| Error::BadInput(why()));
        }
        match name.rsplit_once('/').and_then(|(set, member)| Some((set, member.parse().ok()?))) {
            Some((EMBEDDED, 0)) => Ok(Self::BuiltIn),
            Some((set, member)) => {
                let set = if set == EMBEDDED { whole_embedded_set()? } else { Set::named(set)? };
                set.check_has(member).map(|()| Self::OfSet(set, member))
            }
            None => Err(no_set),
        }
    }

    /// The member with this number in LHAPDF's index, if it is built in, of the set `near`, or on the search path.
    fn with_index(index: i32, near: Option<Set>) -> Option<Self> {
        if index == EMBEDDED_INDEX {
            return Some(Self::BuiltIn);
        }
        let has_it = |set: Set| {
            let member = u32::try_from(index.checked_sub(set.info().ok()?.index?)?).ok()?;
            set.check_has(member).is_ok().then_some(Self::OfSet(set, member))
        };
        near.into_iter().chain(Set::installed()).find_map(has_it)
    }

    /// The whole set, and this member's number in it.
    pub fn in_set(self) -> Result<(Set, u32)> {
        match self {
            Self::BuiltIn => Ok((whole_embedded_set()?, 0)),
            Self::OfSet(set, member) => Ok((set, member)),
            Self::Alone(path) => Err(Error::BadInput(format!(
                "`pdf.set` = {} is a file of no set, whose name would end like `_0000.dat`",
                path.display()
            ))),
        }
    }

    /// The description of the set, as the member's own header overrides it.
    pub fn info(&self) -> Result<Info> {
        let (path, of_set) = match self {
            Self::BuiltIn => return Ok(Info::of(EMBEDDED_INDEX, EMBEDDED_ALPHAS)),
            Self::OfSet(set, member) => (set.member_file(*member), set.info()?),
            Self::Alone(path) => (path.clone(), Info::default()),
        };
        of_set.with(&text::read_lossily(&path, text::TABLE)?).map_err(|why| Error::BadInput(why).at(path.display()))
    }

    fn grid(&self) -> Result<Arc<Grid>> {
        match self {
            Self::BuiltIn => built_in(),
            Self::OfSet(set, member) => set::grid(&set.member_file(*member), &set.info()?).map(Arc::new),
            Self::Alone(path) => set::grid(path, &Info::default()).map(Arc::new),
        }
    }
}

fn built_in() -> Result<Arc<Grid>> {
    static READ: OnceLock<Arc<Grid>> = OnceLock::new();
    if let Some(grid) = READ.get() {
        return Ok(Arc::clone(grid));
    }
    let text = text::whole(Lines::of_bytes(include_bytes!("NNPDF23_lo_as_0130_qed_0000.dat.gz"))?, text::TABLE)?;
    let grid = lhapdf::grid(&text, &Info::default()).map_err(Error::BadInput)?;
    Ok(Arc::clone(READ.get_or_init(|| Arc::new(grid))))
}

/// The set of the built-in member, if it is installed.
fn whole_embedded_set() -> Result<Set> {
    Set::named(EMBEDDED).map_err(|_| {
        Error::BadInput(format!(
            "only member 0 of `{EMBEDDED}` is built in; put the whole set on {}, or name another as `pdf.set`",
            SEARCH_PATHS[0]
        ))
    })
}

/// The grid that a value of `pdf.set` names.
pub(crate) fn load(name: &str) -> Result<Arc<Grid>> {
    Member::named(name).and_then(|member| member.grid()).map_err(|error| error.at("`pdf.set`"))
}

/// The number in LHAPDF's index of the member that a value of `pdf.set` names, if its set states one.
pub(crate) fn index(name: &str) -> Option<i32> {
    let member = Member::named(name).ok()?;
    let number = if let Member::OfSet(_, number) = member { number } else { 0 };
    member.info().ok()?.index?.checked_add_unsigned(number)
}

/// The grid with this number in LHAPDF's index, if it is built in, of the set that `near` names, or on the search path.
pub(crate) fn by_index(index: i32, near: &str) -> Result<Option<Arc<Grid>>> {
    let near = Member::named(near).and_then(Member::in_set).ok().map(|(set, _)| set);
    Member::with_index(index, near).map(|member| member.grid()).transpose()
}

#[cfg(test)]
mod tests {
    use mops_core::model::pdf::Pdf;

    use super::*;

    #[test]
    fn agrees_with_pythia_on_the_same_grid() {
        let grid = load(EMBEDDED).unwrap();
        let mut compared = 0;
        for line in include_str!("../../tests/data/nnpdf23-pythia.txt").lines() {
            let numbers: Vec<f64> = line.split(' ').map(|number| number.parse().unwrap()).collect();
            for (ours, theirs) in grid.xf(numbers[0].ln(), 2.0 * numbers[1].ln()).into_iter().zip(&numbers[2..]) {
                assert!(*theirs < 1e-3 || (ours / theirs - 1.0).abs() < 1e-3, "{ours} is not {theirs} at {line}");
                compared += usize::from(*theirs >= 1e-3);
            }
        }
        assert!(compared > 1500);
    }
}
