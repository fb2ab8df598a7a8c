//! The processes that one program offers.

use mops_core::Library;

use super::Settings;
use crate::error::{Error, Result, nearest};

pub(crate) struct Catalogue {
    /// The default settings of each process.
    pub processes: Vec<Settings>,
    /// Whether the program was made for one process, which nobody then has to name.
    pub is_single: bool,
}

impl Catalogue {
    pub fn of<L: Library>() -> Self {
        Self { processes: L::members().into_iter().map(Settings::defaults).collect(), is_single: L::IS_ONE_PROCESS }
    }

    pub fn named(&self, name: &str) -> Result<Settings> {
        let mut found = self.processes.iter().filter(|settings| settings.tables.name.eq_ignore_ascii_case(name));
        let why = match (found.next(), found.next()) {
            (Some(only), None) => return Ok(only.clone()),
            (Some(first), Some(second)) => format!(
                "`{name}` names both `{}` and `{}`; give one another name with `#[process(name = \"…\")]`",
                first.tables.spec, second.tables.spec
            ),
            (None, _) => {
                let nearest = nearest(name, self.processes.iter().map(|settings| settings.tables.name));
                format!("unknown process `{name}`; did you mean `{nearest}`? The command `list` shows them all")
            }
        };
        Err(Error::BadInput(why))
    }
}
