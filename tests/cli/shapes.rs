//! Compares the normalised histograms of independent runs.

use crate::support::{Sandbox, number};

/// With fewer effective entries, a bin that happens to lack its large weights is too low and has too small an error.
const ENTRIES: f64 = 100.0;

/// Neighbouring bins of one histogram, in two runs.
#[derive(Default)]
struct Group {
    /// The upper edge.
    end: f64,
    sums: [f64; 2],
    squares: [f64; 2],
}

impl Group {
    fn add(&mut self, other: &Self) {
        self.end = other.end;
        for run in 0..2 {
            self.sums[run] += other.sums[run];
            self.squares[run] += other.squares[run];
        }
    }

    fn is_full(&self) -> bool {
        (0..2).all(|run| self.sums[run].powi(2) > ENTRIES * self.squares[run])
    }

    fn pull(&self, sigmas: [f64; 2]) -> f64 {
        let [a, b] = [0, 1].map(|run| (self.sums[run] / sigmas[run], self.squares[run].sqrt() / sigmas[run]));
        (a.0 - b.0) / a.1.hypot(b.1)
    }
}

/// Joins bins until both runs have enough entries. What is left at the end joins the last group. A histogram that
/// never gets enough has no groups.
fn grouped(first: &[[f64; 4]], second: &[[f64; 4]]) -> Vec<Group> {
    let mut groups = Vec::new();
    let mut open = Group::default();
    for (a, b) in first.iter().zip(second) {
        open.add(&Group { end: a[1], sums: [a[2], b[2]], squares: [a[3], b[3]] });
        if open.is_full() {
            groups.push(std::mem::take(&mut open));
        }
    }
    if let (Some(last), Some(&[_, end, ..])) = (groups.last_mut(), first.last()) {
        last.add(&Group { end, ..open });
    }
    groups
}

impl Sandbox {
    /// Asserts that χ² is within four of its standard deviations, and no group of bins beyond 4.5 of its own.
    #[track_caller]
    pub fn assert_same_shapes(&self, first: &str, second: &str) {
        self.assert_same_shapes_of(first, "", second, "");
    }

    /// Asserts equal shapes for the histograms with `part` in their names, and a weight of the first run, given as
    /// `[name]`.
    #[track_caller]
    pub fn assert_same_shapes_of(&self, first: &str, weight: &str, second: &str, part: &str) {
        let sigmas = [(first, weight), (second, "")].map(|(run, weight)| number(&self.mean(run, weight)["sigma_pb"]));
        let own = self.histograms(first);
        let mut pulls = Vec::new();
        for (name, bins) in self.histograms(second).iter().filter(|(name, _)| name.contains(part)) {
            let groups = grouped(&own[&format!("{name}{weight}")], bins);
            pulls.extend(groups.iter().map(|group| (group.pull(sigmas), format!("{name} up to {:.2}", group.end))));
        }
        let chi2 = pulls.iter().map(|(pull, _)| pull * pull).sum::<f64>();
        let count = pulls.len() as f64;
        let (worst, place) = pulls.iter().max_by(|a, b| a.0.abs().total_cmp(&b.0.abs())).unwrap();
        println!("{first}{weight} against {second}: χ² = {chi2:.0} for {count}, largest pull {worst:.1} in {place}");
        assert!(count > 50.0 && chi2 < count + 4.0 * (2.0 * count).sqrt() && worst.abs() < 4.5);
    }
}
