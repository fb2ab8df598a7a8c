//! Histograms as `YODA_HISTO1D_V2` text.

use crate::analysis::{Bin, Distribution, PartonAnalysis};

pub(crate) fn text(analysis: &PartonAnalysis, unit: &str) -> String {
    analysis.distributions.iter().map(|distribution| block(distribution, unit)).collect()
}

fn block(Distribution { name, title, all: histogram, .. }: &Distribution, unit: &str) -> String {
    const COLUMNS: &str = "sumw\t sumw2\t sumwx\t sumwx2\t numEntries";
    let row = |low: &str, high: &str, Bin { w, w2, wx, wx2, entries }: Bin| {
        format!("{low}\t{high}\t{w:.16e}\t{w2:.16e}\t{wx:.16e}\t{wx2:.16e}\t{entries}\n")
    };
    let outside =
        [("Total", histogram.total()), ("Underflow", histogram.underflow()), ("Overflow", histogram.overflow())];
    let outside: String = outside.into_iter().map(|(name, bin)| row(name, name, bin)).collect();
    let bins: String =
        histogram.bins().map(|(low, high, bin)| row(&format!("{low:.6e}"), &format!("{high:.6e}"), bin)).collect();
    format!(
        "BEGIN YODA_HISTO1D_V2 /PARTONS/{name}\nPath: /PARTONS/{name}\nTitle: {title}\nType: Histo1D\nUnit: {unit}\n---\n\
         # ID\t ID\t {COLUMNS}\n{outside}# xlow\t xhigh\t {COLUMNS}\n{bins}END YODA_HISTO1D_V2\n\n"
    )
}
