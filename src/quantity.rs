//! What the weights of a process add up to.

use mops_core::tables::Tables;

/// A cross section, or the width of a decay.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quantity {
    pub name: &'static str,
    pub symbol: &'static str,
    pub unit: &'static str,
}

impl Quantity {
    const CROSS_SECTION: Self = Self { name: "cross section", symbol: "σ", unit: "pb" };
    const WIDTH: Self = Self { name: "width", symbol: "Γ", unit: "GeV" };

    pub fn of(tables: &Tables) -> Self {
        if tables.beams.is_some() { Self::CROSS_SECTION } else { Self::WIDTH }
    }

    pub fn in_unit(unit: &str) -> Self {
        if unit == Self::WIDTH.unit { Self::WIDTH } else { Self::CROSS_SECTION }
    }

    /// The head of a column.
    pub fn column_title(self) -> String {
        format!("{} / {}", self.name, self.unit)
    }
}

/// A quantity is stored as its unit.
impl serde::Serialize for Quantity {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.unit)
    }
}

impl<'de> serde::Deserialize<'de> for Quantity {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(|unit| Self::in_unit(&unit))
    }
}

impl Default for Quantity {
    fn default() -> Self {
        Self::CROSS_SECTION
    }
}
