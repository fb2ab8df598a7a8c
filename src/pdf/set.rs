//! The files of an LHAPDF6 set, and the search for them.

use std::path::{Path, PathBuf};

use mops_core::model::pdf::{Grid, Members};

use super::EMBEDDED;
use crate::error::{Error, Result};
use crate::formats::lhapdf::{self, ErrorSet, Info};
use crate::formats::text;

/// The variable that lists the folders of sets, and the one that LHAPDF reads in its absence.
pub(super) const SEARCH_PATHS: [&str; 2] = ["LHAPDF_DATA_PATH", "LHAPATH"];

/// The most members that can get weights.
const MOST_MEMBERS: u16 = 2000;

fn search_path() -> Vec<PathBuf> {
    let list = SEARCH_PATHS.into_iter().filter_map(std::env::var_os).find(|list| !list.is_empty());
    list.iter().flat_map(std::env::split_paths).collect()
}

/// The files of a set, by what their paths have in common: `FOLDER/NAME`.
#[derive(Clone)]
pub(crate) struct Set(String);

impl Set {
    /// The set in the folder `name`, which is looked for here and then on the search path.
    pub(super) fn named(name: &str) -> Result<Self> {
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

    /// All sets on the search path.
    pub(super) fn installed() -> impl Iterator<Item = Self> {
        let roots = search_path().into_iter().filter_map(|root| std::fs::read_dir(root).ok());
        roots.flatten().flatten().filter_map(|entry| Self::in_folder(&entry.path()).ok())
    }

    /// The set and the member of a file whose name has the form `NAME_0012.dat`.
    pub(super) fn of_file(path: &Path) -> Option<(Self, u32)> {
        let path = path.to_string_lossy();
        let (stem, digits) = path.trim_end_matches(".gz").strip_suffix(".dat")?.rsplit_once('_')?;
        let member = digits.parse().ok().filter(|member| digits == format!("{member:04}"))?;
        Some((Self(stem.to_owned()), member))
    }

    /// The set in a folder. Its name need not be the folder's if there is only one `NAME_0000.dat`.
    fn in_folder(folder: &Path) -> Result<Self> {
        let expected = Self(folder.join(folder.file_name().unwrap_or_default()).to_string_lossy().into_owned());
        if expected.member_file(0).exists() {
            return Ok(expected);
        }
        let entries = std::fs::read_dir(folder)
            .map_err(|error| Error::BadInput(format!("cannot read {}: {error}", folder.display())))?;
        let central = entries.flatten().filter_map(|entry| Self::of_file(&entry.path())).filter(|found| found.1 == 0);
        match <[_; 1]>::try_from(central.collect::<Vec<_>>()) {
            Ok([(only, _)]) => Ok(only),
            Err(_) => Err(Error::BadInput(format!("{} is missing", expected.member_file(0).display()))),
        }
    }

    fn name(&self) -> String {
        Path::new(&self.0).file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The path of a member's grid, which may be gzipped.
    pub(super) fn member_file(&self, member: u32) -> PathBuf {
        let [plain, packed] = ["", ".gz"].map(|end| PathBuf::from(format!("{}_{member:04}.dat{end}", self.0)));
        if !plain.exists() && packed.exists() { packed } else { plain }
    }

    /// The description of the set, which is empty if there is no `.info` file.
    pub(super) fn info(&self) -> Result<Info> {
        let path = PathBuf::from(format!("{}.info", self.0));
        let text = if path.exists() { text::read_lossily(&path, text::CARD)? } else { String::new() };
        Info::default().with(&text).map_err(|why| Error::BadInput(why).at(path.display()))
    }

    /// Refuses the number of a member that the set does not have.
    pub(super) fn check_has(&self, member: u32) -> Result<()> {
        match self.info()?.members {
            Some(members) if member >= members.max(1) => Err(Error::BadInput(format!(
                "`{}` has no member {member}: its `NumMembers` is {members}, and they count from 0",
                self.name()
            ))),
            _ if self.member_file(member).exists() => Ok(()),
            _ => Err(Error::BadInput(format!("{} is missing", self.member_file(member).display()))),
        }
    }

    /// The set as event files and summaries describe it. If it does not state its number of members, its files do.
    pub fn error_set(&self) -> Result<ErrorSet> {
        let info =
            self.info()?.with(&text::read_lossily(&self.member_file(0), text::TABLE)?).map_err(Error::BadInput)?;
        let on_disk = || (0..=MOST_MEMBERS.into()).find(|&member| !self.member_file(member).exists());
        let members = info.members.or_else(on_disk).and_then(|members| u16::try_from(members).ok());
        let Some(members @ 2..=MOST_MEMBERS) = members else {
            return Err(Error::BadInput(format!("`{}` must have from 2 to {MOST_MEMBERS} members", self.name())));
        };
        (0..members).try_for_each(|member| self.check_has(member.into()))?;
        Ok(info.error_set(self.name(), members))
    }

    /// Reads all members, of which a run uses the one numbered `nominal`.
    pub fn members(&self, nominal: u32) -> Result<Members> {
        let count = self.error_set()?.members;
        let Some(nominal) = u16::try_from(nominal).ok().filter(|&nominal| nominal < count) else {
            return Err(Error::BadInput(format!("member {nominal} is not among the {count} of `{}`", self.name())));
        };
        let info = self.info()?;
        let mut members = Members::new(grid(&self.member_file(nominal.into()), &info)?, nominal.into(), count.into());
        for member in 0..count {
            let path = self.member_file(member.into());
            let inserted = members.insert(member.into(), &grid(&path, &info)?);
            inserted.map_err(|error| Error::BadInput(error.to_string()).at(path.display()))?;
        }
        Ok(members)
    }
}

/// The grid in the file of a member, whose set has this description.
pub(super) fn grid(path: &Path, of_set: &Info) -> Result<Grid> {
    lhapdf::grid(&text::read_lossily(path, text::TABLE)?, of_set).map_err(|why| Error::BadInput(why).at(path.display()))
}
