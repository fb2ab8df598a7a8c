//! Joins the shards of one run, and sorts those of several slices by their cuts.

use std::path::{Path, PathBuf};

use super::state::State;
use crate::error::{Error, Result};
use crate::event_file::EventFile;
use crate::folder::{CHECKPOINT, Folder, STATE, SUMMARY, SUMS};
use crate::formats::summary::Summary;
use crate::slices::SliceResults;
use crate::warning::CountedWarning;

/// The most shards that a message lists.
const LISTED: usize = 20;

/// Finished shards of one run, in the order of their events.
pub(crate) struct Parts {
    /// The sums over all shards.
    merged: State,
    /// The index, the folder and the event files of each shard.
    files: Vec<(u64, PathBuf, Vec<crate::event_file::Progress>)>,
}

fn read(path: &Path) -> Result<State> {
    let why = match [CHECKPOINT, SUMMARY, STATE].map(|name| path.join(name).exists()) {
        [true, ..] => "is unfinished; finish it with `run … --resume`",
        [_, false, _] => "holds no finished run: it has no summary.json",
        [.., false] => "is no shard: it has no state.json, which `run` writes",
        _ => return State::read(&path.join(STATE)),
    };
    Err(Error::BadInput(format!("{} {why}", path.display())))
}

/// The results of each slice in these folders, with its shards joined; `None` if all are meant as shards of one run.
pub(crate) fn slices(paths: &[PathBuf], partial: bool) -> Result<Option<Vec<SliceResults>>> {
    if !paths.iter().any(|path| path.join(SUMS).exists()) {
        return Ok(None);
    }
    let mut slices = Vec::new();
    let mut runs = Vec::<(_, Vec<PathBuf>)>::new();
    for path in paths {
        // Hadronised and analysed events have no shards.
        if path.join(SUMMARY).exists() && !path.join(STATE).exists() {
            slices.push(SliceResults::read(path)?);
            continue;
        }
        let cuts = read(path)?.run_info.cuts;
        match runs.iter_mut().find(|run| run.0 == cuts) {
            Some((_, shards)) => shards.push(path.clone()),
            None => runs.push((cuts, vec![path.clone()])),
        }
    }
    if slices.is_empty() && runs.len() == 1 {
        return Ok(None);
    }
    for (_, shards) in runs {
        let run = Parts::read(&shards, partial)?.merged;
        slices.push(SliceResults::new(&shards[0], &run.run_info.card, run.summary(), run.histograms)?);
    }
    Ok(Some(slices))
}

impl Parts {
    /// Reads and checks the shards in at least one folder. `partial` allows shards to be missing.
    pub fn read(paths: &[PathBuf], partial: bool) -> Result<Self> {
        let mut merged = read(&paths[0])?;
        merged.note(merged.old_events());
        let mut owners: std::collections::BTreeMap<_, _> =
            merged.shards.indices.iter().map(|&index| (index, &paths[0])).collect();
        let mut files = vec![(merged.shards.indices[0], paths[0].clone(), merged.files.clone())];
        for path in &paths[1..] {
            let part = read(path)?;
            check_same_run(&merged, &part).map_err(|why| {
                Error::BadInput(format!("{} does not belong with {}: there {why}", path.display(), paths[0].display()))
            })?;
            for &index in &part.shards.indices {
                if let Some(other) = owners.insert(index, path) {
                    return Err(Error::BadInput(format!(
                        "shard {index} is given twice, in {} and in {}",
                        other.display(),
                        path.display()
                    )));
                }
            }
            merged.note(part.old_events());
            if part.integrals.samples != merged.integrals.samples {
                let why = "the shards had different warm-ups, as from different kinds of CPU; their events are valid all the same";
                merged.note([CountedWarning::once("other_warm_up", why)]);
            }
            merged.tally += part.tally;
            merged.histograms.add(&part.histograms, 1.0);
            merged.cost = merged.cost + part.cost;
            files.push((part.shards.indices[0], path.clone(), part.files));
        }
        files.sort_by_key(|part| part.0);
        let of = merged.shards.of;
        let count = merged.shards.of - owners.len() as u64;
        let listed: Vec<_> =
            (0..of).filter(|index| !owners.contains_key(index)).take(LISTED).map(|index| index.to_string()).collect();
        let missing = format!(
            "{count} of {of} shards are missing: {}{}",
            listed.join(", "),
            if count > LISTED as u64 { ", …" } else { "" }
        );
        if count > 0 && !partial {
            return Err(Error::BadInput(format!("{missing}; add them, or pass `--allow-missing`")));
        } else if count > 0 && !merged.identity.input.is_empty() {
            return Err(Error::BadInput(format!(
                "{missing}; a run on input files needs all, as each has its own part of the files"
            )));
        }
        merged.notes.retain(|note| note.name != "missing_shards");
        merged.notes.extend(CountedWarning::times(
            count,
            "missing_shards",
            missing + "; the results are normalised to the events there are",
        ));
        merged.shards.indices = owners.into_keys().collect();
        Ok(Self { merged, files })
    }

    /// Joins the event files, and writes all results.
    pub fn write(self, folder: &Folder) -> Result<Summary> {
        let mut files = Vec::new();
        for (n, &format) in self.merged.identity.write.iter().enumerate() {
            let mut file = EventFile::create(folder, format, &self.merged.run_info)?;
            self.files.iter().try_for_each(|(_, path, parts)| file.append_file(path, &parts[n]))?;
            files.push(file);
        }
        super::finish(self.merged, files, folder, false)
    }
}

fn check_same_run(first: &State, other: &State) -> std::result::Result<(), String> {
    let mut differences = other.identity.differences(&first.identity);
    let versions = [other, first].map(|state| &state.identity.version);
    differences.extend(
        (versions[0] != versions[1]).then(|| format!("the version of mops is {}, not {}", versions[0], versions[1])),
    );
    differences.extend(
        (other.shards.of != first.shards.of)
            .then(|| format!("the run has {} shards, not {}", other.shards.of, first.shards.of)),
    );
    differences.extend(
        (differences.is_empty() && !other.histograms.has_layout_of(&first.histograms))
            .then(|| "the histograms differ".to_owned()),
    );
    if differences.is_empty() { Ok(()) } else { Err(differences.join(", and ")) }
}
