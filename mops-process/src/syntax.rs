//! The grammar of a spec, for the macro and the shell alike. Nothing here knows what the names mean.
//!
//! Tokens carry no white space, so the `+` before `up to` is the separator, and any other sign belongs to the name before it.

use std::collections::HashMap;
use std::ops::Range;

use crate::spec::{Alternatives, Bracket, Error, Extra, Part, Result, Spec};

/// A word of a spec.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    /// A name without its sign, or a keyword.
    Word(String),
    /// The digits of a whole number.
    Number(String),
    /// `->`.
    Arrow,
    /// Any other character.
    Sign(char),
}

/// The token at which each part of a spec stands.
#[derive(Default)]
pub struct Places(HashMap<Part, usize>);

impl Places {
    /// The place of a part among the tokens. The whole spec has none, and its end lies one past the last token.
    #[must_use]
    pub fn of(&self, part: Part) -> Option<usize> {
        if let Part::Token(place) = part { Some(place) } else { self.0.get(&part).copied() }
    }
}

/// Reads `stage -> stage -> … QCD=0 + up to N partons`, which may stand in `<` and `>`.
///
/// # Errors
/// At the first token that breaks the grammar.
pub fn parse(tokens: &[Token], places: &mut Places) -> Result<Spec> {
    let is_bracketed = tokens.first() == Some(&Token::Sign('<'));
    let is_closed = is_bracketed && tokens.last() == Some(&Token::Sign('>'));
    let tokens = &tokens[..tokens.len() - usize::from(is_closed)];
    let mut parser = Parser { tokens, next: is_bracketed.into(), places, brackets: Vec::new() };
    let spec = parser.spec()?;
    if is_bracketed && !is_closed {
        return Err(parser.error("expected `>`"));
    }
    Ok(spec)
}

struct Parser<'a> {
    tokens: &'a [Token],
    next: usize,
    places: &'a mut Places,
    /// The decays in brackets so far.
    brackets: Vec<Bracket>,
}

impl Parser<'_> {
    fn error(&self, message: &str) -> Error {
        Error::new(Part::Token(self.next), message)
    }

    fn peek(&self, ahead: usize) -> Option<&Token> {
        self.tokens.get(self.next + ahead)
    }

    fn is_word(&self, ahead: usize, word: &str) -> bool {
        matches!(self.peek(ahead), Some(Token::Word(found)) if found == word)
    }

    /// Passes the next token if it is this one.
    fn take(&mut self, token: &Token) -> bool {
        let is_next = self.peek(0) == Some(token);
        self.next += usize::from(is_next);
        is_next
    }

    /// Passes `->`, or MadGraph's `>`.
    fn take_arrow(&mut self) -> bool {
        self.take(&Token::Arrow) || self.take(&Token::Sign('>'))
    }

    fn at_separator(&self) -> bool {
        self.peek(0) == Some(&Token::Sign('+')) && self.is_word(1, "up")
    }

    fn at_coupling_order(&self) -> bool {
        matches!(self.peek(0), Some(Token::Word(_))) && self.peek(1) == Some(&Token::Sign('='))
    }

    fn spec(&mut self) -> Result<Spec> {
        let mut stages = vec![self.stage(0)?];
        let mut is_electroweak = false;
        while self.take_arrow() {
            stages.push(self.stage(stages.len())?);
            if self.at_coupling_order() {
                self.coupling_order()?;
                is_electroweak = true;
            }
        }
        if stages.len() == 1 {
            return Err(self.error("expected `->`; a process reads `e+ e- -> Z -> q qbar + up to 3 j`"));
        }
        let extra = self.at_separator().then(|| self.extra()).transpose()?;
        if self.peek(0).is_some() {
            return Err(self.error("expected `->`, `+ up to N j` or the end of the process"));
        }
        Ok(Spec { stages, brackets: std::mem::take(&mut self.brackets), is_electroweak, extra })
    }

    /// Reads the particles up to the next arrow. `stage` is the number of arrows before them.
    fn stage(&mut self, stage: usize) -> Result<Vec<Alternatives>> {
        let mut particles = Vec::new();
        while particles.is_empty()
            || matches!(self.peek(0), Some(Token::Word(word)) if word != "up") && !self.at_coupling_order()
        {
            let mut names = Vec::new();
            while names.is_empty() || self.take(&Token::Sign('/')) {
                names.push(self.name(Part::Name { stage, particle: particles.len(), alternative: names.len() })?);
            }
            if self.take(&Token::Sign('(')) {
                let products = self.products()?;
                self.brackets.push(Bracket { stage, particle: particles.len(), products });
            }
            particles.push(names);
        }
        Ok(particles)
    }

    /// Reads the rest of `(-> b e+ ve)`.
    fn products(&mut self) -> Result<Vec<String>> {
        if !self.take_arrow() {
            return Err(self.error("expected `->`; a decay in brackets reads `t (-> b e+ ve)`"));
        }
        let mut products = Vec::new();
        while products.is_empty() || matches!(self.peek(0), Some(Token::Word(_))) {
            products.push(self.name(Part::Product { bracket: self.brackets.len(), product: products.len() })?);
        }
        if self.take(&Token::Sign(')')) {
            Ok(products)
        } else {
            Err(self.error("expected `)`; a decay in brackets reads `t (-> b e+ ve)`"))
        }
    }

    /// Reads `QCD=0`.
    fn coupling_order(&mut self) -> Result<()> {
        if !self.is_word(0, "QCD") || self.peek(2) != Some(&Token::Number("0".into())) {
            return Err(self.error(
                "the only coupling order that a spec can give is `QCD=0`; without it the Born has the most powers of αs",
            ));
        }
        self.places.0.insert(Part::CouplingOrder, self.next);
        self.next += 3;
        Ok(())
    }

    /// Reads `+ up to N partons`.
    fn extra(&mut self) -> Result<Extra> {
        self.next += 2;
        if !self.take(&Token::Word("to".into())) {
            return Err(self.error("expected `to`"));
        }
        let Some(Token::Number(digits)) = self.peek(0) else { return Err(self.error("expected a whole number")) };
        // A number that no `usize` holds is refused like any other that is out of range, with the limit of its process.
        let count = digits.parse().unwrap_or(usize::MAX);
        self.places.0.insert(Part::ExtraCount, self.next);
        self.next += 1;
        Ok(Extra { count, partons: self.name(Part::ExtraPartons)? })
    }

    /// Reads a particle's name with its sign or tilde.
    fn name(&mut self, part: Part) -> Result<String> {
        let Some(Token::Word(word)) = self.peek(0) else { return Err(self.error("expected a particle")) };
        let mut name = word.clone();
        self.places.0.insert(part, self.next);
        self.next += 1;
        if let Some(&Token::Sign(sign @ ('+' | '-' | '~'))) = self.peek(0)
            && !self.at_separator()
        {
            name.push(sign);
            self.next += 1;
        }
        Ok(name)
    }
}

/// The tokens of a text, and the range of characters that each takes.
pub(crate) fn tokens(text: &str) -> (Vec<Token>, Vec<Range<usize>>) {
    let characters: Vec<char> = text.chars().collect();
    let mut found = (Vec::new(), Vec::new());
    let mut start = 0;
    while let Some(&first) = characters.get(start) {
        let run =
            |belongs: fn(&char) -> bool| characters[start..].iter().copied().take_while(belongs).collect::<String>();
        let token = match first {
            '0'..='9' => Token::Number(run(char::is_ascii_digit)),
            '-' if characters.get(start + 1) == Some(&'>') => Token::Arrow,
            _ if first.is_alphabetic() => Token::Word(run(|&next| next.is_alphanumeric() || next == '_')),
            _ => Token::Sign(first),
        };
        let length = match &token {
            Token::Word(text) | Token::Number(text) => text.chars().count(),
            Token::Arrow => 2,
            Token::Sign(_) => 1,
        };
        if !first.is_whitespace() {
            found.0.push(token);
            found.1.push(start..start + length);
        }
        start += length;
    }
    found
}
