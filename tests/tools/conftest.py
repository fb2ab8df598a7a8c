"""Runs of the release build, made once for all tests."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[2] / "target")) / "release"
EVENTS = 10_000


def mops(*arguments):
    subprocess.run([BUILD / "mops", *map(str, arguments)], check=True, env=os.environ | {"MOPS_PYTHON": sys.executable})


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


@pytest.fixture(scope="session", params=["ee-z", "pp-z"])
def run(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param) / "run"
    # Named weights take time in proportion to the ceiling.
    settings = ["--set", "warmup.points=10000", "--set", "weights.scales=true", "--set", "ceiling=4"]
    mops("run", request.param, "--events", EVENTS, "--write", "lhe,hepmc", *settings, "--out", folder)
    return folder


@pytest.fixture(scope="session")
def hadrons(run):
    mops("hadronise", run, "--out", run.parent / "hadrons")
    return run.parent / "hadrons"
