"""A Pythia that is told nothing but the file neither showers our events again nor loses them."""

import gzip
import re

import fastjet
import numpy as np
import pyhepmc
import pytest
import pythia8mc
from conftest import mops, summary
from pytest import approx

EVENTS = 3000
NO_SHOWERS = ["PartonLevel:ISR = off", "PartonLevel:FSR = off"]
NO_MPI = ["PartonLevel:MPI = off"]

# This only spares time: the partons are the same without hadrons.
NO_HADRONS = ["HadronLevel:all = off"]


def unzipped(run):
    return gzip.decompress((run / "events.lhe.gz").read_bytes()).decode()


@pytest.fixture(scope="module")
def file(run):
    """The first events of a run."""
    path = run.parent / "first.lhe"
    path.write_text("</event>".join(unzipped(run).split("</event>")[:EVENTS]) + "</event>\n</LesHouchesEvents>\n")
    return path


def partons(file, *settings):
    """For each event that Pythia keeps, the four-momenta of its partons before hadronisation."""
    pythia = pythia8mc.Pythia("", False)
    for line in ["Beams:frameType = 4", f"Beams:LHEF = {file}", "Print:quiet = on", *settings]:
        assert pythia.readString(line)
    assert pythia.init()
    events = []
    for _ in range(EVENTS):
        if pythia.next():
            event = pythia.event
            entries = (event[n] for n in range(event.size()))
            last = (p for p in entries if p.isParton() and (p.isFinal() or p.isFinalPartonLevel()))
            events.append([(p.px(), p.py(), p.pz(), p.e()) for p in last])
        elif pythia.infoPython().atEndOfFile():
            break
    return events


def jet_fraction(events):
    anti_kt = fastjet.JetDefinition(fastjet.antikt_algorithm, 0.4)
    jets = (fastjet.ClusterSequence([fastjet.PseudoJet(*p) for p in event], anti_kt) for event in events)
    return np.mean([len(sequence.inclusive_jets(30)) > 0 for sequence in jets])


def test_no_event_is_lost_and_the_jets_are_those_of_the_file(run, file):
    """Both see the same events, so chance parts the fractions by only 1 %. A second shower triples the first."""
    default = partons(file)
    print(f"{len(default)} of {EVENTS} events kept")
    assert len(default) > 0.99 * EVENTS
    if summary(run)["process"] == "pp-z":
        ours, unshowered = jet_fraction(default), jet_fraction(partons(file, *NO_SHOWERS, *NO_HADRONS))
        print(f"{ours:.4f} of the events have a jet, and {unshowered:.4f} with the showers off")
        assert unshowered > 0.1 and ours == approx(unshowered, rel=0.05)


def test_no_parton_is_added(file):
    default, unshowered = (
        np.mean([len(event) for event in partons(file, *NO_MPI, *NO_HADRONS, *showers)]) for showers in [[], NO_SHOWERS]
    )
    print(f"{default:.3f} partons, and {unshowered:.3f} with the showers off")
    assert unshowered > 4 and default == approx(unshowered, rel=0.02)


@pytest.mark.parametrize("process", ["pp-z", "pp-jj"])
def test_hadronise_starts_multiple_interactions_at_the_hard_scale(process, tmp_path):
    """Against files in which SCALUP is the hard scale, and in which that is lost. Each mean is good to 3 %."""
    settings = ["--set", "warmup.points=5000", "--set", "corrected=1"]
    mops("run", process, "--events", 300, "--write", "lhe", *settings, "--out", tmp_path / "run")
    text = unzipped(tmp_path / "run")
    event = re.compile(r'(<event>\n\S+ \S+ \S+ )\S+(.*?) hard_scale="(.*?)"', re.DOTALL)

    def particles(name, text):
        (tmp_path / f"{name}.lhe").write_text(text)
        mops("hadronise", tmp_path / f"{name}.lhe", "--mpi", "--threads", 1, "--out", tmp_path / name)
        with pyhepmc.open(tmp_path / name / "events.hepmc.gz") as events:
            return np.mean([np.sum(event.numpy.particles.status == 1) for event in events])

    ours, hard = particles("ours", text), particles("hard", event.sub(r"\1\3\2", text))
    low = particles("low", text.replace("hard_scale=", "unknown="))
    print(f"{ours:.0f} particles, {hard:.0f} with the hard scale as SCALUP, and {low:.0f} without it")
    assert ours == approx(hard, rel=0.03) and low < 0.88 * hard
