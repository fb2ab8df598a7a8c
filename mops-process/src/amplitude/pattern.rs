//! The legs of an amplitude, and which of them can meet.

/// A set of legs, one bit each.
pub(super) type Legs = usize;

/// Whether a set holds a leg.
pub(super) fn has(set: Legs, leg: usize) -> bool {
    set >> leg & 1 == 1
}

/// All that an amplitude knows of flavour. The legs are the quarks, then the antiquarks, then the gluons.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct FlavourPattern {
    /// The number of gluons.
    pub gluons: usize,
    /// Whether quark `i` and antiquark `j` can meet in a gluon.
    pub strong: Vec<Vec<bool>>,
    /// Whether quark `i` and antiquark `j` can meet in the colourless system.
    pub weak: Vec<Vec<bool>>,
    /// How the colourless system couples to the partons. Pure QCD has no such system.
    pub vertex: Option<ColourlessVertex>,
}

/// The vertex between the colourless system and the partons.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ColourlessVertex {
    /// A vector boson couples to a quark line.
    VectorQuark,
    /// The Higgs boson couples to `tr(F F)` of the gluon field, as it does for an infinite top mass.
    HiggsGluon,
}

impl FlavourPattern {
    /// The number of quark lines.
    pub(super) fn lines(&self) -> usize {
        self.strong.len()
    }

    /// The number of legs.
    pub(super) fn legs(&self) -> usize {
        2 * self.lines() + self.gluons
    }

    /// The set of all legs.
    pub(super) fn all_legs(&self) -> Legs {
        (1 << self.legs()) - 1
    }

    /// Whether there is a tree diagram. The quarks must pair up with the antiquarks, and one pair must meet the vector
    /// boson if there is one. The Higgs boson needs two gluons, each of which may end in a quark line.
    pub fn has_diagram(&self) -> bool {
        self.pairs_up(0, 0, self.vertex == Some(ColourlessVertex::VectorQuark))
            && (self.vertex != Some(ColourlessVertex::HiggsGluon) || self.lines() + self.gluons >= 2)
    }

    /// Whether the quarks from `quark` on can pair up with the antiquarks that are not `taken`, with one weak vertex if
    /// that is still needed and otherwise with none.
    fn pairs_up(&self, quark: usize, taken: Legs, needs_weak: bool) -> bool {
        if quark == self.lines() {
            return !needs_weak;
        }
        (0..self.lines()).filter(|&antiquark| !has(taken, antiquark)).any(|antiquark| {
            let rest = |needs_weak| self.pairs_up(quark + 1, taken | 1 << antiquark, needs_weak);
            self.strong[quark][antiquark] && rest(needs_weak)
                || needs_weak && self.weak[quark][antiquark] && rest(false)
        })
    }
}
