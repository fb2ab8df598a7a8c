//! How the input files combine.
//!
//! One file may hold several multiplicities and generations of leptons, so this is decided for each such group of events.
//! Files that have the same process in a group are averaged there, and all else adds. In an average each file counts by its
//! luminosity, which is its events over its cross section. To count it by its events in the group would favour the files in
//! which chance made the group large.

use std::collections::BTreeMap;

use super::census::{Census, Group};
use crate::combination::{self, Combination, Likeness};
use crate::error::{Error, Result};
use crate::formats::summary::CountedWarning;

/// A file that should have had fewer events of a group than this may lack it by chance: e⁻⁷ is 10⁻³.
const FEW_EVENTS: f64 = 7.0;

#[derive(Default)]
pub(super) struct Shares {
    /// The factor on the weights of each file's groups.
    factors: BTreeMap<(usize, Group), f64>,
    /// For each file, a number from 1 that it has in common with those that it is averaged with.
    pub processes: Vec<usize>,
    pub warnings: Vec<CountedWarning>,
}

impl Shares {
    pub fn new(censuses: &[Census], combination: Option<Combination>) -> Result<Self> {
        let mut shares = Self::default();
        // Each average, as its group and its files.
        let mut averages: Vec<(Group, Vec<usize>)> = Vec::new();
        for (file, census) in censuses.iter().enumerate() {
            if let Some(twin) = censuses[..file].iter().find(|other| other.fingerprint == census.fingerprint) {
                let [a, b] = [census, twin].map(|census| census.path.display());
                return Err(Error::BadInput(format!("`--input`: {a} has the same events as {b}; give them once")));
            }
            let mut partner = (combination == Some(Combination::Average) && file > 0).then_some(0);
            for &group in census.groups.keys() {
                let found = if combination.is_some() { None } else { shares.find(censuses, file, group, &averages)? };
                if let Some(place) = found {
                    partner.get_or_insert(averages[place].1[0]);
                    averages[place].1.push(file);
                } else {
                    averages.push((group, vec![file]));
                }
            }
            let new_process = shares.processes.iter().max().unwrap_or(&0) + 1;
            shares.processes.push(partner.map_or(new_process, |partner| shares.processes[partner]));
        }
        let all_events: u64 = censuses.iter().map(|census| census.events).sum();
        for (group, files) in averages {
            let luminosity = shares.luminosity(censuses, group, &files);
            for file in files {
                let factor = match combination {
                    Some(Combination::Add) => 1.0,
                    Some(Combination::Average) => censuses[file].events as f64 / all_events as f64,
                    None => censuses[file].luminosity() / luminosity,
                };
                shares.factors.insert((file, group), factor);
            }
        }
        Ok(shares)
    }

    pub fn of(&self, file: usize, group: Group) -> f64 {
        self.factors.get(&(file, group)).copied().unwrap_or(0.0)
    }

    /// The place of the average that has the process of a file's events in this group.
    fn find(
        &mut self,
        censuses: &[Census],
        file: usize,
        group: Group,
        averages: &[(Group, Vec<usize>)],
    ) -> Result<Option<usize>> {
        let (census, sums) = (&censuses[file], &censuses[file].groups[&group]);
        let mut doubt = None;
        for (place, (_, files)) in averages.iter().enumerate().filter(|(_, average)| average.0 == group) {
            let other = &censuses[files[0]];
            let mut content = other.groups[&group].content.clone();
            files[1..].iter().for_each(|&more| content.include(&censuses[more].groups[&group].content));
            let (ours, theirs) = (census.sigma(sums.theirs), other.sigma(other.groups[&group].theirs));
            let agree = combination::agree(ours, theirs);
            match sums.content.compare(&content, agree) {
                Likeness::Different => {}
                Likeness::ProbablyDifferent => doubt = Some(combination::too_few_events(&census.path, &other.path)),
                Likeness::Same if agree => return Ok(Some(place)),
                Likeness::Same => {
                    return Err(Error::BadInput(format!(
                        "`--input`: {} and {} have the same process with {} extra partons, at {:.4e} and {:.4e} pb; to be \
                         averaged they must have the same cuts and settings, and if they are slices, pass `--combine add`",
                        census.path.display(),
                        other.path.display(),
                        group.0,
                        ours.value,
                        theirs.value
                    )));
                }
            }
        }
        self.warnings.extend(doubt);
        Ok(None)
    }

    /// The luminosity of the files of an average, and of the other samples of their process that lack the group by chance.
    fn luminosity(&self, censuses: &[Census], group: Group, files: &[usize]) -> f64 {
        let own: f64 = files.iter().map(|&file| censuses[file].luminosity()).sum();
        let events: u64 = files.iter().map(|&file| censuses[file].groups[&group].theirs.count).sum();
        let lacks_it_by_chance = |&(file, census): &(usize, &Census)| {
            self.processes[file] == self.processes[files[0]]
                && !census.groups.contains_key(&group)
                && combination::agree(census.normaliser.sigma(), censuses[files[0]].normaliser.sigma())
                && events as f64 * census.luminosity() / own < FEW_EVENTS
        };
        own + censuses.iter().enumerate().filter(lacks_it_by_chance).map(|(_, census)| census.luminosity()).sum::<f64>()
    }
}
