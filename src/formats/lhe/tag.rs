//! As much of XML as real Les Houches files keep to.

/// A tag at the start of some text.
pub(super) struct Tag<'a> {
    /// The name, with the slash of a closing tag.
    name: &'a str,
    attributes: &'a str,
    pub rest: &'a str,
}

impl<'a> Tag<'a> {
    /// The tag that the text starts with. One whose `>` stands on a later line has all the rest as its attributes.
    pub fn starting(text: &'a str) -> Option<Self> {
        let inner = text.trim_start().strip_prefix('<')?;
        let (inside, rest) = inner.split_once('>').unwrap_or((inner, ""));
        let inside = inside.strip_suffix('/').unwrap_or(inside);
        let (name, attributes) = inside.split_once(char::is_whitespace).unwrap_or((inside, ""));
        Some(Self { name, attributes, rest })
    }

    /// All tags of a text.
    pub fn all(text: &'a str) -> impl Iterator<Item = Self> {
        let next = |text: &'a str| Self::starting(&text[text.find('<')?..]);
        std::iter::successors(next(text), move |tag| next(tag.rest))
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    /// The text up to the next tag.
    pub fn content(&self) -> &'a str {
        self.rest.split('<').next().unwrap_or_default().trim()
    }

    pub fn attribute(&self, key: &str) -> Option<String> {
        let mut rest = self.attributes;
        loop {
            let (name, after) = rest.split_once('=')?;
            let after = after.trim_start();
            let (value, later) = match after.strip_prefix(['"', '\'']) {
                Some(quoted) => quoted.split_once(&after[..1])?,
                None => after.split_once(char::is_whitespace).unwrap_or((after, "")),
            };
            if name.trim().eq_ignore_ascii_case(key) {
                return Some(unescape(value.trim()));
            }
            rest = later;
        }
    }
}

pub(super) fn unescape(text: &str) -> String {
    [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")]
        .iter()
        .fold(text.to_owned(), |text, (code, plain)| text.replace(code, plain))
}
