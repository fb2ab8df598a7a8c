//! Warnings for the user, through the `log` crate, so that the modules which find them need not know who prints them.

use std::fmt::Display;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use log::{Level, LevelFilter, Log, Metadata, Record};

/// The target of every record that mops logs.
const TARGET: &str = "mops";

/// Whether the command line is running. A program that uses only the library gets nothing on standard error.
static IS_COMMAND_LINE: AtomicBool = AtomicBool::new(false);

/// The logger of the command line. It prints the warnings of mops, and nothing of other crates.
struct StandardError;

impl Log for StandardError {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target() == TARGET && metadata.level() <= Level::Warn
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            print("warning", record.args());
        }
    }

    fn flush(&self) {}
}

/// Makes warnings appear on standard error, unless the program has a logger of its own that takes them.
pub(crate) fn install_logger() {
    IS_COMMAND_LINE.store(true, Ordering::Relaxed);
    if log::set_logger(&StandardError).is_ok() {
        log::set_max_level(LevelFilter::Warn);
    }
}

/// Logs a warning. The command line prints it directly if the logger would drop it, as many do by default.
pub(crate) fn warn(message: impl Display) {
    if log::log_enabled!(target: TARGET, Level::Warn) {
        log::warn!(target: TARGET, "{message}");
    } else if IS_COMMAND_LINE.load(Ordering::Relaxed) {
        print("warning", message);
    }
}

/// Prints `label: message` to standard error. If that is closed there is nobody left to tell.
pub(crate) fn print(label: &str, message: impl Display) {
    let line = format!("{label}: {message}\n");
    std::io::stderr().write_all(line.as_bytes()).ok();
}
