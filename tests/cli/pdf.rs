//! PDF sets, as `pdf.set` finds and reads them.

use approx::assert_relative_eq;

use crate::support::*;

const RUN: &str = "run pp-z --events 200 --set scheme=shower --set warmup.points=5000 --overwrite --out run";

/// A set of two subgrids in which every flavour has `x f = size · (1 − x)³` at all scales.
fn member(size: f64) -> String {
    let x: Vec<f64> = (0..=60).map(|n| 10_f64.powf(f64::from(n - 60) / 10.0)).collect();
    let line = |values: &[f64]| values.iter().map(f64::to_string).collect::<Vec<_>>().join(" ") + "\n";
    let subgrid = |q: &[f64]| {
        let rows: String = x.iter().map(|x| line(&[size * (1.0 - x).powi(3); 11]).repeat(q.len())).collect();
        format!("{}{}-5 -4 -3 -2 -1 1 2 3 4 5 21\n{rows}---\n", line(&x), line(q))
    };
    format!(
        "PdfType: central\nFormat: lhagrid1\n---\n{}{}",
        subgrid(&[1.0, 2.0, 4.5]),
        subgrid(&[4.5, 10.0, 100.0, 1e3, 1e4])
    )
}

fn with_set(member: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("sets/Toy")).unwrap();
    sandbox
        .write("sets/Toy/Toy_0000.dat", member)
        .write("sets/Toy/Toy.info", "Particle: 2212\nqmax: 10000\nMBottom: 4.5\n");
    sandbox
}

#[test]
fn a_set_is_found_by_folder_or_by_name_and_enters_twice() {
    let sigma = |sandbox: &Sandbox| number(&sandbox.json("run/summary.json")["sigma_pb"]);
    let single = with_set(&member(0.5));
    let double = with_set(&member(1.0).replace('\n', "\r\n"));
    single.mops(&format!("{RUN} --set pdf.set=sets/Toy/"));
    let by_name =
        double.command(&format!("{RUN} --set pdf.set=Toy")).env("LHAPDF_DATA_PATH", "elsewhere:sets").output().unwrap();
    assert!(by_name.status.success());
    assert_relative_eq!(sigma(&double), 4.0 * sigma(&single), max_relative = 1e-6);
}

#[test]
fn a_missing_set_says_where_it_was_looked_for() {
    let sandbox = Sandbox::new();
    let output =
        sandbox.command("run pp-z --set pdf.set=Absent").env("LHAPDF_DATA_PATH", "here:there").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2));
    assert!(
        ["`pdf.set`", "here/Absent", "there/Absent", "LHAPDF_DATA_PATH"].iter().all(|word| message.contains(word)),
        "{message}"
    );
    std::fs::create_dir(sandbox.path("Empty")).unwrap();
    sandbox.refuses("run pp-z --set pdf.set=Empty", &["Empty_0000.dat"]);
    assert!(!sandbox.path("runs").exists());
}

#[test]
fn a_damaged_set_is_refused_by_its_file() {
    let good = member(1.0);
    let first_subgrid = good.split_inclusive("---\n").take(2).collect::<String>();
    let without_a_row =
        good.lines().enumerate().filter(|&(n, _)| n != 20).map(|(_, line)| line).collect::<Vec<_>>().join("\n");
    for (text, why) in [
        (&good[..good.len() / 2], "cut off"),
        (&first_subgrid[..], "`QMax`"),
        ("", "cut off"),
        (&without_a_row, "rows"),
        (&good.replacen("0.99", "x.99", 1), "line 7"),
        (&good.replacen("1 2 4.5", "2 1 4.5", 1), "Q knots"),
        (&good.replacen(" 21\n", "\n", 1), "gluon"),
        (&good.replace("lhagrid1", "lhagrid9"), "lhagrid9"),
    ] {
        with_set(text).refuses(&format!("{RUN} --set pdf.set=sets/Toy"), &["Toy_0000.dat", why]);
    }
    with_set(&member(0.0)).refuses(&format!("{RUN} --set pdf.set=sets/Toy"), &["`pdf.set`", "zero"]);
}

/// Gluons are negative at large x, and quarks vanish below 4.5 GeV.
#[test]
fn negative_and_vanishing_densities_are_counted() {
    let mut subgrid = 0;
    let spoil = |line: &str| {
        subgrid += usize::from(line == "---");
        let values: Vec<f64> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
        if values.len() != 11 || values[0] < 0.0 {
            return line.to_owned();
        }
        format!("{}{}", format!("{} ", if subgrid == 1 { 0.0 } else { values[0] }).repeat(10), values[0] - 0.5)
    };
    let sandbox = with_set(&member(1.0).lines().map(spoil).collect::<Vec<_>>().join("\n"));
    let printed = sandbox
        .mops("run pp-z --events 50 --set corrected=1 --set warmup.points=2000 --out run --set pdf.set=sets/Toy");
    assert!(printed.contains("negative_pdf") && !printed.contains("not_finite"), "{printed}");
}

#[test]
fn a_set_counts_as_lhapdf_reads_it() {
    let sandbox = Sandbox::with_inputs();
    for set in ["pdf-index", "pdf-fused"] {
        sandbox.mops(&format!("run pp-z --events 20 --set corrected=0 --set warmup.points=2000 --set pdf.set={set} --write lhe --out {set}.run"));
    }
    sandbox.assert_same_results("pdf-index.run", "pdf-fused.run");
    assert!(sandbox.unzipped("pdf-index.run/events.lhe.gz").contains(" 990200 990200 "));
    sandbox.refuses("run pp-z --set pdf.set=pion", &["pion_0000.dat", "211"]);
}

/// The file's set has twice the densities of the run's, so a quarter of its 800 pb is left.
#[test]
fn an_input_file_with_another_set_is_reweighted_or_named() {
    let sandbox = with_set(&member(0.5));
    std::fs::create_dir(sandbox.path("sets/Other")).unwrap();
    sandbox.write("sets/Other/Other.info", b"Authors: J. M\xfcller\nSetIndex: 314999\nNumMembers: 2\n");
    sandbox.write("sets/Other/Other_0000.dat", member(3.0)).write("sets/Other/Other_0001.dat", member(1.0));
    sandbox.write("other-pdf.lhe", include_str!("../inputs/other-pdf.lhe"));
    for (search_path, sigma, warning, named) in
        [("sets", 200.0, "reweighted_pdf", "-1"), ("none", 800.0, "other_pdf", "315000")]
    {
        let line =
            "run pp-z --set corrected=0 --set pdf.set=sets/Toy --input other-pdf.lhe --write lhe --out run --overwrite";
        assert!(sandbox.command(line).env("LHAPDF_DATA_PATH", search_path).output().unwrap().status.success());
        assert_relative_eq!(number(&sandbox.summary("run")["sigma_pb"]), sigma, max_relative = 1e-6);
        assert_relative_eq!(
            sandbox.histograms("run")["partons"].iter().map(|bin| bin[2]).sum::<f64>(),
            sigma,
            max_relative = 1e-6
        );
        assert!(
            sandbox.count("run", warning) == 1
                && sandbox.unzipped("run/events.lhe.gz").contains(&format!(" {named} {named}  4 1"))
        );
    }
}
