//! Run cards: settings as TOML.

use std::path::Path;

use mops_core::tables::Tables;
use toml::de::{DeTable, DeValue};

use super::{Catalogue, Settings};
use crate::error::{Error, Result};
use crate::formats::slice::CARD_FOR;
use crate::formats::text;

/// The version of the card format. A card that names none has version 1.
const FORMAT: &str = "1";

/// A card with every key and what it means, as a run keeps it. It gives these settings whatever becomes of the tunes.
pub(crate) fn write(settings: &Settings) -> String {
    with_comments(settings, |_| false)
}

/// A card to edit. The keys that follow the tune are comments, so that they still follow when `tune` is changed.
pub(crate) fn template(settings: &Settings) -> String {
    with_comments(settings, |key| settings.follows_tune(key))
}

fn with_comments(settings: &Settings, follows_tune: impl Fn(&str) -> bool) -> String {
    let Tables { name, spec, .. } = settings.tables;
    let head = format!(
        "{CARD_FOR}{spec}\n# Any key but `process` may be left out.\nformat = {FORMAT}\nprocess = \"{name}\"\n"
    );
    let entry = |key: &super::keys::Key| {
        let comment = if follows_tune(key.name) { "# `tune` sets this, unless you give it.\n# " } else { "" };
        format!("\n# {}\n{comment}{} = {}\n", key.description.replace('\n', "\n# "), key.name, (key.get)(settings))
    };
    head + &settings.keys().map(entry).collect::<String>()
}

/// The settings of a process by its name or its spec, or else of the card at this path. A process wins over a file of
/// the same name.
pub(crate) fn or_process(given: &str, catalogue: &Catalogue) -> Result<Settings> {
    let path = Path::new(given);
    let is_card = path.is_file() || !given.contains('>') && (catalogue.is_single || given.contains(['.', '/', '\\']));
    match catalogue.named(given) {
        Err(_) if is_card => read(&text::read(path, text::CARD)?, catalogue).map_err(|error| error.at(path.display())),
        named => named,
    }
}

struct Entry {
    line: usize,
    key: String,
    value: String,
}

pub(crate) fn read(text: &str, catalogue: &Catalogue) -> Result<Settings> {
    let table = DeTable::parse(text).map_err(|error| {
        let line = line_of(text, error.span().map_or(0, |span| span.start));
        let content = text.lines().nth(line - 1).unwrap_or_default().trim();
        Error::BadInput(format!("line {line}: `{content}` is not valid TOML: {}", error.message()))
    })?;
    let mut entries = Vec::new();
    flatten(text, "", table.get_ref(), &mut entries);
    entries.sort_by_key(|entry| entry.line);
    for (n, Entry { line, key, .. }) in entries.iter().enumerate() {
        if let Some(first) = entries[..n].iter().find(|entry| entry.key == *key) {
            return Err(Error::BadInput(format!("line {line}: `{key}` is already set on line {}", first.line)));
        }
    }

    let mut take = |key: &str| entries.iter().position(|entry| entry.key == key).map(|n| entries.remove(n));
    if let Some(Entry { line, value, .. }) = take("format").filter(|entry| entry.value != FORMAT) {
        return Err(Error::BadInput(format!("line {line}: `format` is {value}, and this mops reads format {FORMAT}")));
    }
    let at = |line| move |error: Error| error.at(format!("line {line}"));
    let first = &catalogue.processes[0];
    let mut settings = match take("process") {
        Some(process) => catalogue.named(process.value.trim()).map_err(at(process.line))?,
        None if catalogue.is_single => first.clone(),
        None => {
            let line = format!("process = \"{}\"", first.tables.name);
            return Err(Error::BadInput(format!("the key `process` is missing; add a line like `{line}` at the top")));
        }
    };
    for Entry { line, key, value } in entries {
        settings.set(&key, value).map_err(at(line))?;
    }
    Ok(settings)
}

/// The value of one key, if the text is a card that has it.
pub(super) fn value(text: &str, key: &str) -> Option<String> {
    let mut entries = Vec::new();
    flatten(text, "", DeTable::parse(text).ok()?.get_ref(), &mut entries);
    entries.into_iter().find(|entry| entry.key == key).map(|entry| entry.value)
}

/// Lists the keys of nested tables under their dotted names, with their values as text.
fn flatten(text: &str, prefix: &str, table: &DeTable, entries: &mut Vec<Entry>) {
    for (name, value) in table {
        let key = format!("{prefix}{}", name.get_ref().to_lowercase());
        let line = line_of(text, value.span().start);
        match value.get_ref() {
            DeValue::Table(inner) => flatten(text, &format!("{key}."), inner, entries),
            DeValue::String(word) => entries.push(Entry { line, key, value: word.to_string() }),
            DeValue::Array(items) if items.iter().all(|item| item.get_ref().is_str()) => {
                let words: Vec<_> = items.iter().filter_map(|item| item.get_ref().as_str()).collect();
                entries.push(Entry { line, key, value: format!("[{}]", words.join(", ")) });
            }
            _ => entries.push(Entry { line, key, value: text[value.span()].to_owned() }),
        }
    }
}

fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
