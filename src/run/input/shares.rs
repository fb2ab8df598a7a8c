//! How the input files combine. That is decided for each multiplicity and generation of leptons, since one file may hold
//! several: files that have the same process there are averaged, each by its events, and all else adds.

use std::collections::BTreeMap;

use super::census::{Census, Group};
use crate::combination::{self, Combination};
use crate::error::{Error, Result};

pub(super) struct Shares {
    /// The factor on the weights of each file's groups.
    factors: BTreeMap<(usize, Group), f64>,
    /// For each file, a number from 1 that it has in common with those that it is averaged with.
    pub processes: Vec<usize>,
}

impl Shares {
    pub fn new(censuses: &[Census], combination: Option<Combination>) -> Result<Self> {
        // For each group of each file: the first file that has its process in that group.
        let (mut firsts, mut processes) = (BTreeMap::new(), Vec::new());
        for (n, census) in censuses.iter().enumerate() {
            if let Some(twin) = censuses[..n].iter().find(|other| other.fingerprint == census.fingerprint) {
                let [a, b] = [census, twin].map(|census| census.path.display());
                return Err(Error::BadInput(format!("`--input`: {a} has the same events as {b}; give them once")));
            }
            let mut earliest = if combination == Some(Combination::Average) { 0 } else { n };
            for &group in census.groups.keys() {
                let first = if combination.is_some() { n } else { first_of_process(&censuses[..=n], group)? };
                let first = firsts.get(&(first, group)).copied().unwrap_or(n);
                firsts.insert((n, group), first);
                earliest = earliest.min(first);
            }
            let next = processes.iter().max().unwrap_or(&0) + 1;
            processes.push(processes.get(earliest).copied().unwrap_or(next));
        }
        let events = |&(file, group): &(usize, Group)| censuses[file].groups[&group].theirs.count as f64;
        let mut totals = BTreeMap::new();
        for (key, &first) in &firsts {
            *totals.entry((first, key.1)).or_insert(0.0) += events(key);
        }
        let all_events: u64 = censuses.iter().map(|census| census.events).sum();
        let factor = |key: &(usize, Group), first| match combination {
            Some(Combination::Average) => censuses[key.0].events as f64 / all_events as f64,
            _ => events(key) / totals[&(first, key.1)],
        };
        Ok(Self { factors: firsts.iter().map(|(key, &first)| (*key, factor(key, first))).collect(), processes })
    }

    pub fn of(&self, file: usize, group: Group) -> f64 {
        self.factors.get(&(file, group)).copied().unwrap_or(0.0)
    }
}

/// The place of the first file whose events in this group are of the same process as those of the last file.
fn first_of_process(censuses: &[Census], group: Group) -> Result<usize> {
    let last = censuses.len() - 1;
    let (census, sums) = (&censuses[last], &censuses[last].groups[&group]);
    for (n, other) in censuses[..last].iter().enumerate() {
        let Some(its_sums) = other.groups.get(&group) else { continue };
        let (ours, theirs) = (census.sigma(sums.theirs), other.sigma(its_sums.theirs));
        let agree = combination::agree(ours, theirs);
        if sums.content.is_other_process(&its_sums.content, agree) {
            continue;
        }
        if agree {
            return Ok(n);
        }
        return Err(Error::BadInput(format!(
            "`--input`: {} and {} have the same process with {} extra partons, at {:.4e} and {:.4e} pb; to be averaged they \
             must have the same cuts and settings, and if they are slices, pass `--combine add`",
            census.path.display(),
            other.path.display(),
            group.0,
            ours.value,
            theirs.value
        )));
    }
    Ok(last)
}
