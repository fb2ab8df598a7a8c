"""Other programs read our files, and we read theirs."""

from collections import Counter
from itertools import islice
from pathlib import Path

import babyyoda
import numpy as np
import pyhepmc
import pylhe
import pytest
from conftest import EVENTS, mops, summary
from pytest import approx


def means(folder):
    return {weight["name"]: approx(weight["sigma_pb"], rel=1e-9) for weight in summary(folder)["weights"]}


def bins(folder, path):
    return [one.sumW() for one in babyyoda.read(str(folder / "histograms.yoda"))[path].bins()]


def test_pylhe(run):
    file = pylhe.LHEFile.fromfile(str(run / "events.lhe.gz"))
    sums, count = Counter(), 0
    for event in file.events:
        count += 1
        sums.update(event.weights)
        assert event.eventinfo.weight == event.weights["nominal"]
        flow, tags = np.zeros(4), Counter()
        for p in event.particles:
            if abs(p.status) == 1:
                flow += p.status * np.array([p.e, p.px, p.py, p.pz])
                tags[p.color1] += p.status
                tags[p.color2] -= p.status
        assert np.abs(flow).max() < 1e-7 and not any(net for tag, net in tags.items() if tag)
    assert count == EVENTS and len(sums) == 7
    assert {name: total / count for name, total in sums.items()} == means(run)
    assert file.init.procInfo[0].xSection == approx(summary(run)["sigma_pb"], rel=1e-12)


def test_pyhepmc(run):
    weights = []
    with pyhepmc.open(run / "events.hepmc.gz") as file:
        for event in file:
            weights.append(list(event.weights))
    assert len(weights) == EVENTS
    assert dict(zip(event.run_info.weight_names, np.mean(weights, axis=0), strict=True)) == means(run)
    assert event.cross_section.xsec() == approx(summary(run)["sigma_pb"], rel=1e-9)


def test_babyyoda(run):
    histogram = babyyoda.read(str(run / "histograms.yoda"))["/PARTONS/partons"]
    inside_and_above = [*histogram.bins(), histogram.overflow()]
    assert sum(one.numEntries() for one in inside_and_above) == EVENTS
    assert sum(one.sumW() for one in inside_and_above) == approx(summary(run)["sigma_pb"], rel=1e-9)


def test_we_read_what_pyhepmc_wrote(run, tmp_path):
    with pyhepmc.open(run / "events.hepmc.gz") as ours, pyhepmc.open(tmp_path / "theirs.hepmc", "w") as theirs:
        for event in ours:
            theirs.write(event)
    mops("analyse", tmp_path / "theirs.hepmc", "--out", tmp_path / "read")
    for path in ["/PARTONS/partons", "/PARTONS/partons[MUR2_MUF1]"]:
        assert bins(tmp_path / "read", path) == approx(bins(run, path), rel=1e-6)


def test_pythia_loses_next_to_nothing_and_keeps_the_weights(run, hadrons):
    found = summary(hadrons)
    lost = EVENTS - found["events"]
    print(f"{found['process']}: {lost} of {EVENTS} events lost")
    assert lost <= 0.002 * EVENTS and (found["input"][0]["events"], found["input"][0]["kept"]) == (
        EVENTS,
        EVENTS - lost,
    )
    assert any("lost" in warning["name"] and warning["count"] == lost for warning in found["warnings"]) == (lost > 0)
    with pyhepmc.open(run / "events.hepmc.gz") as file:
        before = {event.event_number: np.array(event.weights) for event in islice(file, 110)}
    with pyhepmc.open(hadrons / "events.hepmc.gz") as file:
        for event in islice(file, 100):
            assert np.array(event.weights) == approx(before[event.event_number], rel=0.003)
            final = [p for p in event.particles if p.status == 1]
            assert all(abs(p.pid) > 6 and p.pid != 21 for p in final)
            assert sum(p.momentum.e for p in final) == approx(summary(run)["settings"]["sqrt_s"], rel=1e-6)


def test_multiple_interactions_add_particles(run, hadrons, tmp_path):
    def particles(folder):
        with pyhepmc.open(folder / "events.hepmc.gz") as file:
            return sum(len(event.particles) for event in islice(file, 50))

    if summary(run)["process"] == "ee-z":
        pytest.skip("lepton beams have none")
    mops("hadronise", run, "--mpi", "--events", 50, "--threads", 1, "--out", tmp_path / "mpi")
    assert particles(tmp_path / "mpi") > 1.5 * particles(hadrons)


def test_we_read_the_hepmc2_that_pyhepmc_wrote(hadrons, tmp_path):
    """Leptons from the decays of hadrons must be told apart in both formats, or the histograms differ."""
    for name in ["hepmc2", "hepmc3"]:
        with (
            pyhepmc.open(hadrons / "events.hepmc.gz") as ours,
            pyhepmc.open(tmp_path / f"{name}.txt", "w", format=name) as theirs,
        ):
            for event in islice(ours, 200):
                event.set_units(pyhepmc.Units.MEV if name == "hepmc2" else pyhepmc.Units.GEV, pyhepmc.Units.MM)
                theirs.write(event)
        mops("analyse", tmp_path / f"{name}.txt", "--out", tmp_path / name)
    path = "/PARTONS/z_pt" if summary(hadrons)["process"] == "pp-z" else "/PARTONS/log10_y23"
    for weight in ["", "[MUR2_MUF1]"]:
        assert bins(tmp_path / "hepmc2", path + weight) == approx(bins(tmp_path / "hepmc3", path + weight), rel=1e-6)
    assert sum(bins(tmp_path / "hepmc2", path)) > 0.9 * summary(hadrons)["sigma_pb"]


def test_a_file_of_the_first_format_is_hadronised(tmp_path):
    stored = Path(__file__).parents[1] / "stored/run-1"
    mops("hadronise", stored, "--out", tmp_path / "hadrons")
    for key in ["events", "sigma_pb"]:
        assert summary(tmp_path / "hadrons")[key] == approx(summary(stored)[key], rel=1e-9)
