//! The sixteen branchings `I K → i j k` of a global antenna shower. j is always a new outgoing parton.

use super::{CrossedFlavour, GLUON};

/// An antenna, by the name that Vincia has for it. The first two letters are the parents I and K: a quark or antiquark,
/// a gluon, or either. The last two say whether they are in the final or the initial state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Antenna {
    /// Two outgoing quarks emit a gluon.
    QQEmitFF,
    /// The outgoing quark I and the outgoing gluon K emit a gluon.
    QGEmitFF,
    /// Two outgoing gluons emit a gluon.
    GGEmitFF,
    /// The outgoing gluon I splits into a quark pair, and the outgoing K recoils.
    GXSplitFF,
    /// The incoming quark I and the outgoing quark K emit a gluon.
    QQEmitIF,
    /// The incoming quark I and the outgoing gluon K emit a gluon.
    QGEmitIF,
    /// The incoming gluon I and the outgoing quark K emit a gluon.
    GQEmitIF,
    /// The incoming gluon I and the outgoing gluon K emit a gluon.
    GGEmitIF,
    /// The outgoing gluon K splits into a quark pair, and the incoming I recoils.
    XGSplitIF,
    /// The incoming quark I evolves backwards into a gluon, and the outgoing K recoils.
    QXConvIF,
    /// The incoming gluon I evolves backwards into a quark, and the outgoing K recoils.
    GXConvIF,
    /// Two incoming quarks emit a gluon.
    QQEmitII,
    /// The incoming gluon I and the incoming quark K emit a gluon.
    GQEmitII,
    /// Two incoming gluons emit a gluon.
    GGEmitII,
    /// The incoming quark I evolves backwards into a gluon, and the incoming K recoils.
    QXConvII,
    /// The incoming gluon I evolves backwards into a quark, and the incoming K recoils.
    GXConvII,
}

/// Whether the parents I and K are in the final or the initial state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum AntennaType {
    /// Both parents are outgoing.
    FF,
    /// I is incoming, and K is outgoing.
    IF,
    /// Both parents are incoming.
    II,
}

/// What a branching does to the flavours. The emission of a gluon is named by its parents I and K.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Two quarks emit a gluon.
    QuarkQuark,
    /// The quark I and the gluon K emit a gluon.
    QuarkGluon,
    /// The gluon I and the quark K emit a gluon.
    GluonQuark,
    /// Two gluons emit a gluon.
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

    /// The splitting of an outgoing gluon. The gluon is I, unless the recoiler is incoming: then the gluon is K.
    #[inline]
    #[must_use]
    pub fn splitting(recoiler_is_incoming: bool) -> Self {
        if recoiler_is_incoming { Self::XGSplitIF } else { Self::GXSplitFF }
    }

    /// The conversion of the incoming parton I, which is a gluon or a quark before the step backwards.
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

    /// Whether the parents are in the final or the initial state.
    #[inline]
    #[must_use]
    pub fn antenna_type(self) -> AntennaType {
        match self {
            Self::QQEmitFF | Self::QGEmitFF | Self::GGEmitFF | Self::GXSplitFF => AntennaType::FF,
            Self::QQEmitII | Self::GQEmitII | Self::GGEmitII | Self::QXConvII | Self::GXConvII => AntennaType::II,
            Self::QQEmitIF
            | Self::QGEmitIF
            | Self::GQEmitIF
            | Self::GGEmitIF
            | Self::XGSplitIF
            | Self::QXConvIF
            | Self::GXConvIF => AntennaType::IF,
        }
    }

    /// What the branching does to the flavours.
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
        let kind = match self.kind() {
            Kind::QuarkQuark => "qq",
            Kind::QuarkGluon => "qg",
            Kind::GluonQuark => "gq",
            Kind::GluonGluon => "gg",
            Kind::Splitting => "split",
            Kind::QuarkFromGluon => "q<g",
            Kind::GluonFromQuark => "g<q",
        };
        format!("{:?}-{kind}", self.antenna_type())
    }
}
