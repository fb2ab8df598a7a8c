//! What can go wrong, and how to point at the nearest valid choice.

use std::io;

/// Why something could not be done.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting, a file or a flag is wrong. The message names it.
    #[error("{0}")]
    BadInput(String),
    /// A signal stopped a run, which has kept its events.
    #[error("stopped by a signal after {events} events; the same command with `--resume` goes on from there")]
    #[non_exhaustive]
    Stopped {
        /// The number of events that the checkpoint holds.
        events: u64,
    },
    /// A signal stopped a run during its warm-up, or while it scanned its input.
    #[error("stopped by a signal before any new event was made; `--resume` starts again")]
    StoppedEarly,
    /// The system refused.
    #[error("cannot {action}: {source}")]
    #[non_exhaustive]
    System {
        /// What was being done.
        action: String,
        /// The system's answer.
        source: io::Error,
    },
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A value, or why a text is none.
pub(crate) type Parsed<T> = std::result::Result<T, String>;

impl Error {
    /// Says where the bad input stands.
    pub(crate) fn at(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::BadInput(message) => Self::BadInput(format!("{place}: {message}")),
            other => other,
        }
    }

    /// Another program failed.
    pub(crate) fn of_program(action: impl Into<String>, why: impl Into<String>) -> Self {
        Self::system(action)(io::Error::other(why.into()))
    }

    pub(crate) fn system(action: impl Into<String>) -> impl FnOnce(io::Error) -> Self {
        |source| Self::System { action: action.into(), source }
    }
}

/// The choice that `given` is most likely a slip for.
pub(crate) fn nearest<'a>(given: &str, choices: impl IntoIterator<Item = &'a str>) -> &'a str {
    let given = shortened(given).to_lowercase();
    let closeness = |choice: &str| {
        // A dotted key is often given by one of its parts alone.
        let parts = choice.split('.').map(|part| 0.9 * strsim::normalized_damerau_levenshtein(&given, part));
        parts.fold(strsim::normalized_damerau_levenshtein(&given, choice), f64::max)
    };
    let closer = |best: &'a str, choice: &'a str| if closeness(choice) > closeness(best) { choice } else { best };
    choices.into_iter().reduce(closer).unwrap_or_default()
}

/// Enough of a user's text to recognise it by.
pub(crate) fn shortened(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    characters.by_ref().take(60).collect::<String>() + characters.next().map_or("", |_| "…")
}
