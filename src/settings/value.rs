//! The kinds of value that a key can have, read from text.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::error::{Parsed, nearest};

pub(crate) fn number(text: &str, range: RangeInclusive<f64>) -> Parsed<f64> {
    let value = finite(text)?;
    if range.contains(&value) { Ok(value) } else { Err(out_of_range(text, value < *range.start(), &range)) }
}

pub(super) fn number_or_none(text: &str, range: RangeInclusive<f64>) -> Parsed<Option<f64>> {
    (!text.eq_ignore_ascii_case("none")).then(|| number(text, range).map_err(|why| why + " (or `none`)")).transpose()
}

/// The inverse of [`number_or_none`].
pub(super) fn or_none(number: Option<f64>) -> serde_json::Value {
    number.map_or("none".into(), Into::into)
}

/// A whole number, also when spelled `1e6` or `1_000_000`.
pub(crate) fn count(text: &str, range: RangeInclusive<u64>) -> Parsed<u64> {
    // Through a float only if need be, since seeds have more digits than a float does.
    let value = text.replace('_', "").parse::<i128>().or_else(|_| {
        let value = finite(text)?;
        #[allow(clippy::cast_possible_truncation, reason = "it is whole, and saturates far outside any range")]
        (value.fract() == 0.0).then_some(value as i128).ok_or_else(|| format!("`{text}` is not a whole number"))
    })?;
    let too_low = value < i128::from(*range.start());
    u64::try_from(value).ok().filter(|value| range.contains(value)).ok_or_else(|| out_of_range(text, too_low, &range))
}

/// A number of events.
pub(crate) fn events(text: &str) -> Parsed<u64> {
    count(text, 1..=1_000_000_000_000_000)
}

/// A seed, or the number of an event.
pub(crate) fn seed(text: &str) -> Parsed<u64> {
    count(text, 0..=u64::MAX)
}

/// A number of threads.
pub(crate) fn threads(text: &str) -> Parsed<usize> {
    usize::try_from(count(text, 1..=1024)?).map_err(|error| error.to_string())
}

fn finite(text: &str) -> Parsed<f64> {
    match text.replace('_', "").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err(format!("`{text}` is not finite")),
        Err(_) if text.contains(',') => Err(format!("`{text}` is not a number; use a decimal point and no commas")),
        Err(_) => Err(format!("`{text}` is not a number")),
    }
}

fn out_of_range<T: Display>(text: &str, too_low: bool, range: &RangeInclusive<T>) -> String {
    let (start, end) = (range.start(), range.end());
    format!(
        "{text} is outside the range {start} to {end}; the nearest valid value is {}",
        if too_low { start } else { end }
    )
}

/// Words and what they stand for.
pub(super) struct Choices<'a, T>(pub &'a [(&'static str, T)]);

impl<T: Copy + PartialEq> Choices<'_, T> {
    pub fn parse(&self, text: &str) -> Parsed<T> {
        let words = || self.0.iter().map(|&(word, _)| word);
        let found = self.0.iter().find(|(word, _)| word.eq_ignore_ascii_case(text));
        found.map(|&(_, value)| value).ok_or_else(|| {
            let all = words().collect::<Vec<_>>().join(", ");
            format!("`{text}` is not one of {all}; did you mean `{}`?", nearest(text, words()))
        })
    }

    pub fn word(&self, value: T) -> &'static str {
        self.0.iter().find(|(_, known)| *known == value).map_or("", |&(word, _)| word)
    }
}
