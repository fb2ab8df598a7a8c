//! Every parser, as a function of bytes that may refuse them and must never panic. `fuzz/` drives these at length.

use mops_core::setup::point::Point;

use crate::error::{Error, Result};
use crate::formats::lines::Lines;
use crate::formats::{hepmc, lhapdf, lhe, text, yoda};
use crate::run::state::State;
use crate::settings::{Catalogue, Settings, card};

crate::process! {
    #[process(name = "ee-z")]
    Small: e+ e- -> Z -> q qbar + up to 3 j
}

/// Whether the parser with this name takes the bytes.
#[must_use]
pub fn accepts(parser: &str, bytes: &[u8]) -> bool {
    Lines::of_bytes(bytes.to_vec()).and_then(|lines| parse(parser, lines)).is_ok()
}

fn parse(parser: &str, lines: Lines) -> Result<()> {
    let whole = |lines| text::whole(lines, text::TABLE);
    match parser {
        "card" => card::read(&whole(lines)?, &Catalogue::of::<Small>())?.check().map(drop),
        "checkpoint" => State::parse(&whole(lines)?)?.summary().json().map(drop),
        "yoda" => yoda::parse(lines).map(drop),
        "points" => {
            let point: Point = serde_json::from_str(&whole(lines)?).map_err(crate::formats::json_error)?;
            let engine = Settings::of::<Small>().engine_for_points()?;
            engine.explain(&point).map(drop).map_err(|error| Error::BadInput(error.to_string()))
        }
        // The description of a set, and its grid after a line `===`.
        "pdf" => {
            let text = whole(lines)?;
            let (info, grid) = text.split_once("===\n").unwrap_or((&text, ""));
            lhapdf::Info::default()
                .with(info)
                .and_then(|info| lhapdf::grid(grid, &info))
                .map(drop)
                .map_err(Error::BadInput)
        }
        "lhe" => {
            let mut reader = lhe::Reader::new(lines)?;
            let mut normaliser = lhe::Normaliser::new(&reader);
            while let Some(mut record) = reader.next()? {
                normaliser.count(&mut record);
                lhe::showered::restore_massless(&mut record, &reader.run_info);
                drop((record.collision(), record.reaction()));
            }
            normaliser.check()
        }
        "hepmc" => {
            let mut reader = hepmc::Reader::new(lines)?;
            while reader.next()?.is_some() || reader.next_listing()? {}
            Ok(())
        }
        other => Err(Error::BadInput(format!("there is no parser `{other}`"))),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    use proptest::test_runner::{Config, RngSeed, TestRunner};

    use super::accepts;

    const WORDS: [&str; 14] = [
        "",
        "\n",
        "-1",
        "0",
        "NaN",
        "1e999",
        "1e-320",
        "99999999999999999999",
        "4294967295",
        "<",
        "\"",
        "é",
        "[]",
        "---",
    ];

    /// The name of each parser, with the text of each of its seeds.
    fn seeds() -> impl Iterator<Item = (&'static str, String)> {
        ["card", "checkpoint", "yoda", "points", "pdf", "lhe", "hepmc"].into_iter().flat_map(|parser| {
            let files = std::fs::read_dir(format!("{}/fuzz/seeds/{parser}", env!("CARGO_MANIFEST_DIR"))).unwrap();
            files.map(move |file| (parser, std::fs::read_to_string(file.unwrap().path()).unwrap()))
        })
    }

    /// Replaces up to three words or whole lines of each seed, 500 times.
    #[test]
    fn no_parser_panics_on_a_damaged_file() {
        for (parser, seed) in seeds() {
            assert!(accepts(parser, seed.as_bytes()), "{parser}: {seed}");
            let config =
                Config { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
            let damages =
                prop::collection::vec((any::<Index>(), select(&WORDS[..]), select(&[" ,:\n", "\n"][..])), 1..4);
            let damaged = |damages: Vec<(Index, &str, &str)>| {
                let text = damages.into_iter().fold(seed.clone() + "\n", |text, (place, word, ends)| {
                    let mut parts: Vec<_> = text.split_inclusive(|c| ends.contains(c)).map(str::to_owned).collect();
                    let part = place.get_mut(&mut parts);
                    *part = word.chars().chain(part.pop()).collect();
                    parts.concat()
                });
                std::hint::black_box(accepts(parser, text.as_bytes()));
                Ok(())
            };
            TestRunner::new(config).run(&damages, damaged).unwrap();
        }
    }
}
