//! Everything that is repaired or left out on the way is counted here.

use std::ops::AddAssign;

/// Something that a run counts and reports at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// A hard state weighed more than the warm-up expected.
    Overweight,
    /// A MOPS factor or a ratio of parton densities exceeded the shower's overestimate.
    WeightedVeto,
    /// A weight was infinite or not a number.
    NotFinite,
    /// A shower reached the largest number of partons.
    PartonLimit,
    /// A parton density was negative.
    NegativeDensity,
    /// An incoming parton had no density left at the cut-off.
    VanishedDensity,
    /// A state was too close to a limit for `f32`, and was redone in `f64`.
    UnstableInSingle,
    /// A state was too close to a limit for `f64`, and was redone in double-double arithmetic.
    UnstableInDouble,
    /// With no ceiling, a MOPS factor was limited in a state that lies under the cut-off.
    UnresolvedFactor,
    /// A particle of an input event was put on its mass shell.
    RepairedMass,
    /// An input event's momenta were made to balance.
    RepairedMomentum,
    /// A pair of leptons was too light for their masses.
    MasslessLeptons,
    /// A member of the PDF set had a ratio of densities far above the nominal one, and its weight took a smaller one.
    LimitedPdfRatio,
    /// The spin correlations of an event's tops were not finite numbers, and the tops decayed without them.
    UncorrelatedDecays,
}

impl Warning {
    const ALL: [Self; 14] = [
        Self::Overweight,
        Self::WeightedVeto,
        Self::NotFinite,
        Self::PartonLimit,
        Self::NegativeDensity,
        Self::VanishedDensity,
        Self::UnstableInSingle,
        Self::UnstableInDouble,
        Self::UnresolvedFactor,
        Self::RepairedMass,
        Self::RepairedMomentum,
        Self::MasslessLeptons,
        Self::LimitedPdfRatio,
        Self::UncorrelatedDecays,
    ];

    /// A stable name, for files.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Overweight => "overweight",
            Self::WeightedVeto => "weighted_veto",
            Self::NotFinite => "not_finite",
            Self::PartonLimit => "parton_limit",
            Self::NegativeDensity => "negative_pdf",
            Self::VanishedDensity => "vanished_pdf",
            Self::UnstableInSingle => "unstable_f32",
            Self::UnstableInDouble => "unstable_f64",
            Self::UnresolvedFactor => "unresolved_factor",
            Self::LimitedPdfRatio => "limited_pdf_ratio",
            Self::UncorrelatedDecays => "uncorrelated_decays",
            Self::RepairedMass => "repaired_mass",
            Self::RepairedMomentum => "repaired_momentum",
            Self::MasslessLeptons => "massless_leptons",
        }
    }

    /// What happened, and what it means for the results.
    #[must_use]
    pub fn description(self) -> &'static str {
        match self {
            Self::Overweight => {
                "a hard state exceeded its unweighting bound, or passed the cuts against the odds; the event keeps the excess as a weight"
            }
            Self::WeightedVeto => {
                "a MOPS factor or a PDF ratio exceeded its overestimate; the event's weight makes up for it"
            }
            Self::NegativeDensity => "a parton density was negative, and was taken as zero",
            Self::VanishedDensity => {
                "a shower ended on an incoming parton whose density had vanished, and which could not convert"
            }
            Self::UnstableInSingle => "a state would have lost its digits in f32, and was redone in f64",
            Self::UnstableInDouble => "a state would have lost its digits in f64, and was redone in double-double",
            Self::UnresolvedFactor => {
                "a trial state had a clustering under the cut-off and a MOPS factor above 8, and got 8"
            }
            Self::RepairedMass => {
                "an input event had a particle off the shell that mops gives it; its momenta were rescaled"
            }
            Self::RepairedMomentum => {
                "an input event did not conserve momentum to eight digits; its momenta were made to"
            }
            Self::MasslessLeptons => "a boson was lighter than its leptons, and they stayed massless",
            Self::LimitedPdfRatio => {
                "in an event, a member's ratio of densities was over 4 times the nominal one; that member's weight took 4"
            }
            Self::UncorrelatedDecays => {
                "the spin correlations of an event's tops were not finite; they decayed without them"
            }
            Self::NotFinite => "a state's weight was not a finite number; that state was left out",
            Self::PartonLimit => {
                "a shower stopped above the cut-off at 1000 partons; raise `cutoff` or lower `alphas.mz`"
            }
        }
    }
}

/// How often each [`Warning`] occurred.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Warnings([u64; Warning::ALL.len()]);

impl Warnings {
    pub(crate) fn count(&mut self, warning: Warning) {
        self.0[warning as usize] += 1;
    }

    /// The warnings that occurred, with their counts.
    pub fn occurred(&self) -> impl Iterator<Item = (Warning, u64)> + use<> {
        Warning::ALL.into_iter().zip(self.0).filter(|&(_, count)| count > 0)
    }
}

impl AddAssign for Warnings {
    fn add_assign(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(count, more)| *count += more);
    }
}

/// The counts are stored by the names of the warnings, so that a file does not depend on their order.
impl serde::Serialize for Warnings {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let counts: Vec<_> = self.occurred().map(|(warning, count)| (warning.name(), count)).collect();
        serializer.collect_map(counts)
    }
}

impl<'de> serde::Deserialize<'de> for Warnings {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let counts = std::collections::BTreeMap::<String, u64>::deserialize(deserializer)?;
        Ok(Self(Warning::ALL.map(|warning| counts.get(warning.name()).copied().unwrap_or(0))))
    }
}
