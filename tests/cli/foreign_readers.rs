//! Our Les Houches files, scanned by the rules of the programs that read them.

use std::collections::BTreeMap;

use approx::assert_relative_eq;

use crate::support::*;

const EVENTS: usize = 40;

/// The text of a file with five weights, and the mean of each by its name.
fn file(process: &str) -> (String, BTreeMap<String, f64>) {
    let sandbox = Sandbox::new();
    let settings = "--set corrected=1 --set warmup.points=2000 --set weights.scales=true";
    sandbox.mops(&format!("run {process} --events {EVENTS} {settings} --write lhe --out run"));
    let summary = sandbox.summary("run");
    let mean = |weight: &serde_json::Value| (weight["name"].as_str().unwrap().to_owned(), number(&weight["sigma_pb"]));
    let means: BTreeMap<_, _> = list(&summary["weights"]).iter().map(mean).collect();
    assert_eq!(means.len(), 7);
    (sandbox.unzipped("run/events.lhe.gz"), means)
}

#[track_caller]
fn assert_means(events: &[BTreeMap<String, f64>], means: &BTreeMap<String, f64>) {
    assert_eq!(events.len(), EVENTS);
    for (name, mean) in means {
        assert_relative_eq!(
            events.iter().map(|weights| weights[name]).sum::<f64>() / EVENTS as f64,
            mean,
            max_relative = 1e-9
        );
    }
}

/// Delphes 3.5 goes by lines. One with the very text `<event>` starts an event. The next has the number of particles,
/// and those follow with 13 numbers each. A line with `<wgt` has a name in quotes and a number after the next `>`.
#[test]
fn delphes_finds_every_event_and_weight() {
    for process in ["ee-z", "pp-z"] {
        let (text, means) = file(process);
        let mut lines = text.lines();
        let mut events = Vec::<BTreeMap<_, _>>::new();
        while let Some(line) = lines.next() {
            if line.contains("<event>") {
                let particles = lines.next().unwrap().split_whitespace().next().unwrap().parse().unwrap();
                let is_particle =
                    |line: &&str| line.split_whitespace().filter(|word| word.parse::<f64>().is_ok()).count() == 13;
                assert!(particles >= 4 && lines.by_ref().take(particles).filter(is_particle).count() == particles);
                events.push(BTreeMap::new());
            } else if let Some((_, rest)) = line.split_once("<wgt") {
                let name = rest.split(['"', '\'']).nth(1).unwrap().to_owned();
                let value = rest.split(['>', '<']).nth(1).unwrap().trim().parse().unwrap();
                events.last_mut().unwrap().insert(name, value);
            }
        }
        assert_means(&events, &means);
    }
}

/// `ThePEG` 2.3 takes the names from the lines within a `weightgroup` of the header. Between an event's lines `<rwgt>`
/// and `</rwgt>` it splits each line at white space: the second word has the name, and the third is the number.
#[test]
fn thepeg_finds_every_event_and_weight() {
    let name = |word: &str| word.trim_start_matches("id=").trim_matches(['"', '\'', '>']).to_owned();
    let within = |text: &str, start: &str, end: &str| -> Vec<Vec<String>> {
        let lines =
            text.lines().skip_while(|line| !line.contains(start)).skip(1).take_while(|line| !line.contains(end));
        lines.map(|line| line.split_whitespace().map(str::to_owned).collect()).collect()
    };
    for process in ["ee-z", "pp-z"] {
        let (text, means) = file(process);
        let mut declared: Vec<_> =
            within(&text, "<weightgroup", "</weightgroup").iter().map(|words| name(&words[1])).collect();
        declared.sort();
        assert!(declared.iter().eq(means.keys()));
        let weights = |event| {
            within(event, "<rwgt", "</rwgt").iter().map(|words| (name(&words[1]), words[2].parse().unwrap())).collect()
        };
        assert_means(&text.split("<event").skip(1).map(weights).collect::<Vec<_>>(), &means);
    }
}

/// A Pythia showers from SCALUP, and from the mass of a resonance above partons.
#[test]
fn only_tree_level_files_invite_a_shower() {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("run {SMALL} --events 50 --write lhe --out run"));
    sandbox.mops("tree ee-z --extra 1 --events 50 --set warmup.points=2000 --write lhe --out tree");
    let scale = |event: &str| event.split_whitespace().nth(4).unwrap().parse::<f64>().unwrap();
    assert!(sandbox.events("run").iter().all(|event| scale(event) < 0.11 && !event.contains("\n23 2 ")));
    assert!(sandbox.events("run").iter().all(|event| event.contains("hard_scale=\"9.1188")));
    assert!(sandbox.events("tree").iter().all(|event| scale(event) > 91.0 && event.contains("\n23 2 ")));
    let has_advice = |run: &str| sandbox.unzipped(&format!("{run}/events.lhe.gz")).contains("pTmaxMatch");
    assert!(has_advice("run") && !has_advice("tree"));
}
