//! `mops run --input`, on tree-level files of our own.

use std::io::Write;

use crate::support::*;

/// With local recoil, a tenth of a file's events are non-shower states.
const RUN: &str = "run ee-z --set corrected=2 --set warmup.points=2000 --set shower.recoil=local --overwrite";

/// A sandbox with `clean.lhe`, which has four-parton events, and that file's text.
fn with_file(events: u32) -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("tree ee-z --extra 2 --events {events} --set warmup.points=5000 --write lhe --out tree"));
    let text = sandbox.unzipped("tree/events.lhe.gz");
    sandbox.write("clean.lhe", &text);
    (sandbox, text)
}

/// The text with the columns of every particle's line changed.
fn with_particles(text: &str, change: impl Fn(&mut Vec<String>)) -> String {
    let line = |line: &str| {
        let mut words: Vec<String> = line.split(' ').map(str::to_owned).collect();
        if words.len() == 13 && words[0].parse::<i32>().is_ok() {
            change(&mut words);
        }
        words.join(" ") + "\n"
    };
    text.lines().map(line).collect()
}

/// With an error under 5 %, so that one of 20 % shows.
#[test]
fn a_file_has_the_non_shower_cross_section_of_the_sampler_within_its_cuts() {
    let (sandbox, _) = with_file(120_000);
    sandbox.mops(&format!("{RUN} --input clean.lhe --out file"));
    sandbox.mops(&format!("{RUN} --set non_shower.region=closure --set warmup.points=400000 --events 100 --out own"));
    let (pull, error) = pull(&sandbox.summary("own")["samples"][2], &sandbox.summary("file")["samples"][2]);
    assert!(pull.abs() < 3.0 && error < 0.05, "{pull}, {error}");
    assert!(sandbox.count("file", "empty_region") == 1 && sandbox.count("file", "missing_sample") > 0);
}

/// At 9 GeV no gluon can make a b pair, and under this ceiling nearly every event of the file is a non-shower state.
/// Without thresholds about 40 of them have two b pairs.
#[test]
fn states_from_a_file_feel_the_thresholds() {
    let sandbox = Sandbox::new();
    sandbox.mops("tree ee-z --extra 2 --events 20000 --set sqrt_s=9 --set closure.ycut=0.05 --set warmup.points=5000 --write lhe --out tree");
    let [with, without] = [true, false].map(|thresholds| {
        let settings = format!("--set ceiling=0.01 --set shower.thresholds={thresholds}");
        sandbox.mops(&format!("{RUN} --input tree/events.lhe.gz {settings} --write lhe --out run"));
        let events = sandbox.events("run");
        assert!(events.len() > 1000);
        events.iter().filter(|event| event.matches("\n5 1 ").count() == 2).count()
    });
    assert!(with == 0 && without > 15, "{with} and {without}");
}

#[test]
fn untidy_files_give_the_same_events() {
    let (sandbox, text) = with_file(400);
    let run = |name: &str| sandbox.mops(&format!("{RUN} --input {name} --write lhe --out {name}.run"));
    let untidy = with_particles(&text, |words| words[6..11].iter_mut().for_each(|word| *word = word.replace('e', "D")))
        .replace("<header>", "<header>\n if a < b && c > d")
        .replace("<event>", "\n\t <event npLO=\" -1 \" >")
        .replace("</event>", "# a remark\n  </event>")
        .replace("version=\"3.0\"", "version='1.0'");
    let untidy = format!("\u{feff}<?xml version=\"1.0\"?>\n{untidy}seeds 1 2 3\n").replace('\n', "\r\n");
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text.as_bytes()).unwrap();
    sandbox.write("untidy.txt", &untidy).write("packed.lhe", packed.finish().unwrap());
    sandbox.write("wide", untidy.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    run("clean.lhe");
    assert!(sandbox.events("clean.lhe.run").len() > 5);
    for name in ["untidy.txt", "packed.lhe", "wide"] {
        run(name);
        assert_eq!(sandbox.events(&format!("{name}.run")), sandbox.events("clean.lhe.run"), "{name}");
    }
}

#[test]
fn rounded_momenta_are_repaired_and_counted() {
    let (sandbox, text) = with_file(400);
    let round = |word: &mut String| *word = format!("{:.4}", word.parse::<f64>().unwrap());
    sandbox.write("rounded.lhe", with_particles(&text, |words| words[6..10].iter_mut().for_each(round)));
    sandbox.mops(&format!("{RUN} --input clean.lhe --out clean"));
    sandbox.mops(&format!("{RUN} --input rounded.lhe --write lhe --out rounded"));
    let repairs = |run| sandbox.count(run, "repaired_momentum") + sandbox.count(run, "repaired_mass");
    assert!(repairs("clean") == 0 && repairs("rounded") > 200);
    assert!(pull(&sandbox.summary("clean"), &sandbox.summary("rounded")).0.abs() < 0.1);
    let events = sandbox.events("rounded");
    for event in &events {
        let outgoing = event
            .lines()
            .map(|line| line.split(' ').collect::<Vec<_>>())
            .filter(|words| words.len() == 13 && words[1] == "1");
        let energy: f64 = outgoing.map(|words| words[9].parse::<f64>().unwrap()).sum();
        approx::assert_relative_eq!(energy, 91.188, max_relative = 1e-10);
    }
    assert!(events.len() > 5);
}

#[test]
fn a_cut_off_file_gives_its_whole_events_and_says_so() {
    let (sandbox, text) = with_file(400);
    sandbox.write("cut.lhe", &text[..text.match_indices("<event").nth(300).unwrap().0 + 200]);
    assert!(sandbox.mops(&format!("{RUN} --input cut.lhe --out run")).contains("IS CUT OFF"));
    assert_eq!(sandbox.summary("run")["input"][0]["events"], 300);
}

#[test]
fn what_does_not_fit_is_named() {
    let (sandbox, text) = with_file(400);
    sandbox.write("photons.lhe", text.replace("\n21 1 ", "\n22 1 "));
    sandbox.refuses(&format!("{RUN} --input photons.lhe --out run"), &["photons.lhe", "event ", "22"]);
    sandbox.refuses("run pp-z --input clean.lhe", &["clean.lhe", "beams"]);
    sandbox.refuses(&format!("{RUN} --input clean.lhe clean.lhe --out run"), &["same events"]);
    sandbox.refuses(&format!("{RUN} --input absent.lhe --out run"), &["absent.lhe"]);
    sandbox.write("words.lhe", "no events here").refuses(&format!("{RUN} --input words.lhe --out run"), &["words.lhe"]);
}

#[test]
fn hadron_files_bring_their_beams_multiplicities_and_leptons() {
    let sandbox = Sandbox::new();
    for extra in 0..2 {
        sandbox.mops(&format!("tree pp-z --extra {extra} --events 300 --set sqrt_s=13000 --set warmup.points=5000 --write lhe --out {extra}"));
    }
    let muons = with_particles(&sandbox.unzipped("0/events.lhe.gz"), |words| words[0] = words[0].replace("11", "13"));
    sandbox.write("muons.lhe", muons);
    sandbox.mops(
        "run pp-z --set corrected=1 --set warmup.points=2000 --input muons.lhe 1/events.lhe.gz --write lhe --out run",
    );
    let summary = sandbox.summary("run");
    assert_eq!(summary["settings"]["sqrt_s"], 13000.0);
    assert!(pull(&summary["samples"][0], &sandbox.summary("0")).0.abs() < 1.0);
    let events = sandbox.events("run");
    assert!(
        events.len() > 200 && events.iter().all(|event| event.contains("\n-13 1 ") == event.contains("extra=\"0\""))
    );
}

#[test]
fn trials_normalise_and_processes_add() {
    let sandbox = Sandbox::with_inputs();
    let electrons = sandbox.read("two-flavours-e.lhe");
    sandbox.write("down.lhe", electrons.replace(" 900.0 ", " 700.0 ").replace("2 -1 0", "1 -1 0"));
    let mirrored = |words: &mut Vec<String>| words[6] = (-words[6].parse::<f64>().unwrap()).to_string();
    let tidy: String =
        electrons.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect();
    let more = with_particles(&tidy, mirrored);
    sandbox.write("more.lhe", more.replace("900.0 ", "910.0 ")).write("slice.lhe", more.replace("900.0 ", "90.0 "));
    for (process, files, sigma) in [
        ("ee-z", "trials.lhe", 30_000.0),
        ("pp-z", "two-flavours-e.lhe two-flavours-mu.lhe", 1800.0),
        ("pp-z", "two-flavours-e.lhe two-flavours-mu.lhe --combine average", 900.0),
        ("pp-z", "two-flavours-e.lhe down.lhe more.lhe", 1605.0),
        ("pp-z", "two-flavours-e.lhe slice.lhe --combine add", 990.0),
    ] {
        // The files' scale is the mass of their Z, so no weight changes.
        sandbox.mops(&format!("run {process} --set corrected=0 --input {files} --out run --overwrite"));
        approx::assert_relative_eq!(number(&sandbox.summary("run")["sigma_pb"]), sigma, max_relative = 1e-3);
        let area: f64 = sandbox.histograms("run")["partons"].iter().map(|bin| bin[2]).sum();
        approx::assert_relative_eq!(area, sigma, max_relative = 1e-3);
    }
    assert_eq!(sandbox.count("run", "unnamed_pdf"), 2);
    sandbox
        .refuses("run pp-z --set corrected=0 --input two-flavours-e.lhe slice.lhe", &["slice.lhe", "`--combine add`"]);
}

/// At the file's own scale no PDF is reweighted, so its cross section stays.
#[test]
fn a_file_whose_quarks_mix_keeps_its_own_matrix() {
    let sandbox = Sandbox::with_inputs();
    sandbox.mops("run pp-w --set corrected=1 --set born.scale=91 --input ckm.lhe --out adopted");
    sandbox.mops("run pp-w --set corrected=1 --set born.scale=91 --set model.ckm=[1,0.5,0.5,0.5,1,0.5] --input ckm.lhe --out given");
    let summary = sandbox.summary("adopted");
    assert_eq!((summary["events"].as_u64(), summary["settings"]["model.ckm"].as_str()), (Some(3), Some("pdg")));
    approx::assert_relative_eq!(number(&summary["sigma_pb"]), 9000.0, max_relative = 1e-9);
    assert_eq!(["adopted", "given"].map(|run| sandbox.count(run, "mixed_input")), [1, 0]);
    sandbox.assert_same_results("adopted", "given");
    let diagonal = "run pp-w --set corrected=1 --set model.ckm=[1,0,0,0,1,0] --input ckm.lhe";
    sandbox.refuses(diagonal, &["ckm.lhe", "event 2", "quark mixing", "model.ckm"]);
}

#[test]
fn what_is_not_our_tree_level_is_refused_or_flagged() {
    let sandbox = Sandbox::with_inputs();
    sandbox.refuses("run pp-z --set corrected=1 --input nlo.lhe", &["nlo.lhe", "NLO", "not tree level"]);
    sandbox.write("no-header.lhe", sandbox.read("nlo.lhe").replace("POWHEG-BOX-V2", "unknown"));
    sandbox.refuses("run pp-z --set corrected=1 --input two-flavours-e.lhe no-header.lhe", &["no-header.lhe", "NLO"]);
    sandbox.mops(&format!("run {SMALL} --events 9 --write lhe --out showered"));
    sandbox.refuses("run ee-z --input showered/events.lhe.gz", &["mops has showered"]);
    sandbox.write("negative.lhe", sandbox.read("other-pdf.lhe").replacen("4 1 800", "4 1 -800", 1));
    sandbox.mops("run pp-z --set corrected=0 --input negative.lhe --out run");
    assert_eq!(sandbox.count("run", "negative_input"), 1);
}

/// Each file has 900 pb in four events, of which 4, 3 and 1 have electrons and the others muons.
#[test]
fn samples_that_mix_generations_average_to_their_cross_section() {
    let sandbox = Sandbox::with_inputs();
    let electrons = sandbox.read("two-flavours-e.lhe");
    for muons in [0, 1, 3] {
        sandbox.write(&format!("{muons}.lhe"), electrons.replacen("11  1 1 2", "13  1 1 2", 2 * muons));
    }
    sandbox.mops("run pp-z --set corrected=0 --input 0.lhe 1.lhe 3.lhe --out run");
    approx::assert_relative_eq!(number(&sandbox.summary("run")["sigma_pb"]), 900.0, max_relative = 1e-3);
}
