//! `mops list` and `mops card`, and the settings that every command reads.

use crate::support::*;

#[test]
fn the_list_has_the_specs() {
    let printed = Sandbox::new().mops("list");
    assert!(
        printed.contains("e+ e- -> Z -> q qbar + up to 3 j") && printed.lines().any(|line| line.starts_with("ee-za "))
    );
}

#[test]
fn a_card_reads_back_as_it_was_written() {
    let sandbox = Sandbox::new();
    let card = sandbox.mops("card ee-za --set ceiling=none --set shower.colour=leading --set cutoff=2.5");
    for line in ["format = 1", "sqrt_s = 200.0", "ceiling = \"none\"", "shower.colour = \"leading\"", "cutoff = 2.5"] {
        assert!(card.lines().any(|found| found == line), "{line} is missing");
    }
    for card in PROCESSES.map(|process| sandbox.mops(&format!("card {process}"))).into_iter().chain([card]) {
        assert_eq!(sandbox.write("card.toml", &card).mops("card card.toml"), card);
    }
}

#[test]
fn the_energy_follows_the_mass_unless_it_is_given() {
    let sandbox = Sandbox::new();
    assert!(sandbox.mops("card h-gg --set model.higgs_mass=300").contains("sqrt_s = 300.0"));
    assert!(sandbox.mops("card ee-z --set sqrt_s=90 --set model.z_mass=92").contains("sqrt_s = 90.0"));
}

#[test]
fn a_card_of_format_1_opens_whole() {
    let sandbox = Sandbox::new();
    let stored = data("../stored/card-1.toml");
    let card = sandbox.write("card.toml", &stored).mops("card card.toml");
    for line in stored.lines().filter(|line| !line.starts_with('#')) {
        assert!(card.lines().any(|found| found == line), "{line} is lost");
    }
}

#[test]
fn a_card_may_use_tables_and_is_overridden_by_the_command_line() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "card",
        "\u{feff}process = 'EE-Z'\r\ncutoff = 3\r\n[alphas]\r\nmz = 0.12 # lower\r\nRunning = false\r\n",
    );
    let expected = sandbox.mops("card ee-z --set cutoff=2 --set alphas.mz=0.12 --set alphas.running=false");
    assert_eq!(sandbox.mops("card card --set cutoff=2"), expected);
}

#[test]
fn a_bad_card_is_refused_by_its_line() {
    let sandbox = Sandbox::new();
    for (card, words) in [
        ("process = 'ee-z'\n\ncutof = 2", &["card.toml", "line 3", "`cutof`", "`cutoff`"][..]),
        ("process = 'ee-z'\nsqrt_s = 91,188", &["line 2", "91,188"]),
        ("process = 'ee-z'\ncutoff = nan", &["line 2", "`cutoff`", "not finite"]),
        ("process = 'ee-z'\ncutoff = [1]", &["line 2", "`cutoff`"]),
        ("process = 'ee-z'\ncutoff = 1\nCutoff = 2", &["line 3", "line 2"]),
        ("process = 'ee-z'\nevents = 5", &["line 2", "--events"]),
        ("process = 'ee_z'", &["line 1", "`ee-z`"]),
        ("format = 99\nprocess = 'ee-z'", &["`format`", "99"]),
        ("cutoff = 2", &["`process` is missing"]),
    ] {
        sandbox.write("card.toml", card).refuses("run card.toml", words);
    }
    sandbox.refuses("run absent.toml", &["absent.toml"]);
}

#[test]
fn bad_settings_name_the_key_and_the_nearest_choice() {
    let sandbox = Sandbox::new();
    for (arguments, words) in [
        ("eez", &["`eez`", "`ee-z`"][..]),
        ("ee-z --set shower.color=leading", &["`shower.color`", "`shower.colour`"]),
        ("ee-z --set ycut=0.1", &["`closure.ycut`"]),
        ("ee-z --set scheme=mop", &["`scheme`", "`mops`?"]),
        ("ee-z --set cutoff", &["cutoff=VALUE"]),
        ("ee-z --set cutoff=inf", &["`cutoff`", "not finite"]),
        ("ee-z --set cutoff=-1", &["`cutoff`", "nearest valid value is 0.001"]),
        ("ee-z --set corrected=4", &["`corrected`", "nearest valid value is 3"]),
        ("ee-z --set ceiling=0", &["`ceiling`", "none"]),
        ("ee-z --set cutoff=0.2", &["Landau", "`alphas.mz`", "`cutoff`"]),
        ("ee-z --set alphas.mz=0.3 --set alphas.running=false", &["Landau", "`alphas.running`"]),
        ("ee-z --set cutoff=100", &["`cutoff`", "`sqrt_s`"]),
        ("pp-z --set sqrt_s=1e6 --set cutoff=0.9", &["`cutoff`", "`sqrt_s`"]),
        ("h-gg --set sqrt_s=100", &["`sqrt_s`", "`model`", "125"]),
        ("ee-z --set model.z_mass=50", &["`model.z_mass`", "`model.fermi`", "`model.inverse_alpha`"]),
        ("pp-jj --set born.scale=mass", &["`born.scale`", "`half-ht`"]),
        ("pp-jj --set born.pt_min=4000", &["`born.pt_min`", "`sqrt_s`"]),
        ("pp-z --set born.pt_min=30", &["`born.pt_min`", "does not apply"]),
        ("ee-z --set pdf.set=Toy", &["`pdf.set`", "does not apply"]),
        ("pp-z --set sqrt_s=50", &["`sqrt_s`", "`born.mass_min`"]),
        ("pp-z --set born.mass_min=120", &["`born.mass_min`", "`born.mass_max`"]),
        ("pp-h --set sqrt_s=120", &["`sqrt_s`", "125"]),
        ("ee-z --events 0", &["--events"]),
        ("ee-z --events 1.5", &["--events", "whole"]),
        ("ee-z --seed -1", &["--seed"]),
        ("ee-z --threads 0", &["--threads"]),
    ] {
        sandbox.refuses(&format!("run {arguments}"), words);
    }
    assert!(!sandbox.path("runs").exists());
}
