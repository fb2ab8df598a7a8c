//! The bins of a YODA 2 object, from its line `Edges(A1): […]`.

use crate::error::Parsed;
use crate::formats::number;

/// The most entries of a list.
const MOST_ENTRIES: usize = 100_000;

#[derive(Default)]
pub(super) struct Axis {
    /// The range of each row after the first, which holds what lies in no bin. An axis of real numbers has a last row
    /// for its overflow too.
    pub ranges: Vec<[f64; 2]>,
    /// The labels of the bins, if they are words.
    pub labels: Vec<String>,
}

impl Axis {
    /// An axis of real numbers, from the list of its edges.
    pub fn continuous(list: &str) -> Parsed<Self> {
        // An infinite edge only says that there is an underflow or an overflow.
        let edges = entries(list)?.into_iter().filter(|edge| !edge.parse().is_ok_and(f64::is_infinite));
        let edges = edges.map(|edge| number(&edge)).collect::<Parsed<Vec<_>>>()?;
        Ok(Self { ranges: edges.windows(2).map(|ends| [ends[0], ends[1]]).collect(), labels: Vec::new() })
    }

    /// An axis whose bins are whole numbers or texts. A whole number has a bin of width 1 around it. Texts become
    /// numbers or ranges if they all read as different ones, and else stand in their order.
    pub fn discrete(list: &str) -> Parsed<Self> {
        let labels = entries(list)?;
        let around = |centre: f64| [centre - 0.5, centre + 0.5];
        let Some(mut ranges) =
            labels.iter().map(|label| range(label)).collect::<Option<Vec<_>>>().filter(|all| differ(all))
        else {
            return Ok(Self { ranges: (1..=labels.len()).map(|place| around(place as f64)).collect(), labels });
        };
        if ranges.iter().all(|[low, high]| low >= high) && labels.iter().all(|label| !label.contains('.')) {
            ranges = ranges.iter().map(|range| around(range[0])).collect();
        }
        Ok(Self { ranges, labels: Vec::new() })
    }
}

fn differ(ranges: &[[f64; 2]]) -> bool {
    let mut sorted = ranges.to_vec();
    sorted.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    sorted.dedup();
    sorted.len() == ranges.len()
}

/// What a label like `2`, `$\geq 2$`, `-9.9` or `30 - 40` stands for.
fn range(label: &str) -> Option<[f64; 2]> {
    let bare = label.replace(['$', ' '], "");
    let bare = [">=", "≥", "\\geq", "\\ge", "="].iter().find_map(|sign| bare.strip_prefix(sign)).unwrap_or(&bare);
    let plain = |text: &str| text.parse::<f64>().ok().filter(|value| value.is_finite());
    let single = plain(bare).map(|value| [value; 2]);
    let split_at = |(dash, _): (usize, &str)| Some([plain(&bare[..dash])?, plain(&bare[dash + 1..])?]);
    single.or_else(|| bare.match_indices('-').take(3).find_map(split_at).filter(|[low, high]| low < high))
}

/// The entries of a list like `[1, 2]` or `["a, b", "c \"d\""]`, without their quotes.
pub(super) fn entries(list: &str) -> Parsed<Vec<String>> {
    let inner = list.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let inner = inner.ok_or("a list must stand in brackets")?.trim();
    let mut entries = Vec::new();
    let mut entry = String::new();
    let mut is_quoted = false;
    let mut characters = inner.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '"' => is_quoted = !is_quoted,
            '\\' => entry.push(characters.next_if(|next| matches!(next, '"' | '\\')).unwrap_or('\\')),
            ',' if !is_quoted => entries.push(std::mem::take(&mut entry).trim().to_owned()),
            _ => entry.push(character),
        }
        if entries.len() >= MOST_ENTRIES {
            return Err(format!("a list may have at most {MOST_ENTRIES} entries"));
        }
    }
    entries.extend((!inner.is_empty()).then(|| entry.trim().to_owned()));
    Ok(entries)
}
