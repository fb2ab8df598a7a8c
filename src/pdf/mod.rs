//! Finds the PDF set that `pdf.set` names.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use mops_core::pdf::Grid;

use crate::error::{Error, Result};
use crate::formats::lines::Lines;
use crate::formats::{lhapdf, text};

/// The set that is built in. The README beside it has its credit.
pub(crate) const EMBEDDED: &str = "NNPDF23_lo_as_0130_qed";

/// Its number in the index of LHAPDF.
pub(crate) const EMBEDDED_INDEX: i32 = 247_000;

const SEARCH_PATH: &str = "LHAPDF_DATA_PATH";
const CENTRAL_MEMBER: &str = "_0000.dat";

/// Member 0 of the embedded set, of a folder, or of the set of that name on the search path.
pub(crate) fn load(set: &str) -> Result<Arc<Grid>> {
    static BUILT_IN: OnceLock<Arc<Grid>> = OnceLock::new();
    if let Some(grid) = BUILT_IN.get().filter(|_| set == EMBEDDED) {
        return Ok(Arc::clone(grid));
    }
    let grid = Arc::new(read(set)?);
    Ok(if set == EMBEDDED { Arc::clone(BUILT_IN.get_or_init(|| grid)) } else { grid })
}

fn read(set: &str) -> Result<Grid> {
    let load = || {
        if set == EMBEDDED {
            let text =
                text::whole(Lines::of_bytes(include_bytes!("NNPDF23_lo_as_0130_qed_0000.dat.gz"))?, text::TABLE)?;
            return lhapdf::grid(&text, &lhapdf::Info::default()).map_err(Error::BadInput);
        }
        let member = central_member(&folder(set)?)?;
        let info_file = PathBuf::from(
            member.to_string_lossy().rsplit_once(CENTRAL_MEMBER).map_or("", |(stem, _)| stem).to_owned() + ".info",
        );
        let in_file = |path: &Path, why| Error::BadInput(why).at(path.display());
        let info = if info_file.exists() { text::read(&info_file, text::CARD)? } else { String::new() };
        let info = lhapdf::Info::parse(&info).map_err(|why| in_file(&info_file, why))?;
        lhapdf::grid(&text::read(&member, text::TABLE)?, &info).map_err(|why| in_file(&member, why))
    };
    load().map_err(|error| error.at("`pdf.set`"))
}

fn folder(set: &str) -> Result<PathBuf> {
    let search_path = std::env::var_os(SEARCH_PATH).filter(|path| !path.is_empty());
    let searched = search_path.iter().flat_map(std::env::split_paths).map(|root| root.join(set));
    let places: Vec<PathBuf> = [PathBuf::from(set)].into_iter().chain(searched).collect();
    places.iter().find(|place| place.is_dir()).cloned().ok_or_else(|| {
        let places = places.iter().map(|place| place.display().to_string()).collect::<Vec<_>>().join(", ");
        let path = if search_path.is_some() { "by" } else { "nowhere else, as there is no" };
        Error::BadInput(format!(
            "no set `{set}`: looked for the folder {places} ({path} {SEARCH_PATH}); the built-in set is `{EMBEDDED}`"
        ))
    })
}

/// `NAME_0000.dat`, where the name need not be the folder's if there is only one.
fn central_member(folder: &Path) -> Result<PathBuf> {
    let expected = folder.join(format!("{}{CENTRAL_MEMBER}", folder.file_name().unwrap_or_default().display()));
    let entries = std::fs::read_dir(folder)
        .map_err(|error| Error::BadInput(format!("cannot read {}: {error}", folder.display())))?;
    let is_central = |path: &PathBuf| path.to_string_lossy().trim_end_matches(".gz").ends_with(CENTRAL_MEMBER);
    let members: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).filter(is_central).collect();
    match &members[..] {
        [only] => Ok(only.clone()),
        _ if members.contains(&expected) => Ok(expected),
        _ => Err(Error::BadInput(format!("{} is missing", expected.display()))),
    }
}

#[cfg(test)]
mod tests {
    use mops_core::pdf::Pdf;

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
