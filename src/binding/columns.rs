//! Events as flat arrays.

use mops_core::Event;

/// Consecutive events, with one array for each of their quantities.
#[derive(Default)]
pub struct Columns {
    /// For each event, the extra partons of its hard state.
    pub extra: Vec<i32>,
    /// For each named weight, its value in each event. The nominal one comes first.
    pub weights: Vec<Vec<f64>>,
    /// For each event, the number of its outgoing particles.
    pub counts: Vec<u32>,
    /// The PDG codes of the outgoing particles, event after event. In each, those without colour come first.
    pub id: Vec<i32>,
    /// E, px, py and pz of the outgoing particles, in GeV.
    pub momentum: [Vec<f64>; 4],
    /// The colour tags and the anticolour tags of the outgoing particles, or 0.
    pub tags: [Vec<u32>; 2],
    /// Twice the helicity of each outgoing particle, or 0 where that is summed over.
    pub helicity: Vec<i8>,
}

impl Columns {
    /// No events, with so many named weights.
    pub(super) fn new(weights: usize) -> Self {
        Self { weights: vec![Vec::new(); weights], ..Self::default() }
    }

    #[allow(clippy::cast_possible_truncation, clippy::cast_possible_wrap, reason = "a shower ends at 1000 partons")]
    pub(super) fn push(&mut self, event: &Event) {
        self.extra.push(event.extra as i32);
        for (column, &weight) in self.weights.iter_mut().zip([&event.weight].into_iter().chain(&event.variations)) {
            column.push(weight);
        }
        self.counts.push((event.colourless.len() + event.partons.len()) as u32);
        let outgoing = || event.colourless.iter().chain(&event.partons);
        self.id.extend(outgoing().map(|particle| particle.id));
        for (component, column) in self.momentum.iter_mut().enumerate() {
            column.extend(outgoing().map(|particle| particle.momentum[component]));
        }
        self.tags[0].extend(outgoing().map(|particle| particle.colour));
        self.tags[1].extend(outgoing().map(|particle| particle.anticolour));
        self.helicity.extend(outgoing().map(|particle| particle.helicity.unwrap_or(0)));
    }

    /// Puts `later` events after these. `None` if the system has no memory for them.
    pub(super) fn append(&mut self, later: &Self) -> Option<()> {
        let floats = self.weights.iter_mut().chain(&mut self.momentum);
        floats.zip(later.weights.iter().chain(&later.momentum)).try_for_each(|(column, more)| extend(column, more))?;
        self.tags.iter_mut().zip(&later.tags).try_for_each(|(column, more)| extend(column, more))?;
        extend(&mut self.extra, &later.extra)?;
        extend(&mut self.counts, &later.counts)?;
        extend(&mut self.id, &later.id)?;
        extend(&mut self.helicity, &later.helicity)
    }

    /// Makes room for the weights of so many events, so that a hopeless number fails at once. `None` if there is none.
    pub(super) fn reserve(&mut self, events: u64) -> Option<()> {
        let events = usize::try_from(events).ok()?;
        self.weights.iter_mut().try_for_each(|column| column.try_reserve_exact(events).ok())
    }
}

fn extend<T: Copy>(column: &mut Vec<T>, more: &[T]) -> Option<()> {
    column.try_reserve(more.len()).ok().map(|()| column.extend_from_slice(more))
}
