//! Calls the binary and reads what it writes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

/// The processes with points from MadGraph.
pub const PROCESSES: [&str; 7] = ["ee-z", "ee-za", "h-gg", "pp-z", "pp-w", "pp-h", "pp-jj"];

/// A scratch folder to run in.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A sandbox with the files of `tests/inputs`.
    pub fn with_inputs() -> Self {
        let sandbox = Self::new();
        sandbox.copy("inputs", "");
        sandbox
    }

    /// Copies what a folder of `tests` holds into one of the sandbox.
    pub fn copy(&self, from: &str, to: &str) {
        std::fs::create_dir_all(self.path(to)).unwrap();
        let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(from)).unwrap();
        for entry in entries.map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() {
                self.copy(&format!("{from}/{name}"), &format!("./{to}/{name}"));
            } else {
                std::fs::copy(entry.path(), self.path(to).join(name)).unwrap();
            }
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn write_points(&self, points: &[Value]) -> &Self {
        self.write("points.jsonl", points.iter().map(Value::to_string).collect::<Vec<_>>().join("\n"))
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn unzipped(&self, name: &str) -> String {
        std::io::read_to_string(flate2::read::MultiGzDecoder::new(std::fs::File::open(self.path(name)).unwrap()))
            .unwrap()
    }

    /// The events of a run's Les Houches file.
    pub fn events(&self, run: &str) -> Vec<String> {
        let text = self.unzipped(&format!("{run}/events.lhe.gz"));
        text.split("<event")
            .skip(1)
            .map(|event| format!("<event{}</event>\n", event.split_once("</event>").unwrap().0))
            .collect()
    }

    pub fn summary(&self, run: &str) -> Value {
        self.json(&format!("{run}/summary.json"))
    }

    /// The cross section for a weight, given as `[name]`, or else the nominal one.
    pub fn mean(&self, run: &str, weight: &str) -> Value {
        let summary = self.summary(run);
        let named = list(&summary["weights"]).iter().find(|entry| entry["name"] == weight.trim_matches(['[', ']']));
        named.unwrap_or(&summary).clone()
    }

    /// How often a run counted a warning.
    pub fn count(&self, run: &str, warning: &str) -> u64 {
        let summary = self.summary(run);
        list(&summary["warnings"])
            .iter()
            .filter(|entry| entry["name"] == warning)
            .filter_map(|entry| entry["count"].as_u64())
            .sum()
    }

    /// Asserts that the cross sections and histograms of two runs are equal but for rounding.
    #[track_caller]
    pub fn assert_same_results(&self, first: &str, second: &str) {
        let [a, b] = [first, second].map(|run| {
            let totals = ["events", "sigma_pb", "sigma_error_pb"].map(|key| number(&self.summary(run)[key]));
            self.histograms(run).into_values().flatten().flatten().chain(totals).collect::<Vec<_>>()
        });
        assert!(a.len() > 100);
        approx::assert_relative_eq!(&a[..], &b[..], max_relative = 1e-9);
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mops"));
        // What stands in single quotes is one word.
        let words = |(n, part): (usize, &str)| -> Vec<String> {
            if n % 2 == 1 { vec![part.to_owned()] } else { part.split_whitespace().map(str::to_owned).collect() }
        };
        // A lone quote is a character like any other.
        let is_quoted = line.matches('\'').count() > 1;
        command.args(line.split(|c| c == '\'' && is_quoted).enumerate().flat_map(words)).current_dir(&self.0);
        command
    }

    pub fn call(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    /// What a successful command prints.
    #[track_caller]
    pub fn mops(&self, line: &str) -> String {
        let output = self.call(line);
        assert!(output.status.success(), "mops {line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Asserts exit status 2, no result, and a message with all these words.
    #[track_caller]
    pub fn refuses(&self, line: &str, words: &[&str]) {
        let output = self.call(line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "mops {line}: {message}");
        assert!(words.iter().all(|word| message.contains(word)), "mops {line}: {words:?} not all in: {message}");
    }

    /// The bins `[xlow, xhigh, sumw, sumw2]` of each histogram of a run, by the last part of its path.
    pub fn histograms(&self, folder: &str) -> BTreeMap<String, Vec<[f64; 4]>> {
        self.histograms_of(folder, "PARTONS")
    }

    pub fn histograms_of(&self, folder: &str, analysis: &str) -> BTreeMap<String, Vec<[f64; 4]>> {
        let start = format!("BEGIN YODA_HISTO1D_V2 /{analysis}/");
        let text = self.read(&format!("{folder}/histograms.yoda"));
        let histogram = |block: &str| {
            let row = |line: &str| {
                line.split('\t').map(str::parse).collect::<Result<Vec<f64>, _>>().ok()?.first_chunk().copied()
            };
            (block.lines().next().unwrap().to_owned(), block.lines().filter_map(row).collect())
        };
        let blocks = text.split(&start).skip(1);
        blocks.map(|block| histogram(block.split_once("END YODA").unwrap().0)).collect()
    }
}

/// Settings with which `ee-z` starts at once.
pub const SMALL: &str = "ee-z --set corrected=2 --set warmup.points=2000";

/// The shower of the paper and of Vincia. About 8 % of its `ee-z` events are non-shower states.
pub const PAPER: &str = "--set shower.recoil=local --set shower.thresholds=false";

/// The distance of two cross sections in their combined errors, and that error over the first.
pub fn pull(first: &Value, second: &Value) -> (f64, f64) {
    let error = number(&first["sigma_error_pb"]).hypot(number(&second["sigma_error_pb"]));
    ((number(&first["sigma_pb"]) - number(&second["sigma_pb"])) / error, error / number(&first["sigma_pb"]))
}

/// A file of `tests/data`.
pub fn data(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)).unwrap()
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// MadGraph's points with at most three extra partons.
pub fn points(process: &str) -> Vec<Value> {
    let mut points = json_lines(&data(&format!("{process}.jsonl")));
    points.retain(|point| list(&point["outgoing"]).len() <= if process == "pp-h" { 4 } else { 5 });
    points
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}
