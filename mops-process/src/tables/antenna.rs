//! The sixteen branchings `I K → i j k` of a global antenna shower. j is always a new outgoing parton.

use super::{CrossedFlavour, GLUON};

/// An antenna, by the name that Vincia has for it. The first two letters are the parents I and K: a quark or antiquark,
/// a gluon, or either. The last two say whether they are in the final or the initial state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Antenna {
    QQEmitFF,
    QGEmitFF,
    GGEmitFF,
    GXSplitFF,
    QQEmitIF,
    QGEmitIF,
    GQEmitIF,
    GGEmitIF,
    XGSplitIF,
    QXConvIF,
    GXConvIF,
    QQEmitII,
    GQEmitII,
    GGEmitII,
    QXConvII,
    GXConvII,
}

/// Whether the parents I and K are in the final or the initial state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum AntennaType {
    FF,
    IF,
    II,
}

/// What a branching does to the flavours. The emission of a gluon is named by its parents I and K.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    QuarkQuark,
    QuarkGluon,
    GluonQuark,
    GluonGluon,
    /// An outgoing gluon, I if both parents are outgoing, becomes a quark pair. j stays colour-connected to the recoiler.
    Splitting,
    /// A conversion in backward evolution: the incoming quark I comes from a gluon.
    QuarkFromGluon,
    /// A conversion in backward evolution: the incoming gluon I comes from a quark.
    GluonFromQuark,
}

impl Kind {
    /// Whether j is a gluon.
    #[inline]
    #[must_use]
    pub fn is_emission(self) -> bool {
        matches!(self, Self::QuarkQuark | Self::QuarkGluon | Self::GluonQuark | Self::GluonGluon)
    }
}

impl Antenna {
    /// The gluon emission between two partons, and whether the second of them is the parent I.
    ///
    /// I is an incoming parton if there is one. Between two outgoing partons a lone quark is I, and between two incoming
    /// ones a lone gluon is.
    #[inline]
    #[must_use]
    pub fn emission(partons: [CrossedFlavour; 2]) -> (Self, bool) {
        let rank = |(id, incoming): CrossedFlavour| (incoming, (id == GLUON) == incoming);
        let is_swapped = rank(partons[1]) > rank(partons[0]);
        let [i, k] = if is_swapped { [partons[1], partons[0]] } else { partons };
        let antenna = match ([i.1, k.1], [i.0 == GLUON, k.0 == GLUON]) {
            ([false, _], [false, false]) => Self::QQEmitFF,
            ([false, _], [true, true]) => Self::GGEmitFF,
            ([false, _], _) => Self::QGEmitFF,
            ([true, false], [false, false]) => Self::QQEmitIF,
            ([true, false], [false, true]) => Self::QGEmitIF,
            ([true, false], [true, false]) => Self::GQEmitIF,
            ([true, false], [true, true]) => Self::GGEmitIF,
            ([true, true], [false, false]) => Self::QQEmitII,
            ([true, true], [true, true]) => Self::GGEmitII,
            ([true, true], _) => Self::GQEmitII,
        };
        (antenna, is_swapped)
    }

    /// The splitting of an outgoing gluon. With an incoming recoiler, that is I and the gluon is K.
    #[inline]
    #[must_use]
    pub fn splitting(recoiler_is_incoming: bool) -> Self {
        if recoiler_is_incoming { Self::XGSplitIF } else { Self::GXSplitFF }
    }

    /// The conversion of the incoming parton I.
    #[inline]
    #[must_use]
    pub fn conversion(is_gluon: bool, recoiler_is_incoming: bool) -> Self {
        match (is_gluon, recoiler_is_incoming) {
            (false, false) => Self::QXConvIF,
            (true, false) => Self::GXConvIF,
            (false, true) => Self::QXConvII,
            (true, true) => Self::GXConvII,
        }
    }

    #[inline]
    #[must_use]
    pub fn antenna_type(self) -> AntennaType {
        match self {
            Self::QQEmitFF | Self::QGEmitFF | Self::GGEmitFF | Self::GXSplitFF => AntennaType::FF,
            Self::QQEmitII | Self::GQEmitII | Self::GGEmitII | Self::QXConvII | Self::GXConvII => AntennaType::II,
            _ => AntennaType::IF,
        }
    }

    #[inline]
    #[must_use]
    pub fn kind(self) -> Kind {
        match self {
            Self::QQEmitFF | Self::QQEmitIF | Self::QQEmitII => Kind::QuarkQuark,
            Self::QGEmitFF | Self::QGEmitIF => Kind::QuarkGluon,
            Self::GQEmitIF | Self::GQEmitII => Kind::GluonQuark,
            Self::GGEmitFF | Self::GGEmitIF | Self::GGEmitII => Kind::GluonGluon,
            Self::GXSplitFF | Self::XGSplitIF => Kind::Splitting,
            Self::QXConvIF | Self::QXConvII => Kind::QuarkFromGluon,
            Self::GXConvIF | Self::GXConvII => Kind::GluonFromQuark,
        }
    }

    /// The parent that changes its flavour, if one does: 0 for I, and 1 for K.
    #[inline]
    #[must_use]
    pub fn changing(self) -> usize {
        usize::from(self == Self::XGSplitIF)
    }

    /// The short name that `mops explain` prints, such as `FF-qg`.
    #[must_use]
    pub fn name(self) -> String {
        format!("{:?}-{}", self.antenna_type(), ["qq", "qg", "gq", "gg", "split", "q<g", "g<q"][self.kind() as usize])
    }
}
