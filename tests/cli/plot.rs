//! `mops plot`.

use crate::support::*;

fn scatter(path: &str, rows: &str) -> String {
    format!(
        "BEGIN YODA_SCATTER2D_V2 {path}\nPath: {path}\nTitle: <i>&\nType: Scatter2D\n---\n{rows}END YODA_SCATTER2D_V2\n"
    )
}

/// `χ² = (12 − 10)²/(0.6² + 0.8²) + (3 − 6)²/(0.9² + 1.2²)`.
#[test]
fn chi2_and_ratios_are_as_by_arithmetic_and_text_is_escaped() {
    let sandbox = Sandbox::new();
    sandbox.write("run.yoda", scatter("/A/x", "0.5 0.5 0.5 12 0.6 0.6\n1.5 0.5 0.5 3 0.9 0.9\n"));
    sandbox
        .write("data.yoda", scatter("/REF/A/x", "0.5 0.5 0.5 10 5 0.8\n1.5 0.5 0.5 6 1.2 5\n").replace('\n', "\r\n"));
    let printed = sandbox.mops("plot run.yoda --reference data.yoda --label <script>\"& --out plots");
    assert!(printed.contains("8.0 / 2, worst ratio 0.500"), "{printed}");
    for file in ["plots/index.html", "plots/A_x.svg"] {
        let text = sandbox.read(file);
        assert!(text.contains("&lt;script&gt;") && !text.contains("<script") && !text.contains("<i>"), "{file}");
    }
    sandbox.refuses("plot run.yoda --only nothing", &["--only"]);
    sandbox
        .write("bad.yoda", scatter("/A/x", "0.5 0.5 0.5 many 1 1\n"))
        .refuses("plot bad.yoda", &["bad.yoda", "line 6"]);
}
