"""Runs of the command, made once for all tests."""

from types import SimpleNamespace

import pytest
from support import QUICK, flags, shell

import mops_hep as mops

RUNS = {
    "ee-z": QUICK,
    "p p -> Z -> tau+ tau- + up to 1 j": QUICK | {"sqrt_s": 13600, "weights.scales": True, "ceiling": 2},
}


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::mops_hep.MopsWarning")


@pytest.fixture(scope="session", params=RUNS, ids=["leptons", "hadrons"])
def run(request, tmp_path_factory):
    """A run of the shell, and a generator with the same settings."""
    process, settings, events, folder = request.param, RUNS[request.param], 600, tmp_path_factory.mktemp("run") / "out"
    shell("run", process, "--events", events, "--seed", 7, "--write", "lhe,hepmc", "--out", folder, *flags(settings))
    generator = mops.Generator(process, seed=7, settings=settings)
    return SimpleNamespace(process=process, settings=settings, events=events, folder=folder, generator=generator)


@pytest.fixture
def generator(run):
    run.generator.next_event = 0
    return run.generator


@pytest.fixture
def quick():
    return mops.Generator("ee-z", settings=QUICK)
