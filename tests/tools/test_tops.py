"""Pythia decays and showers the tops of a run, and they keep their mass."""

import gzip

import numpy as np
import pyhepmc
import pytest
import pythia8mc
from conftest import mops, summary
from pytest import approx

EVENTS = 400
QUICK = ["--set", "sqrt_s=13600", "--set", "corrected=1", "--set", "warmup.points=5000", "--write", "lhe"]
PROCESSES = ["pp-tt", "p p -> t (-> b e+ ve) t~ (-> b~ j j) + up to 1 j"]


@pytest.fixture(scope="module", params=PROCESSES, ids=["undecayed", "decayed"])
def tops(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("tops") / "run"
    mops("run", request.param, "--events", EVENTS, *QUICK, "--out", folder)
    return folder


def before_hadronisation(particle):
    """What a particle has become when the showers end, by the numbers of those particles."""
    children = particle.children
    if not children or any(abs(child.pid) > 100 or child.status in range(71, 80) for child in children):
        return {particle.id: particle}
    return {number: one for child in children for number, one in before_hadronisation(child).items()}


def test_hadronise_showers_the_decays_and_keeps_the_mass_of_the_top(tops):
    mops("hadronise", tops, "--threads", 1, "--out", tops.parent / "hadrons")
    assert summary(tops.parent / "hadrons")["events"] > 0.99 * EVENTS
    assert summary(tops.parent / "hadrons")["sigma_pb"] == approx(summary(tops)["sigma_pb"], rel=1e-6)
    masses, gluons = [], []
    with pyhepmc.open(tops.parent / "hadrons" / "events.hepmc.gz") as events:
        for event in events:
            record = event.numpy.particles
            assert not np.isin(abs(record.pid[record.status == 1]), [5, 6, 24]).any()
            for number in record.id[abs(record.pid) == 6]:
                top = event.particles[number - 1]
                if all(abs(child.pid) != 6 for child in top.children):
                    products = before_hadronisation(top).values()
                    masses.append(sum((one.momentum for one in products), pyhepmc.FourVector()).m())
                    gluons.append(sum(one.pid == 21 for one in products))
    print(f"{len(masses)} tops of {min(masses):.6f} to {max(masses):.6f} GeV, with {np.mean(gluons):.1f} gluons")
    assert len(masses) == 2 * summary(tops.parent / "hadrons")["events"]
    assert masses == approx([173] * len(masses), abs=1e-3) and np.mean(gluons) > 2


def test_a_default_pythia_loses_no_event_and_keeps_the_mass_of_the_top(tops):
    file = tops.parent / "events.lhe"
    file.write_bytes(gzip.decompress((tops / "events.lhe.gz").read_bytes()))
    pythia = pythia8mc.Pythia("", False)
    # Multiple interactions and hadrons would only take time.
    spared = ["PartonLevel:MPI = off", "HadronLevel:all = off"]
    for line in ["Beams:frameType = 4", f"Beams:LHEF = {file}", "Print:quiet = on", *spared]:
        assert pythia.readString(line)
    assert pythia.init()
    masses = []
    for _ in range(EVENTS):
        if pythia.next():
            event = pythia.event
            for n in {event[n].iBotCopyId() for n in range(event.size()) if event[n].idAbs() == 6}:
                products = [event[k].p() for k in set(event[n].daughterListRecursive()) if event[k].isFinal()]
                masses.append(sum(products[1:], products[0]).mCalc())
    assert len(masses) > 2 * 0.99 * EVENTS and masses == approx([173] * len(masses), abs=1e-3)


def test_the_open_decays_of_the_w_weigh_an_undecayed_top(tmp_path):
    mops("run", "ee-tt", "--events", 50, "--set", "warmup.points=2000", "--write", "lhe", "--out", tmp_path / "run")
    electrons = ["--pythia=24:onMode = off", "--pythia=24:onIfAny = 11"]
    mops("hadronise", tmp_path / "run", *electrons, "--out", tmp_path / "hadrons")
    ratio = summary(tmp_path / "hadrons")["sigma_pb"] / summary(tmp_path / "run")["sigma_pb"]
    assert ratio == approx(0.108**2, rel=0.03)
