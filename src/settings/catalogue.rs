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

/// Whether a text is meant as a spec, and not as a name.
fn is_spec(text: &str) -> bool {
    text.contains('>') || text.trim().contains(' ')
}

impl Catalogue {
    pub fn of<L: Library>() -> Self {
        Self { processes: L::members().into_iter().map(Settings::defaults).collect(), is_single: L::IS_ONE_PROCESS }
    }

    /// The default settings of the process with this name, or else of this spec.
    pub fn named(&self, name: &str) -> Result<Settings> {
        let mut found = self.processes.iter().filter(|settings| settings.tables.name.eq_ignore_ascii_case(name));
        let why = match (found.next(), found.next()) {
            (Some(only), None) => return Ok(only.clone()),
            (Some(first), Some(second)) => format!(
                "`{name}` names both `{}` and `{}`; give one another name with `#[process(name = \"…\")]`",
                first.tables.spec, second.tables.spec
            ),
            (None, _) if is_spec(name) => {
                // A spec has the evolution variables of the program's own processes.
                let mut settings = Settings::defaults(mops_core::tables_of(name).map_err(Error::BadInput)?);
                settings.variables.clone_from(&self.processes[0].variables);
                settings.evolution = self.processes[0].evolution;
                return Ok(settings);
            }
            (None, _) => {
                let nearest = nearest(name, self.processes.iter().map(|settings| settings.tables.name));
                format!(
                    "unknown process `{name}`; did you mean `{nearest}`? The command `list` shows them all, and a spec in quotes works too"
                )
            }
        };
        Err(Error::BadInput(why))
    }
}
