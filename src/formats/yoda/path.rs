//! The paths of histograms, which have the form `/ANALYSIS:OPTION=VALUE/name[weight]`.

use crate::analysis::histogram_set::NON_SHOWER;
use crate::analysis::{RENAMED, older_name};

/// Whether a path is that of a result with the nominal weight, and not of a variation, a part, or Rivet's own
/// bookkeeping.
pub(crate) fn is_nominal(path: &str) -> bool {
    !path.ends_with(']')
        && !path.starts_with(NON_SHOWER)
        && !["/RAW/", "/TMP/", "/_"].iter().any(|mark| path.contains(mark))
}

/// The analysis by its older name, its options, and the histogram's name.
fn parts(path: &str) -> [&str; 3] {
    let inner = path.trim_start_matches('/');
    let (analysis, name) = inner.split_once('/').unwrap_or(("", inner));
    let (analysis, options) = analysis.split_once(':').unwrap_or((analysis, ""));
    [older_name(analysis), options, name]
}

/// The item that shows the same histogram as `path`. It has the same options, or else it is the only one where either
/// path has none.
pub(crate) fn counterpart<'a, T>(path: &str, items: &[&'a T], path_of: fn(&T) -> &str) -> Option<&'a T> {
    let [analysis, options, name] = parts(path);
    let with_options = |fit: &dyn Fn(&str) -> bool| {
        let fits = |item: &&T| matches!(parts(path_of(item)), [a, its, n] if (a, n) == (analysis, name) && fit(its));
        items.iter().copied().filter(fits).collect::<Vec<_>>()
    };
    match (&with_options(&|its| its == options)[..], &with_options(&|its| its.is_empty() || options.is_empty())[..]) {
        ([found, ..], _) | (_, [found]) => Some(found),
        _ => None,
    }
}

/// Whether a path has this part, as it stands, or without its options under any name of its analysis.
pub(crate) fn contains(path: &str, part: &str) -> bool {
    let [analysis, _, name] = parts(path);
    let newer = RENAMED.iter().filter(|[older, _]| *older == analysis).map(|[_, newer]| *newer);
    path.contains(part)
        || [analysis].into_iter().chain(newer).any(|analysis| format!("/{analysis}/{name}").contains(part))
}
