//! Tables that are built while a program runs: for a spec in a text, and for other flavours than a process was compiled with.

use std::sync::{Mutex, PoisonError};

use crate::spec::{Options, Spec};
use crate::syntax::{self, Places};
use crate::tables::{BOTTOM, Flavours, Tables};

/// All that determines some tables.
type Origin = (Spec, Options, Option<Flavours>);

/// The tables built so far. Their memory is never freed, so each is built once.
static BUILT: Mutex<Vec<(Origin, &'static Tables)>> = Mutex::new(Vec::new());

fn built(origin: Origin) -> crate::spec::Result<&'static Tables> {
    let mut all = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&(_, tables)) = all.iter().find(|(known, _)| *known == origin) {
        return Ok(tables);
    }
    let (spec, options, flavours) = &origin;
    let tables = match *flavours {
        Some(flavours) => crate::build_with(spec, options, flavours),
        None => crate::build(spec, options),
    };
    let tables = &*Box::leak(Box::new(tables?));
    all.push((origin, tables));
    Ok(tables)
}

/// The tables of a spec such as `p p > w+ w- + up to 2 j`. They are those that the macro gives it with no options.
/// A spec that exists only with a massive b, such as `p p -> Z b b~`, gets that.
///
/// # Errors
/// The macro's message, and under it the spec with a caret at the part that is at fault.
pub fn tables_of(text: &str) -> Result<&'static Tables, String> {
    let (tokens, ranges) = syntax::tokens(text);
    let mut places = Places::default();
    let build = |spec: Spec| {
        let massive = Options { has_massive_bottom: true, ..Options::default() };
        built((spec.clone(), Options::default(), None)).or_else(|error| built((spec, massive, None)).or(Err(error)))
    };
    syntax::parse(&tokens, &mut places).and_then(build).map_err(|error| {
        let line: String = text.chars().map(|one| if one.is_control() { ' ' } else { one }).collect();
        let end = line.chars().count();
        let range = places.of(error.part).map_or(0..end, |token| ranges.get(token).cloned().unwrap_or(end..end + 1));
        format!("{error}\n  {line}\n  {}{}", " ".repeat(range.start), "^".repeat(range.len()))
    })
}

impl Tables {
    /// The same process with other light quarks, or other mixing.
    ///
    /// # Errors
    /// If its diagrams would then need what the model lacks.
    pub fn variant(&'static self, flavours: Flavours) -> Result<&'static Self, String> {
        self.rebuilt(flavours, self.has_massive(BOTTOM))
    }

    /// The same process with a mass on the b quarks that its spec names outside brackets, or without. Beside a massive
    /// b there are four light quarks.
    ///
    /// # Errors
    /// If the process does not exist then.
    pub fn with_massive_bottom(&'static self, is_massive: bool) -> Result<&'static Self, String> {
        let spec = self.parsed()?;
        let mut names = spec.stages.iter().flatten().flatten();
        let is_named = names.any(|text| crate::model::names().any(|(name, id, _)| name == text && id.abs() == BOTTOM));
        let light = if is_massive && is_named { Flavours::FOUR.light } else { self.flavours.light };
        self.rebuilt(Flavours { light, ..self.flavours }, is_massive && is_named)
    }

    fn parsed(&self) -> Result<Spec, String> {
        syntax::parse(&syntax::tokens(self.spec).0, &mut Places::default()).map_err(|error| error.to_string())
    }

    fn rebuilt(&'static self, flavours: Flavours, has_massive_bottom: bool) -> Result<&'static Self, String> {
        if flavours == self.flavours && has_massive_bottom == self.has_massive(BOTTOM) {
            return Ok(self);
        } else if has_massive_bottom && flavours.is_light(BOTTOM) {
            return Err(format!("the b of `{}` has a mass, which leaves 4 light quarks", self.spec));
        }
        let [mass_min, mass_max] = self.mass_window;
        let name = Some(self.name.to_owned());
        let options = Options { name, sqrt_s: self.sqrt_s, mass_min, mass_max, has_massive_bottom };
        built((self.parsed()?, options, Some(flavours))).map_err(|error| format!("in `{}`, {error}", self.spec))
    }
}
