//! An amplitude plan: the currents that are needed, in order, and how they add up to each colour flow.

use crate::channels::intern;
use crate::colour::{self, Links, N};
use crate::currents::{LANE_GLUONS, Node, Recursion, Root};
use crate::pattern::{self, Legs, Pattern};
use crate::schedule::Schedule;

pub(crate) struct Plan {
    pub lines: usize,
    /// Those that its gluons' polarisations fill.
    pub lanes: usize,
    /// Momenta beyond the legs' own, each the sum of two earlier ones.
    pub sums: Vec<[usize; 2]>,
    /// Nodes whose operands are slots, counted apart for spinors, vectors and field strengths, and whose legs are momentum indices.
    pub steps: Vec<Node>,
    pub slots: [usize; 3],
    /// The slots of the first steps, which are the same in both halves of the lanes.
    pub shared: [usize; 3],
    /// The terms of each helicity and flow.
    pub helicities: Vec<Vec<Vec<Term>>>,
    pub flows: Vec<Links>,
    /// For the first so many flows, which stand for their mirror images too where those are rings.
    pub basis: usize,
    /// The lower triangle by rows, with the entries off the diagonal doubled.
    pub colour: Vec<f64>,
    /// That of the first flow alone, whose one colour factor is so large that it gives an upper limit.
    pub limit: Option<Box<Self>>,
}

/// One complete current's part in one colour flow.
pub(crate) struct Term {
    pub slot: usize,
    pub quark: usize,
    pub right_handed: bool,
    pub leading: bool,
    /// The sign of the quark pairing, times −1/N for each U(1) gluon.
    pub factor: f64,
}

impl Plan {
    pub fn derive(pattern: &Pattern) -> Self {
        // Parity gives the helicities with a right-handed first quark, and the lanes those of the first gluons.
        let implied = 1 | ((1 << LANE_GLUONS) - 1) << (2 * pattern.lines());
        let mut recursion = Recursion::new(pattern);
        let spins = (0..1 << pattern.legs()).filter(|spins| spins & implied == 0);
        let mut roots: Vec<_> =
            spins.map(|spins| (spins, recursion.roots(spins))).filter(|(_, roots)| !roots.is_empty()).collect();

        let mut plan = Self::of_roots(pattern, &recursion.nodes, &roots);
        // On one quark line each flow is the first with its gluons relabelled. With fewer gluons it saves little.
        if plan.lines == 1 && pattern.gluons >= 3 {
            for (_, roots) in &mut roots {
                roots.retain(|root| root.closed.links == plan.flows[0]);
            }
            let colour = vec![plan.largest_row()];
            plan.limit = Some(Box::new(Self { colour, ..Self::of_roots(pattern, &recursion.nodes, &roots) }));
        }
        plan
    }

    fn of_roots(pattern: &Pattern, nodes: &[Node], roots: &[(Legs, Vec<Root>)]) -> Self {
        let lines = pattern.lines();
        let mut schedule = Schedule::new(nodes, pattern.legs());
        let tops = roots.iter().flat_map(|(_, roots)| roots).map(|root| root.node);
        schedule.start_without(2 * lines + LANE_GLUONS - 1, tops);
        let shared = schedule.used;
        let mut flows = Vec::new();
        let mut all: Vec<&Links> = roots.iter().flat_map(|(_, roots)| roots).map(|root| &root.closed.links).collect();
        let is_mirrored = |links: &Links| lines == 0 && colour::reversed(links) < *links;
        all.sort_by_cached_key(|links| is_mirrored(links));
        for links in all {
            intern(&mut flows, links.clone());
        }
        let basis = flows.iter().filter(|links| !is_mirrored(links)).count();
        let mut term = |spins, root: &Root| Term {
            slot: schedule.slot(root.node),
            quark: root.quark,
            right_handed: pattern::has(spins, root.quark),
            leading: root.closed.abelian == 0,
            factor: parity(&root.closed.lines.values().copied().collect::<Vec<_>>())
                * (-1.0 / N).powi(root.closed.abelian),
        };
        let helicity = |(spins, roots): &(Legs, Vec<Root>)| {
            let of_flow = |links: &Links| {
                roots.iter().filter(|root| root.closed.links == *links).map(|root| term(*spins, root)).collect()
            };
            flows.iter().map(of_flow).collect()
        };
        let helicities = roots.iter().map(helicity).collect();
        let colour =
            colour_matrix(&flows[..basis], basis < flows.len(), &(2 * lines..pattern.legs()).collect::<Vec<_>>());
        Self {
            lines,
            lanes: 1 << pattern.gluons.min(LANE_GLUONS),
            sums: schedule.sums,
            steps: schedule.steps,
            slots: schedule.used,
            shared,
            helicities,
            flows,
            basis,
            colour,
            limit: None,
        }
    }

    /// The largest sum of the sizes in a row of the colour matrix, which no eigenvalue exceeds.
    fn largest_row(&self) -> f64 {
        let size = |i: usize, j: usize| self.colour[i * (i + 1) / 2 + j].abs() / if i == j { 1.0 } else { 2.0 };
        let row = |i: usize| (0..self.basis).map(|j| size(i.max(j), i.min(j))).sum();
        (0..self.basis).map(row).fold(0.0, f64::max)
    }

    /// Whether the flow has a leading-colour amplitude.
    pub fn is_leading(&self, flow: usize) -> bool {
        self.helicities.iter().flat_map(|flows| &flows[flow]).any(|term| term.leading)
    }
}

fn parity(permutation: &[usize]) -> f64 {
    let inversions = |(n, a): (usize, &usize)| permutation[..n].iter().filter(|&b| b > a).count();
    if permutation.iter().enumerate().map(inversions).sum::<usize>() % 2 == 0 { 1.0 } else { -1.0 }
}

fn colour_matrix(flows: &[Links], with_mirrors: bool, gluons: &[usize]) -> Vec<f64> {
    let sign = if gluons.len().is_multiple_of(2) { 1.0 } else { -1.0 };
    let entry = |i: usize, j: usize| {
        let with = |other: &Links| colour::product(&flows[i], other, gluons);
        let sum = if with_mirrors {
            2.0 * (with(&flows[j]) + sign * with(&colour::reversed(&flows[j])))
        } else {
            with(&flows[j])
        };
        if i == j { sum } else { 2.0 * sum }
    };
    (0..flows.len()).flat_map(|i| (0..=i).map(move |j| entry(i, j))).collect()
}
