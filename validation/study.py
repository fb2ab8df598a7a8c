"""Runs and plots in one folder. A finished run is kept, and one that was interrupted goes on."""

import argparse
import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
MOPS = ROOT / "target/release/mops"
ON_SHELL_Z = ROOT / "target/release/examples/on_shell_z"

# `sumw` and `sumw2` of each bin, by its low edge.
Bins = dict[float, tuple[float, float]]

# The paper adds the + 1 states above the Born's scale to both of its ordered showers.
SCHEMES = {
    "shower": "--set scheme=shower --set hard_jets=true",
    "mops": "--set scheme=mops --set hard_jets=true",
    "mops+unordered": "--band",
    "gks": "--set scheme=gks",
}

# Runs with lepton beams, and with hadron beams and their tails filled.
LEP = "ee-z --set warmup.points=100000"
LHC = "pp-z --set warmup.points=40000 --set bias.power=2"


@dataclass
class Study:
    """`statistics` multiplies every number of events."""

    folder: Path
    statistics: float

    @staticmethod
    def parser(description: str | None) -> argparse.ArgumentParser:
        """The flags that every study takes."""
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("--out", type=Path, default=Path("runs/paper"), help="the folder for runs and plots")
        parser.add_argument("--statistics", type=float, default=1, help="a factor on every number of events")
        parser.add_argument("--no-build", action="store_true", help="take the programs in target/release as they are")
        return parser

    @classmethod
    def start(cls, arguments: argparse.Namespace) -> "Study":
        """Builds the programs."""
        if not arguments.no_build:
            subprocess.run(["cargo", "build", "--release", "--bins", "--examples"], cwd=ROOT, check=True)
        return cls(arguments.out, arguments.statistics)

    def run(self, name: str, events: int, words: str, program: Path = MOPS) -> Path:
        """The folder of a run. Each name has a seed of its own, so that runs are independent."""
        out, count = self.folder / name, str(round(events * self.statistics))
        if not (out / "summary.json").exists() or str(summary(out)["events"]) != count:
            seed = str(int.from_bytes(name.encode(), "little") % 999_983)
            call(program, "run", *words.split(), "--events", count, "--seed", seed, "--out", out, "--resume")
        return out

    def schemes(self, name: str, events: int, words: str) -> dict[str, Path]:
        """A run of each scheme."""
        return {
            scheme: self.run(f"{name}-{scheme}", events, f"{words} {setting}") for scheme, setting in SCHEMES.items()
        }

    def plot(self, name: str, runs: dict[str, Path], *flags: str | Path) -> dict[str, dict[str, Any]]:
        """For each histogram's path and each label, how that run compares with the data, or else with the first."""
        out, labels = self.folder / "plots" / name, [f"--label={label}" for label in runs]
        call(MOPS, "plot", *runs.values(), *labels, *flags, "--out", out, "--overwrite")
        histograms = json.loads((out / "comparison.json").read_text())["histograms"]
        return {histogram["path"]: {run["label"]: run for run in histogram["runs"]} for histogram in histograms}


def call(*words: str | Path) -> None:
    """Runs a command, and shows only its errors."""
    subprocess.run(words, check=True, stdout=subprocess.DEVNULL)


def summary(run: Path) -> Any:
    """What `summary.json` says."""
    return json.loads((run / "summary.json").read_text())


def sums(run: Path, path: str) -> Bins:
    """One histogram of a run."""
    block = (run / "histograms.yoda").read_text().split(f"_V2 {path}\n")[1].partition("END")[0]
    rows = [line.split("\t") for line in block.splitlines() if line[:1] in set("-0123456789") and "\t" in line]
    return {round(float(row[0]), 6): (float(row[2]), float(row[3])) for row in rows}


def row(*cells: object) -> None:
    """Prints a row of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(title: str, *columns: str) -> None:
    """Starts a Markdown table."""
    print(f"\n{title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")
