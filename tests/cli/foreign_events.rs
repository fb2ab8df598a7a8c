//! `mops analyse` on event files in the forms that other programs write.

use approx::assert_relative_eq;

use crate::support::*;

const Z_JETS: &str = "ATLAS_2013_I1230812";

/// Analyses into the folder `out`, and returns the number of events and the cross section of each weight.
#[track_caller]
fn analysed(sandbox: &Sandbox, words: &str) -> (f64, Vec<f64>) {
    sandbox.mops(&format!("analyse {words} --analysis {Z_JETS} --out out --overwrite"));
    let summary = sandbox.summary("out");
    (number(&summary["events"]), list(&summary["weights"]).iter().map(|weight| number(&weight["sigma_pb"])).collect())
}

#[track_caller]
fn assert_reads(sandbox: &Sandbox, words: &str, events: f64, sigmas: &[f64]) {
    let found = analysed(sandbox, words);
    assert_relative_eq!(found.0, events);
    assert_relative_eq!(&found.1[..], sigmas, max_relative = 1e-9);
}

/// The cross sections for at least no jet and at least one.
#[track_caller]
fn assert_jets(sandbox: &Sandbox, words: &str, expected: [f64; 2]) {
    analysed(sandbox, words);
    let bins = &sandbox.histograms_of("out", Z_JETS)["d01-x01-y01"];
    assert_relative_eq!(&[bins[0][2], bins[1][2]][..], &expected[..], max_relative = 1e-9);
}

fn weight_names(sandbox: &Sandbox) -> Vec<String> {
    list(&sandbox.summary("out")["weights"]).iter().map(|weight| weight["name"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn processes_add_and_samples_of_one_average() {
    let sandbox = Sandbox::with_inputs();
    let electrons = sandbox.read("two-flavours-e.lhe");
    sandbox.write("more-e.lhe", electrons.replace(" 900.0 ", " 910.0 "));
    sandbox.write("slice.lhe", electrons.replace(" 900.0 ", " 90.0 "));
    sandbox.write("down.lhe", electrons.replace(" 900.0 ", " 700.0 ").replace("2 -1 0", "1 -1 0"));
    assert_jets(&sandbox, "two-flavours-e.lhe two-flavours-mu.lhe", [900.0, 0.0]);
    for (files, sigma, said, warnings) in [
        ("two-flavours-mu.lhe", 1800.0, "were added", 0),
        ("two-flavours-mu.lhe --combine average", 900.0, "were averaged", 0),
        ("more-e.lhe", 905.0, "were averaged", 0),
        ("two-flavours-mu.lhe more-e.lhe", 1805.0, "averaged, and the processes added", 0),
        ("down.lhe", 1600.0, "were added", 0),
        ("slice.lhe", 495.0, "--combine add", 1),
        ("slice.lhe --combine add", 990.0, "were added", 0),
    ] {
        let printed = sandbox.mops(&format!("analyse two-flavours-e.lhe {files} --out out --overwrite"));
        assert!(printed.contains(said), "{files}: {printed}");
        assert_relative_eq!(number(&sandbox.summary("out")["sigma_pb"]), sigma, max_relative = 1e-9);
        assert_eq!(sandbox.count("out", "differing_cross_sections"), warnings, "{files}");
    }
}

#[test]
fn multiplicities_add_and_showered_runs_average() {
    let sandbox = Sandbox::new();
    let sigma = |run: &str| number(&sandbox.summary(run)["sigma_pb"]);
    for n in [0, 1] {
        sandbox.mops(&format!("tree ee-z --extra {n} --events 50 --set warmup.points=2000 --write lhe --out tree{n}"));
        sandbox.mops(&format!("run {SMALL} --events 5 --seed {n} --write lhe --out run{n}"));
    }
    assert_reads(&sandbox, "tree0/events.lhe.gz tree1/events.lhe.gz", 100.0, &[sigma("tree0") + sigma("tree1")]);
    let average = analysed(&sandbox, "run0/events.lhe.gz run1/events.lhe.gz").1[0];
    assert_relative_eq!(average, sigma("run0").midpoint(sigma("run1")), max_relative = 1e-9);
}

#[test]
fn les_houches_weights_are_normalised_as_their_writers_mean() {
    let sandbox = Sandbox::with_inputs();
    assert_reads(&sandbox, "trials.lhe", 4.0, &[30_000.0]);
    assert_jets(&sandbox, "unequal-3.lhe", [50.0, 0.5]);
    assert_eq!(sandbox.count("out", "input_normalisation"), 1);
    let unequal = sandbox.read("unequal-3.lhe");
    assert_jets(
        sandbox.write("zero.lhe", unequal.replacen("5 1 +1.0", "5 1 +0.0", 1)),
        "zero.lhe",
        [50.0, 50.0 / 199.0],
    );
    let unfilled = unequal.replace("5 1 +1.0", "5 1 +0.0").replace("4 1 +9.9", "4 1 +0.0");
    assert_jets(sandbox.write("unfilled.lhe", unfilled), "unfilled.lhe", [50.0, 25.0]);
    let units = sandbox.read("weights-lines.lhe").replace(" -4 1", " 3 1").replace("+8.0000000e+02", "1");
    assert_reads(sandbox.write("units.lhe", units), "units.lhe", 3.0, &[800.0, 880.0, 720.0]);
}

#[test]
fn les_houches_weights_are_found_in_every_form() {
    let sandbox = Sandbox::with_inputs();
    assert_reads(&sandbox, "weights-lines.lhe", 3.0, &[800.0, 880.0, 720.0]);
    assert_reads(&sandbox, "wgt-next-line.lhe", 2.0, &[10.0, 20.0, 5.0]);
    assert_eq!(weight_names(&sandbox), ["nominal", "up", "down"]);
    let plain = sandbox.read("other-pdf.lhe");
    for (form, name) in [
        ("#new weight,renfact,facfact,pdf1,pdf2 400.0 2.0 1.0 10800 10800 lha", "MUR2_MUF1_PDF10800"),
        ("<weight name=\"half\"> 4.0D+02 </weight>\n<weight name=\"sqme_prc\">3</weight>", "half"),
        ("<rwgt><wgt id='undeclared'>400</wgt></rwgt>", "undeclared"),
        ("<weights>400</weights>", "weight_1"),
    ] {
        sandbox.write("form.lhe", plain.replace("</event>", &format!("{form}\n</event>")));
        assert_reads(&sandbox, "form.lhe", 4.0, &[800.0, 400.0]);
        assert_eq!(weight_names(&sandbox), ["nominal", name]);
    }
    let twice =
        "#new weight,renfact,facfact,pdf1,pdf2 400 1 1 1 1 lha\n#new weight,renfact,facfact,pdf1,pdf2 200 1 1 1 1 lha";
    for (form, sigmas, warning) in [
        (twice, &[800.0, 400.0, 200.0][..], None),
        ("<wgt id='nominal'>400</wgt>", &[800.0, 400.0], None),
        ("<wgt id='a'>0.40+103</wgt><weights>0.4e103</weights>", &[800.0, 4e102], None),
        ("<wgt id='a'>400</wgt><weights>1 2 3</weights>", &[800.0, 400.0], Some("unknown_weight")),
        ("<wgt id='a'>NaN</wgt>", &[800.0, 800.0], Some("missing_weight")),
    ] {
        sandbox.write("form.lhe", plain.replace("</event>", &format!("{form}\n</event>")));
        assert_reads(&sandbox, "form.lhe", 4.0, sigmas);
        assert_eq!(sandbox.summary("out")["warnings"][0]["name"].as_str(), warning, "{form}");
    }
}

#[test]
fn hepmc_weights_are_found_by_name() {
    let sandbox = Sandbox::with_inputs();
    assert_reads(&sandbox, "names-with-spaces.hepmc", 2.0, &[1000.0, 900.0, 1100.0]);
    assert_eq!(weight_names(&sandbox), ["Weight", "muR=2 muF=1", "muR=0.5 muF=1"]);
    assert_jets(&sandbox, "nominal-not-first.hepmc", [1000.0, 100.0]);
    let text = sandbox.read("nominal-not-first.hepmc");
    sandbox.write("own-sigma.hepmc", text.replace("\\|", " ").replace("1000.0 1.0 -1 -1", "1 1 -1 -1 2 1 500 1"));
    assert_jets(&sandbox, "own-sigma.hepmc", [500.0, 50.0]);
    assert_eq!(sandbox.count("out", "no_nominal_weight"), 0);
    analysed(sandbox.write("unnamed.hepmc", text.replace("|Weight", "|other")), "unnamed.hepmc");
    assert_eq!(sandbox.count("out", "no_nominal_weight"), 1);
}

#[test]
fn hepmc2_and_joined_files_are_read() {
    let sandbox = Sandbox::with_inputs();
    assert_reads(&sandbox, "hepmc2.hepmc", 2.0, &[30_000.0]);
    assert_reads(&sandbox, "joined.hepmc", 2.0, &[10.0]);
    let joined = sandbox.read("joined.hepmc");
    let old = sandbox.read("hepmc2.hepmc");
    assert_reads(
        sandbox.write("unlike.hepmc", joined.replacen("Section 10 ", "Section 10.2 ", 1)),
        "unlike.hepmc",
        2.0,
        &[10.1],
    );
    let electrons = sandbox.read("beam-status.hepmc");
    let both = format!("{electrons}{}", electrons.replace("11 ", "13 "));
    assert_reads(sandbox.write("both.hepmc", both), "both.hepmc", 4.0, &[180.0]);
    assert_eq!(sandbox.count("out", "too_few_to_tell"), 1);
    let cut = format!("{}{old}", &old[..old.rfind("P 4").unwrap()]);
    assert_reads(sandbox.write("cut.hepmc", cut), "cut.hepmc", 3.0, &[30_000.0]);
    assert_eq!(sandbox.count("out", "cut_off_input"), 1);
    sandbox
        .write("older.hepmc", old.replace("IO_GenEvent", "IO_Ascii"))
        .refuses("analyse older.hepmc", &["`IO_Ascii`"]);
    sandbox.write("short.hepmc", old.replace(" 2 2 0\n", " 2 3 0\n")).refuses("analyse short.hepmc", &["4 particles"]);
}

#[test]
fn hepmc_beams_need_no_status_and_momenta_have_either_unit() {
    let sandbox = Sandbox::with_inputs();
    assert_jets(&sandbox, "beam-status.hepmc", [90.0, 90.0]);
    assert!(sandbox.histograms("out").contains_key("z_pt") && sandbox.count("out", "other_energy") == 0);
    let in_mev = |line: &str| {
        let is_momentum = |n| line.starts_with("P ") && (4..9).contains(&n);
        let word =
            |(n, word): (usize, &str)| if is_momentum(n) { format!("{word}e3") } else { word.replace("GEV", "MEV") };
        line.split(' ').enumerate().map(word).collect::<Vec<_>>().join(" ") + "\n"
    };
    sandbox.write("mev.hepmc", sandbox.read("dressed-ht.hepmc").lines().map(in_mev).collect::<String>());
    for file in ["dressed-ht", "mev"] {
        sandbox.mops(&format!("analyse {file}.hepmc --analysis {Z_JETS} --out {file}"));
    }
    sandbox.assert_same_results("dressed-ht", "mev");
    // The jet has 40 GeV, and the leptons 30 and 45. One of them has a photon of 15 GeV.
    let filled: Vec<_> = sandbox.histograms_of("mev", Z_JETS)["d27-x01-y01"]
        .iter()
        .filter(|bin| bin[2] > 0.0)
        .map(|bin| bin[0])
        .collect();
    assert_relative_eq!(&filled[..], &[110.0][..]);
}

/// The final states are the same pions.
#[test]
fn hadron_level_files_differ_by_their_hard_process() {
    let sandbox = Sandbox::new();
    let file = |name: &str, id: i32, status: i32| {
        let event = format!(
            "E 1 2 4\nA 0 GenCrossSection 10 0.1 -1 -1\nP 1 0 11 0 0 45 45 0 4\nP 2 0 -11 0 0 -45 45 0 4\nV -1 0 [1,2]\n\
             P 3 -1 {id} 45 0 0 45 0 {status}\nP 4 3 211 45 0 0 45 0 1\n"
        );
        sandbox.write(
            name,
            format!("HepMC::Asciiv3-START_EVENT_LISTING\n{}HepMC::Asciiv3-END_EVENT_LISTING\n", event.repeat(9)),
        );
    };
    for (name, id, status) in [("b", 5, 23), ("more-b", 5, 23), ("d", 1, 23), ("tau", 15, 2), ("unmarked", 5, 11)] {
        file(name, id, status);
    }
    for (files, sigma) in [("b d", 20.0), ("b more-b", 10.0), ("b unmarked", 10.0), ("unmarked tau", 20.0)] {
        assert_reads(&sandbox, files, 18.0, &[sigma]);
    }
}
