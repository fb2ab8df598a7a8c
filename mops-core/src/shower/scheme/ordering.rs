//! Strong ordering, and the smooth ordering of appendix A of arXiv:1706.06218.

/// The scales at which a state can branch.
#[derive(Clone, Copy)]
pub(crate) struct Ordering {
    /// No branching lies above this scale.
    pub top: f64,
    /// `None` for strong ordering.
    pub smooth: Option<Smooth>,
}

/// Smooth ordering: some antennae have no upper limit, and the factor `t̂/(t̂ + t)` instead.
#[derive(Clone, Copy)]
pub(crate) struct Smooth {
    /// `t̂`, where the other antennae start.
    pub reference: f64,
    /// A bit for the position of each parton whose antennae have no limit.
    pub unordered: u8,
    /// PDFs are taken no higher than this scale.
    pub t_densities: f64,
}

impl From<f64> for Ordering {
    fn from(top: f64) -> Self {
        Self { top, smooth: None }
    }
}

impl Smooth {
    /// What the kernel of the antenna between two positions is multiplied by at the scale `t`.
    #[inline]
    pub fn suppression(self, ends: [usize; 2], t: f64) -> f64 {
        let is_unordered = ends.iter().any(|&end| self.unordered >> end & 1 == 1);
        if is_unordered { self.reference / (self.reference + t) } else { f64::from(t < self.reference) }
    }
}
