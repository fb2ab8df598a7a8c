//! Slices as files and folders: their cuts hold as written, and they add only where they are disjoint.

use approx::assert_relative_eq;
use mops::analysis::anti_kt_jets;

use crate::support::*;

const RUN: &str = "run pp-z --set corrected=1 --set cutoff=3 --set warmup.points=10000 --analysis ATLAS_2014_I1300647";

/// Makes the folders `low`, `middle` and `high`, with different numbers of events.
fn slices(keys: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, min, max, events) in [("low", 0, "20", 900), ("middle", 20, "80", 500), ("high", 80, "none", 300)] {
        let cuts = format!("--set cuts.boson_pt_min={min} --set cuts.boson_pt_max={max}");
        sandbox.mops(&format!("{RUN} {keys} {cuts} --events {events} --write lhe,hepmc --out {name}"));
    }
    sandbox
}

fn sigma(sandbox: &Sandbox, run: &str) -> f64 {
    number(&sandbox.summary(run)["sigma_pb"])
}

#[test]
fn disjoint_slices_add_in_merge_analyse_and_plot() {
    let sandbox = slices("");
    sandbox.mops("merge high low middle --out all");
    let parts = ["low", "middle", "high"];
    assert_relative_eq!(
        sigma(&sandbox, "all"),
        parts.iter().map(|run| sigma(&sandbox, run)).sum::<f64>(),
        max_relative = 1e-12
    );
    let spectra = parts.map(|run| sandbox.histograms(run).remove("z_pt").unwrap());
    for (n, bin) in sandbox.histograms("all")["z_pt"].iter().enumerate() {
        for column in [2, 3] {
            assert_relative_eq!(
                bin[column],
                spectra.iter().map(|bins| bins[n][column]).sum::<f64>(),
                max_relative = 1e-9
            );
        }
    }

    // Files, and the folders of analysed files, give the same. So does a histogram that is normalised.
    let normalised = |run| {
        sandbox.histograms_of(run, "ATLAS_2014_I1300647").into_values().flatten().map(|bin| bin[2]).collect::<Vec<_>>()
    };
    let analyse =
        |files: &str, out| sandbox.mops(&format!("analyse {files} --analysis ATLAS_2014_I1300647 --out {out}"));
    for format in ["lhe", "hepmc"] {
        analyse(&parts.map(|run| format!("{run}/events.{format}.gz")).join(" "), format);
        assert_relative_eq!(sigma(&sandbox, format), sigma(&sandbox, "all"), max_relative = 1e-9);
        assert_relative_eq!(normalised(format)[..], normalised("all")[..], max_relative = 1e-9);
        assert!(list(&sandbox.summary(format)["warnings"]).is_empty());
    }
    for (run, out) in parts.into_iter().zip(["a", "b", "c"]) {
        analyse(&format!("{run}/events.lhe.gz"), out);
    }
    sandbox.mops("merge a b c --out abc");
    assert_relative_eq!(normalised("abc")[..], normalised("all")[..], max_relative = 1e-9);
    let printed = sandbox.mops("plot low middle high --combine add --reference all/histograms.yoda --only z_pt");
    assert!(printed.contains("3 slices") && printed.contains("worst ratio 1.000"), "{printed}");

    sandbox.mops("merge low high --out gap");
    sandbox.mops("analyse low/events.lhe.gz high/events.lhe.gz --out analysed-gap");
    assert_eq!(["all", "gap", "analysed-gap"].map(|run| sandbox.count(run, "missing_slice")), [0, 1, 1]);

    sandbox.mops("merge middle high --out upper");
    assert_eq!(sandbox.count("upper", "missing_slice"), 1);

    // The shards of a slice may stand among the others.
    let cuts = "--set cuts.boson_pt_min=80 --events 300 --warm-up high.warm-up";
    for shard in 0..2 {
        sandbox.mops(&format!("{RUN} {cuts} --shard {shard}/2 --out high-{shard}"));
    }
    sandbox.mops("merge low high-0 middle high-1 --out from-shards");
    sandbox.assert_same_results("all", "from-shards");
    sandbox.refuses("merge low high-0", &["shards are missing"]);

    for (name, keys) in [("wide", "--set cuts.boson_pt_min=50"), ("uncut", ""), ("jets", "--set cuts.ht_min=100")] {
        sandbox.mops(&format!("{RUN} {keys} --events 20 --write lhe --out {name}"));
        sandbox.refuses(&format!("merge low middle {name}"), &["overlap", name]);
        sandbox.refuses(&format!("plot low middle {name} --combine add"), &["overlap", name]);
        for how in ["", "--combine add"] {
            sandbox.refuses(&format!("analyse middle/events.lhe.gz {name}/events.lhe.gz {how}"), &["overlap", name]);
        }
    }
    sandbox.refuses("analyse low/events.lhe.gz low/events.hepmc.gz --combine add", &["overlap"]);
    sandbox.refuses("analyse low/events.lhe.gz high/events.lhe.gz --combine average", &["`cuts`", "averaged"]);
    sandbox.mops(&format!("{RUN} --set cuts.boson_pt_min=80 --set alphas.mz=0.12 --events 20 --out other"));
    sandbox.refuses("merge low other", &["`alphas.mz` is 0.12, not 0.13"]);

    // Equal cuts in another mass window are another slice.
    sandbox.mops(&format!("{RUN} --set cuts.boson_pt_max=20 --set born.mass_min=116 --set born.mass_max=200 --events 20 --write lhe --out heavy"));
    sandbox.mops("analyse low/events.lhe.gz heavy/events.lhe.gz --out masses");
    assert_relative_eq!(
        sigma(&sandbox, "masses"),
        sigma(&sandbox, "low") + sigma(&sandbox, "heavy"),
        max_relative = 1e-9
    );
}

#[test]
fn slices_are_of_one_process_by_their_particles_and_not_by_its_spelling() {
    let sandbox = Sandbox::new();
    let run = |process: &str, cuts: &str, out: &str| {
        let keys = "--events 50 --set warmup.points=2000 --set corrected=0 --set hard_jets=false --write lhe";
        let card = format!("{out}.toml");
        sandbox.write(&card, format!("process = \"{process}\"\n{cuts}"));
        sandbox.mops(&format!("run {card} {keys} --out {out}"));
    };
    let window = "born.mass_min = 66\nborn.mass_max = 116";
    run("pp-z", "cuts.boson_pt_max = 20", "low");
    run("p p > z/a > e+ e- + up to 1 j", &format!("cuts.boson_pt_max = 40\n{window}"), "wide");
    run("p p > z/a > mu+ mu- + up to 1 j", &format!("cuts.boson_pt_max = 40\n{window}"), "muons");
    run("pp-h", "cuts.boson_pt_max = 40", "gluon-fusion");
    run("pp-vbf", "cuts.boson_pt_max = 60", "boson-fusion");
    for how in ["", "--combine add"] {
        sandbox.refuses(&format!("analyse low/events.lhe.gz wide/events.lhe.gz {how}"), &["overlap", "wide"]);
    }
    for [first, second] in [["low", "muons"], ["gluon-fusion", "boson-fusion"]] {
        let out = format!("with-{second}");
        sandbox.mops(&format!("analyse {first}/events.lhe.gz {second}/events.lhe.gz --out {out}"));
        assert_relative_eq!(
            sigma(&sandbox, &out),
            sigma(&sandbox, first) + sigma(&sandbox, second),
            max_relative = 1e-9
        );
    }
}

/// The sum has an error of under 1 %. A factor from each slice's own cross section would triple it.
#[test]
fn slices_have_the_normalisation_factor_of_the_uncut_run() {
    for total in ["born", "2000"] {
        let sandbox = slices(&format!("--set normalisation={total}"));
        sandbox.mops(&format!("{RUN} --set normalisation={total} --events 1000 --out uncut"));
        sandbox.mops("merge low middle high --out all");
        let factor = |run| number(&sandbox.summary(run)["normalisation_factor"]);
        assert_relative_eq!(["low", "middle", "high"].map(factor)[..], [factor("uncut"); 3][..], max_relative = 1e-12);
        let shared = number(&sandbox.summary("all")["normalisation_error"]) * sigma(&sandbox, "all");
        assert!(shared > 0.0 && number(&sandbox.summary("all")["sigma_error_pb"]) > shared);
        let (pull, error) = pull(&sandbox.summary("all"), &sandbox.summary("uncut"));
        assert!(pull.abs() < 3.0 && error < 0.015, "{pull} {error}");
    }
}

/// The code and the momentum of each outgoing particle of a Les Houches event.
fn outgoing(event: &str) -> Vec<(i32, [f64; 4])> {
    let particle = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [id, "1", _, _, _, _, x, y, z, energy, ..] => {
            Some((id.parse().unwrap(), [energy, x, y, z].map(|word| word.parse().unwrap())))
        }
        _ => None,
    };
    event.lines().skip(2).filter_map(particle).collect()
}

/// The cuts are so soft and narrow that the masses of τ, c and b, which only the record has, would move many events out.
#[test]
fn the_cuts_hold_for_the_record_as_it_is_written() {
    let sandbox = Sandbox::new();
    let cuts =
        ["lepton_pt_min=3", "jet_pt_min=2", "ht_min=10", "ht_max=14"].map(|cut| format!("--set cuts.{cut}")).join(" ");
    let process =
        "pp-z --set corrected=0 --set leptons=tau --set born.mass_min=8 --set born.mass_max=20 --set born.scale=30";
    sandbox.mops(&format!("run {process} --set warmup.points=10000 {cuts} --events 4000 --write lhe --out run"));
    for event in sandbox.events("run") {
        let (leptons, partons): (Vec<_>, Vec<_>) = outgoing(&event).into_iter().partition(|(id, _)| id.abs() == 15);
        let jets = anti_kt_jets(&partons.iter().map(|parton| parton.1).collect::<Vec<_>>(), 0.4, 2.0);
        let ht: f64 = jets.iter().map(|jet| jet[1].hypot(jet[2])).sum();
        assert!(
            (10.0..14.0).contains(&ht) && leptons.iter().filter(|(_, p)| p[1].hypot(p[2]) >= 3.0).count() == 2,
            "{event}"
        );
    }
}

#[test]
fn cuts_act_on_input_events_and_are_named_where_they_do_not_act() {
    let sandbox = Sandbox::new();
    let keys = "pp-z --set corrected=0 --set warmup.points=2000";
    let cut = "--set cuts.boson_pt_min=20";
    sandbox.mops(&format!("tree {keys} --extra 0 --events 2000 {cut} --write lhe --out tree"));
    assert_eq!(sandbox.count("tree", "ignored_cuts"), 1);
    sandbox.mops(&format!("run {keys} --input tree/events.lhe.gz --out all"));
    sandbox.mops(&format!("run {keys} --input tree/events.lhe.gz {cut} --out cut"));
    sandbox.mops(&format!("run {keys} --input tree/events.lhe.gz --set cuts.boson_pt_max=20 --out rest"));
    let soft: f64 = sandbox.histograms("all")["z_pt"].iter().filter(|bin| bin[1] <= 20.0).map(|bin| bin[2]).sum();
    assert_relative_eq!(sigma(&sandbox, "rest"), soft, max_relative = 1e-9);
    assert_relative_eq!(sigma(&sandbox, "cut"), sigma(&sandbox, "all") - soft, max_relative = 1e-9);
    sandbox.refuses(
        &format!("run {keys} --input tree/events.lhe.gz {cut} --set normalisation=born"),
        &["`cuts`", "`normalisation`"],
    );

    sandbox.mops(&format!("run {keys} --events 10 --set cuts.jet_pt_min=50 --out idle"));
    assert_eq!(sandbox.count("idle", "unused_jet_cuts"), 1);
}
