//! Which quarks are light, and which of them a W joins.

use super::{FLAVOURS, Id, QUARKS};

/// The up-type and the down-type quark of each element of the quark mixing matrix that has no top.
pub const QUARK_PAIRS: [[Id; 2]; 6] = [[2, 1], [2, 3], [2, 5], [4, 1], [4, 3], [4, 5]];

/// The part of the model on which the channels of a process depend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flavours {
    /// The number of quarks in the beams, in `j` and `q`, and in the shower: 4 or 5.
    pub light: usize,
    /// If quarks mix, whether a W joins each of the [`QUARK_PAIRS`].
    pub mixing: Option<[bool; 6]>,
}

impl Flavours {
    /// Five light quarks that do not mix.
    pub const FIVE: Self = Self { light: FLAVOURS, mixing: None };

    /// Four light quarks that do not mix.
    pub const FOUR: Self = Self { light: FLAVOURS - 1, mixing: None };

    /// The light antiquarks and quarks, by rising code.
    #[inline]
    #[must_use]
    pub fn quarks(self) -> &'static [Id] {
        &QUARKS[FLAVOURS - self.light..FLAVOURS + self.light]
    }

    /// Whether a quark or an antiquark is light.
    #[must_use]
    pub fn is_light(self, quark: Id) -> bool {
        usize::from(quark.unsigned_abs()) <= self.light
    }

    /// Whether two fermions that share a vertex in the table of all vertices do so with this mixing.
    pub(crate) fn joins(self, a: Id, b: Id) -> bool {
        let [a, b] = [a.abs(), b.abs()];
        let element = QUARK_PAIRS.iter().position(|&pair| pair == [a, b] || pair == [b, a]);
        element.is_none_or(|n| self.mixing.map_or(a.abs_diff(b) == 1 && a.max(b) % 2 == 0, |mixing| mixing[n]))
    }
}
