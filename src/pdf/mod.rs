//! Finds the PDF set that `pdf.set` names, or that has a number in LHAPDF's index.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use mops_core::model::pdf::Grid;

use crate::error::{Error, Result};
use crate::formats::lhapdf::{self, Info};
use crate::formats::lines::Lines;
use crate::formats::text;

/// The set that is built in. The README beside it has its credit.
pub(crate) const EMBEDDED: &str = "NNPDF23_lo_as_0130_qed";

/// The number of the built-in set in the index of LHAPDF.
const EMBEDDED_INDEX: i32 = 247_000;

/// The variable that lists the folders of sets, and the one that LHAPDF reads in its absence.
const SEARCH_PATHS: [&str; 2] = ["LHAPDF_DATA_PATH", "LHAPATH"];
const CENTRAL_MEMBER: &str = "_0000.dat";

/// Member 0 of the embedded set, of a folder, or of the set of that name on the search path.
pub(crate) fn load(set: &str) -> Result<Arc<Grid>> {
    static BUILT_IN: OnceLock<Arc<Grid>> = OnceLock::new();
    if set != EMBEDDED {
        return Set::named(set).and_then(|set| set.member(0)).map(Arc::new).map_err(|error| error.at("`pdf.set`"));
    } else if let Some(grid) = BUILT_IN.get() {
        return Ok(Arc::clone(grid));
    }
    let text = text::whole(Lines::of_bytes(include_bytes!("NNPDF23_lo_as_0130_qed_0000.dat.gz"))?, text::TABLE)?;
    let grid = lhapdf::grid(&text, &Info::default()).map_err(Error::BadInput)?;
    Ok(Arc::clone(BUILT_IN.get_or_init(|| Arc::new(grid))))
}

/// The number of a set's member 0 in LHAPDF's index, if the set states one.
pub(crate) fn index(set: &str) -> Option<i32> {
    if set == EMBEDDED {
        return Some(EMBEDDED_INDEX);
    }
    let set = Set::named(set).ok()?;
    set.info().ok()?.with(&text::read_lossily(&set.member_file(0), text::TABLE).ok()?).ok()?.index
}

/// The member with this number in LHAPDF's index, if it is built in, of the set `near`, or on the search path.
pub(crate) fn by_index(index: i32, near: &str) -> Result<Option<Arc<Grid>>> {
    if index == EMBEDDED_INDEX {
        return load(EMBEDDED).map(Some);
    }
    let roots = search_path().into_iter().filter_map(|root| std::fs::read_dir(root).ok());
    let installed = roots.flatten().flatten().filter_map(|entry| Set::in_folder(&entry.path()).ok());
    let has_it = |set: Set| {
        let info = set.info().ok()?;
        let member = u32::try_from(index.checked_sub(info.index?)?).ok()?;
        (info.members.is_none_or(|members| member < members) && set.member_file(member).exists())
            .then_some((set, member))
    };
    let found = Set::named(near).into_iter().chain(installed).find_map(has_it);
    found.map(|(set, member)| set.member(member).map(Arc::new)).transpose()
}

fn search_path() -> Vec<PathBuf> {
    let list = SEARCH_PATHS.into_iter().filter_map(std::env::var_os).find(|list| !list.is_empty());
    list.iter().flat_map(std::env::split_paths).collect()
}

/// The files of a set, by what their paths have in common: `FOLDER/NAME`.
struct Set(String);

impl Set {
    fn named(name: &str) -> Result<Self> {
        let places: Vec<_> = [PathBuf::new()].into_iter().chain(search_path()).map(|root| root.join(name)).collect();
        let folder = places.iter().find(|place| place.is_dir()).ok_or_else(|| {
            let how = if places.len() > 1 { "by" } else { "nowhere else, as there is no" };
            let places = places.iter().map(|place| place.display().to_string()).collect::<Vec<_>>().join(", ");
            Error::BadInput(format!(
                "no set `{name}`: looked for the folder {places} ({how} {}); the built-in set is `{EMBEDDED}`",
                SEARCH_PATHS[0]
            ))
        })?;
        Self::in_folder(folder)
    }

    /// The set in a folder. Its name need not be the folder's if there is only one `NAME_0000.dat`.
    fn in_folder(folder: &Path) -> Result<Self> {
        let expected = Self(folder.join(folder.file_name().unwrap_or_default()).to_string_lossy().into_owned());
        if expected.member_file(0).exists() {
            return Ok(expected);
        }
        let entries = std::fs::read_dir(folder)
            .map_err(|error| Error::BadInput(format!("cannot read {}: {error}", folder.display())))?;
        let stem = |entry: std::fs::DirEntry| {
            Some(entry.path().to_string_lossy().trim_end_matches(".gz").strip_suffix(CENTRAL_MEMBER)?.to_owned())
        };
        match <[String; 1]>::try_from(entries.flatten().filter_map(stem).collect::<Vec<_>>()) {
            Ok([only]) => Ok(Self(only)),
            Err(_) => Err(Error::BadInput(format!("{} is missing", expected.member_file(0).display()))),
        }
    }

    /// The path of a member's grid, which may be gzipped.
    fn member_file(&self, member: u32) -> PathBuf {
        let [plain, packed] = ["", ".gz"].map(|end| PathBuf::from(format!("{}_{member:04}.dat{end}", self.0)));
        if !plain.exists() && packed.exists() { packed } else { plain }
    }

    /// The description of the set, which is empty if there is no `.info` file.
    fn info(&self) -> Result<Info> {
        let path = PathBuf::from(format!("{}.info", self.0));
        let text = if path.exists() { text::read_lossily(&path, text::CARD)? } else { String::new() };
        Info::default().with(&text).map_err(|why| Error::BadInput(why).at(path.display()))
    }

    fn member(&self, member: u32) -> Result<Grid> {
        let path = self.member_file(member);
        lhapdf::grid(&text::read_lossily(&path, text::TABLE)?, &self.info()?)
            .map_err(|why| Error::BadInput(why).at(path.display()))
    }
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
