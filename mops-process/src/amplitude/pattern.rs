//! The legs of an amplitude, and which of them can meet.

/// A set of legs, one bit each.
pub(crate) type Legs = usize;

/// All that an amplitude knows of flavour. The legs are the quarks, then the antiquarks, then the gluons.
#[derive(PartialEq)]
pub(crate) struct Pattern {
    pub gluons: usize,
    /// Whether quark `i` and antiquark `j` meet in a gluon.
    pub strong: Vec<Vec<bool>>,
    /// Whether they meet in the colourless system.
    pub weak: Vec<Vec<bool>>,
    pub anchor: Anchor,
}

/// How the colourless system couples to the partons.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Anchor {
    /// To a quark line.
    Vector,
    /// To `tr(F F)` of the gluon field.
    Scalar,
    /// There is none.
    Nothing,
}

impl Pattern {
    pub fn lines(&self) -> usize {
        self.strong.len()
    }

    /// Whether the quarks can be paired with the antiquarks, by one weak vertex for a vector; a scalar needs two gluon lines.
    pub fn has_diagram(&self) -> bool {
        self.pairs_up(0, 0, self.anchor == Anchor::Vector)
            && (self.anchor != Anchor::Scalar || self.lines() + self.gluons >= 2)
    }

    fn pairs_up(&self, quark: usize, taken: Legs, needs_weak: bool) -> bool {
        let with = |anti: usize| {
            let rest = |needs_weak| self.pairs_up(quark + 1, taken | 1 << anti, needs_weak);
            self.strong[quark][anti] && rest(needs_weak) || needs_weak && self.weak[quark][anti] && rest(false)
        };
        if quark == self.lines() { !needs_weak } else { (0..self.lines()).filter(|&anti| !has(taken, anti)).any(with) }
    }

    pub fn legs(&self) -> usize {
        2 * self.lines() + self.gluons
    }
}

pub(crate) fn has(set: Legs, leg: usize) -> bool {
    set >> leg & 1 == 1
}
