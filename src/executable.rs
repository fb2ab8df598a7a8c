//! The files of the running command. Inside an interpreter, the executable of the process is neither of them.

use std::io;
use std::path::PathBuf;
use std::sync::OnceLock;

struct InInterpreter {
    script: PathBuf,
    library: PathBuf,
}

static IN_INTERPRETER: OnceLock<InInterpreter> = OnceLock::new();

/// Says that the command is a `script` for an interpreter, which has loaded mops as a shared `library`.
pub(crate) fn set(script: PathBuf, library: PathBuf) {
    IN_INTERPRETER.get_or_init(|| InInterpreter { script, library });
}

/// The file that starts this command again.
pub(crate) fn command() -> io::Result<PathBuf> {
    IN_INTERPRETER.get().map_or_else(std::env::current_exe, |files| std::path::absolute(&files.script))
}

/// The file that holds the compiled code of mops.
pub(crate) fn code() -> io::Result<PathBuf> {
    IN_INTERPRETER.get().map_or_else(std::env::current_exe, |files| Ok(files.library.clone()))
}
