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

/// Plots into the folder `plots`, and returns what is printed and the warnings.
#[track_caller]
fn plotted(sandbox: &Sandbox, words: &str) -> (String, String) {
    let printed = sandbox.mops(&format!("plot {words} --out plots --overwrite"));
    (printed, sandbox.json("plots/comparison.json")["warnings"].to_string())
}

/// The run has 15 in two bins, and the data 10 with an error of 5 upwards.
#[test]
fn a_total_error_stands_alone_and_a_shift_counts_on_its_own_side() {
    let sandbox = Sandbox::with_inputs();
    sandbox.write("sources.yoda", sandbox.read("total-error.yoda").replace("-5\t5", "---\t---"));
    for data in ["total-error", "signed-error", "sources"] {
        let (printed, warnings) = plotted(&sandbox, &format!("flat-run.yoda --reference {data}.yoda"));
        assert!(printed.contains("= 2.0 / 2,") && warnings == "[]", "{data}: {printed} {warnings}");
    }
}

/// The run has 900 pb with no jet: `χ² = 500²/(20² + 450²) + (70/5)² + (15/2)²`.
#[test]
fn bins_may_be_whole_numbers_or_texts() {
    let sandbox = Sandbox::with_inputs();
    sandbox.mops("analyse two-flavours-e.lhe --analysis ATLAS_2013_I1230812 --out run");
    let integers = sandbox.read("integer-bins.yoda");
    let texts = |labels| integers.replace("<I>", "<S>").replace("[0, 1, 2]", labels);
    sandbox
        .write("numbers.yoda", texts(r#"["$\\geq 0$", ">= 1", "2"]"#))
        .write("points.yoda", texts(r#"["0.0", "1.0", "2.0"]"#));
    sandbox.write("ranges.yoda", texts(r#"["-0.5 - 0.5", "0.5 - 1.5", "1.5-2.5"]"#));
    for data in ["integer-bins", "numbers", "points", "ranges"] {
        let (printed, _) = plotted(&sandbox, &format!("run --reference {data}.yoda --only d01-x01-y01"));
        assert!(printed.contains("= 253.5 / 3,"), "{data}: {printed}");
    }
    sandbox.write("words.yoda", texts(r#"["e, e", "mu", "tau"]"#));
    sandbox.write(
        "other-order.yoda",
        texts(r#"["e, e", "tau", "mu"]"#).replace("70\t-5\t5\n15\t-2\t2", "15\t-2\t2\n70\t-5\t5"),
    );
    assert!(plotted(&sandbox, "other-order.yoda --reference words.yoda --only d01").0.contains("= 0.0 / 3,"));
}

#[test]
fn nothing_is_dropped_without_a_word() {
    let sandbox = Sandbox::with_inputs();
    let (_, warnings) = plotted(&sandbox, "nan-bin.yoda");
    assert!(warnings.contains("1 × a bin that is masked") && sandbox.path("plots/DEMO_d01-x01-y01.svg").exists());
    let data = sandbox.read("nan-bin.yoda").replace("MaskedBins: [2]\n", "").replacen("nan\t---\t---", "7\t-1\t1", 1);
    let others = format!(
        "{}BEGIN YODA_COUNTER_V3 /A/count\n---\n1 1 1\nEND YODA_COUNTER_V3\n",
        scatter("/REF/A/spare", "1 1 1 1 1 1\n")
    );
    sandbox.write("data.yoda", data + &others);
    let output = sandbox.call("plot flat-run.yoda --reference data.yoda --out said");
    let said = String::from_utf8_lossy(&output.stderr);
    for part in ["not finite", "underflow or overflow", "1 of the 2 bins of data", "/A/spare", "/A/count"] {
        assert!(said.contains(part), "{part} is not in {said}");
    }
}

#[test]
fn both_names_of_an_analysis_and_paths_with_options_match() {
    let sandbox = Sandbox::with_inputs();
    let names = ["ALEPH_2004_S5765862", "ALEPH_2004_I636645"];
    let data = sandbox.read("aleph-new-name.yoda");
    sandbox
        .write("old.yoda", data.replace(names[1], names[0]))
        .write("options.yoda", data.replace("I636645", "I636645:LMODE=EL"));
    for name in names {
        sandbox.mops(&format!("run {SMALL} --events 300 --analysis {name} --out {name}"));
        assert!(
            sandbox.mops("list --analyses").contains(name)
                && sandbox.histograms_of(name, name).contains_key("d54-x01-y01")
        );
        for (data, only) in [("aleph-new-name", names[0]), ("old", names[1]), ("options", "I636645/d54")] {
            let (printed, _) = plotted(&sandbox, &format!("{name} --reference {data}.yoda --only {only}"));
            assert!(printed.contains(" / 3,"), "{name} and {data}: {printed}");
        }
    }
    let (printed, _) = plotted(&sandbox, &format!("{} {} options.yoda --only d54", names[0], names[1]));
    assert!(printed.lines().count() == 3 && printed.contains("= 0.0 /"), "{printed}");
}

#[test]
fn paths_may_have_spaces_and_points_no_width() {
    let sandbox = Sandbox::new();
    let file = |value| {
        ["/A/mass ee", "/A/mass mu", "/A/mass ee[a b]"].map(|path| scatter(path, &format!("10.58 0 0 {value} 1 1\n")))
    };
    sandbox.write("run.yoda", file(4).concat()).write("data.yoda", file(2)[..2].concat());
    let (printed, warnings) = plotted(&sandbox, "run.yoda --reference data.yoda");
    assert!(printed.matches("= 2.0 / 1,").count() == 2 && warnings == "[]", "{printed} {warnings}");
    assert_eq!(sandbox.json("plots/comparison.json")["histograms"][0]["runs"][0]["bins_in_band"], 0);
}

/// The summary says which weights are a PDF set's members, so without it the bands would be wrong.
#[test]
fn a_damaged_summary_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.mops("run ee-z --set corrected=0 --events 10 --out run");
    let summary = sandbox.read("run/summary.json");
    sandbox.write("run/summary.json", &summary[..summary.len() / 2]).refuses("plot run", &["summary.json", "damaged"]);
}
