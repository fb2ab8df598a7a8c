//! Writes histograms as `YODA_HISTO1D_V2`, which YODA 1 and 2 both read.

use crate::analysis::histogram::{Bin, Histogram};

pub(crate) fn text(histograms: &[Histogram], unit: &str) -> String {
    histograms.iter().map(|histogram| block(histogram, unit)).collect()
}

fn block(Histogram { path, title, labels: [x_label, y_label], edges, bins }: &Histogram, unit: &str) -> String {
    const COLUMNS: &str = "sumw\t sumw2\t sumwx\t sumwx2\t numEntries";
    let row = |low: &str, high: &str, Bin { w, w2, wx, wx2, entries }: Bin| {
        format!("{low}\t{high}\t{w:.16e}\t{w2:.16e}\t{wx:.16e}\t{wx2:.16e}\t{entries}\n")
    };
    let outside = [("Total", Bin::total(bins)), ("Underflow", bins[0]), ("Overflow", bins[bins.len() - 1])];
    let outside: String = outside.into_iter().map(|(name, bin)| row(name, name, bin)).collect();
    let bins: String = edges
        .windows(2)
        .zip(&bins[1..])
        .map(|(ends, &bin)| row(&format!("{:.9e}", ends[0]), &format!("{:.9e}", ends[1]), bin))
        .collect();
    // Annotations are YAML, for which a JSON string is a quoted one.
    let [title, x_label, y_label] = [title, x_label, y_label].map(|text| serde_json::Value::from(text.as_str()));
    format!(
        "BEGIN YODA_HISTO1D_V2 {path}\nPath: {path}\nTitle: {title}\nType: Histo1D\nUnit: {unit}\nXLabel: {x_label}\nYLabel: {y_label}\n---\n\
         # ID\t ID\t {COLUMNS}\n{outside}# xlow\t xhigh\t {COLUMNS}\n{bins}END YODA_HISTO1D_V2\n\n"
    )
}
