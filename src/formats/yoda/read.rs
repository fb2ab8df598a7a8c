//! Reads the distributions in one variable that YODA 1 and 2 write: histograms, estimates and scatters.

use std::path::Path;

use super::Series;
use super::object::Object;
use crate::error::{Error, Result};
use crate::formats::lines::Lines;
use crate::formats::shortened;

/// The most bins that are kept of a file. Each object counts as ten more.
const MOST_BINS: usize = 2_000_000;

#[derive(Default)]
pub(crate) struct File {
    pub name: String,
    pub series: Vec<Series>,
    /// The path of each object that gave no series, and why in words that follow it.
    pub unread: Vec<(String, String)>,
}

pub(crate) fn read(path: &Path) -> Result<File> {
    let file = parse(Lines::open(path)?).map_err(|error| error.at(path.display()))?;
    Ok(File { name: path.display().to_string(), ..file })
}

pub(crate) fn parse(mut lines: Lines) -> Result<File> {
    let mut file = File::default();
    let mut open = None::<Object>;
    let mut bins = 0;
    while lines.advance()? {
        // The first version has a `#` before BEGIN and END.
        let mut words = lines.current().trim_start_matches('#').split_whitespace();
        let [first, kind, path] = [(); 3].map(|()| words.next().unwrap_or_default());
        let is_kind = kind.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("YODA_"));
        open = match open {
            None if first.eq_ignore_ascii_case("BEGIN") => {
                // A path may have spaces.
                Some(Object::new(kind, lines.current().split_once(kind).map_or(path, |(_, rest)| rest.trim())))
            }
            None => None,
            Some(_) if first.eq_ignore_ascii_case("BEGIN") && is_kind => {
                return Err(lines.error("an object begins before the last has its END"));
            }
            Some(object) if first.eq_ignore_ascii_case("END") && (is_kind || path.is_empty() && first == "END") => {
                bins += 10 + object.series.points.len();
                match object.finish().map_err(|why| lines.error(why))? {
                    Ok(series) => file.series.push(series),
                    Err(unread) => file.unread.push(unread),
                }
                None
            }
            Some(mut object) => {
                if !first.is_empty() && !lines.current().starts_with('#') {
                    object.take(lines.verbatim()).map_err(|why| lines.error(why))?;
                }
                Some(object)
            }
        };
        if bins + open.as_ref().map_or(0, |object| object.series.points.len()) > MOST_BINS {
            return Err(lines.error(format!("a file may have at most {MOST_BINS} bins")));
        }
    }
    if let Some(object) = open {
        return Err(lines.error(format!("the file is cut off within `{}`", shortened(&object.series.path))));
    } else if lines.is_cut_off {
        return Err(lines.error("the gzip data is cut off"));
    } else if file.series.is_empty() {
        let first = file.unread.first().map_or(String::new(), |(path, why)| format!("; `{}` {why}", shortened(path)));
        return Err(Error::BadInput(format!("there is no YODA histogram, estimate or 2D scatter in it{first}")));
    }
    Ok(file)
}
