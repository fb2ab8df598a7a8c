//! How the input files combine.
//!
//! One file may hold several multiplicities and generations of leptons, so this is decided for each such group of
//! events. Files that have the same process in a group are averaged there, and all else adds. In an average each file
//! counts by its luminosity, which is its events over its cross section. To count it by its events in the group would
//! favour the files in which chance made the group large.

use std::collections::BTreeMap;

use super::scan::{FileScan, Group};
use crate::combination::{self, Combination, ProcessMatch};
use crate::error::{Error, Result};
use crate::warning::CountedWarning;

/// A file that should have had fewer events of a group than this may lack it by chance: e⁻⁷ is 10⁻³.
const FEW_EVENTS: f64 = 7.0;

/// The factors on the weights with which the files add up to one prediction.
#[derive(Default)]
pub(super) struct FileFactors {
    /// The factor on the weights of each file's groups.
    factors: BTreeMap<(usize, Group), f64>,
    /// For each file, a number from 1 that it has in common with those that it is averaged with.
    pub processes: Vec<usize>,
    pub warnings: Vec<CountedWarning>,
}

impl FileFactors {
    pub fn new(scans: &[FileScan], combination: Option<Combination>) -> Result<Self> {
        let mut factors = Self::default();
        // Each average, as its group and its files.
        let mut averages: Vec<(Group, Vec<usize>)> = Vec::new();
        for (file, scan) in scans.iter().enumerate() {
            if let Some(twin) = scans[..file].iter().find(|other| other.fingerprint == scan.fingerprint) {
                let [a, b] = [scan, twin].map(|scan| scan.path.display());
                return Err(Error::BadInput(format!("`--input`: {a} has the same events as {b}; give them once")));
            }
            let mut partner = (combination == Some(Combination::Average) && file > 0).then_some(0);
            for &group in scan.groups.keys() {
                let found = if combination.is_some() { None } else { factors.find(scans, file, group, &averages)? };
                if let Some(index) = found {
                    partner.get_or_insert(averages[index].1[0]);
                    averages[index].1.push(file);
                } else {
                    averages.push((group, vec![file]));
                }
            }
            let new_process = factors.processes.iter().max().unwrap_or(&0) + 1;
            factors.processes.push(partner.map_or(new_process, |partner| factors.processes[partner]));
        }
        let all_events: u64 = scans.iter().map(|scan| scan.events).sum();
        for (group, files) in averages {
            let luminosity = factors.luminosity(scans, group, &files);
            for file in files {
                let factor = match combination {
                    Some(Combination::Add) => 1.0,
                    Some(Combination::Average) => scans[file].events as f64 / all_events as f64,
                    None => scans[file].luminosity() / luminosity,
                };
                factors.factors.insert((file, group), factor);
            }
        }
        Ok(factors)
    }

    /// The factor on the weights of one group of a file's events.
    pub fn of(&self, file: usize, group: Group) -> f64 {
        self.factors.get(&(file, group)).copied().unwrap_or(0.0)
    }

    /// The index of the average that has the process of a file's events in this group.
    fn find(
        &mut self,
        scans: &[FileScan],
        file: usize,
        group: Group,
        averages: &[(Group, Vec<usize>)],
    ) -> Result<Option<usize>> {
        let scan = &scans[file];
        let sums = &scans[file].groups[&group];
        let mut warning = None;
        for (index, (_, files)) in averages.iter().enumerate().filter(|(_, average)| average.0 == group) {
            let other = &scans[files[0]];
            let mut content = other.groups[&group].content.clone();
            files[1..].iter().for_each(|&more| content.include(&scans[more].groups[&group].content));
            let (ours, theirs) = (scan.sigma(sums.theirs), other.sigma(other.groups[&group].theirs));
            let agree = combination::agree(ours, theirs);
            match sums.content.compare(&content, agree) {
                ProcessMatch::Different => {}
                ProcessMatch::ProbablyDifferent => warning = Some(combination::too_few_events(&scan.path, &other.path)),
                ProcessMatch::Same if agree => return Ok(Some(index)),
                ProcessMatch::Same => {
                    return Err(Error::BadInput(format!(
                        "`--input`: {} and {} have the same process with {} extra partons, at {:.4e} and {:.4e} pb; to be \
                         averaged they must have the same cuts and settings, and if they are slices, pass `--combine add`",
                        scan.path.display(),
                        other.path.display(),
                        group.0,
                        ours.value,
                        theirs.value
                    )));
                }
            }
        }
        self.warnings.extend(warning);
        Ok(None)
    }

    /// The luminosity of the files of an average, and of the other samples of their process that lack the group by
    /// chance.
    fn luminosity(&self, scans: &[FileScan], group: Group, files: &[usize]) -> f64 {
        let own: f64 = files.iter().map(|&file| scans[file].luminosity()).sum();
        let events: u64 = files.iter().map(|&file| scans[file].groups[&group].theirs.count).sum();
        let lacks_it_by_chance = |&(file, scan): &(usize, &FileScan)| {
            self.processes[file] == self.processes[files[0]]
                && !scan.groups.contains_key(&group)
                && combination::agree(scan.normaliser.sigma(), scans[files[0]].normaliser.sigma())
                && events as f64 * scan.luminosity() / own < FEW_EVENTS
        };
        own + scans.iter().enumerate().filter(lacks_it_by_chance).map(|(_, scan)| scan.luminosity()).sum::<f64>()
    }
}
