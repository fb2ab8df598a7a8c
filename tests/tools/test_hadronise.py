"""The record that `mops hadronise` writes, and what it has Pythia add."""

import gzip
import re
import subprocess
from itertools import islice

import babyyoda
import numpy as np
import pyhepmc
import pytest
import pythia8mc
from conftest import mops, summary
from pytest import approx

QUICK = ["--set", "corrected=1", "--set", "warmup.points=5000", "--set", "cutoff=3", "--write", "lhe"]
TAU_TO_PION = ["15:onMode = off", "15:onIfMatch = 16 211"]

# This only spares time: a tau decays in the same way without the rest of the event.
NO_STRINGS = ["HadronLevel:Hadronize = off"]


def made(folder, process, events, *keys):
    mops("run", process, "--events", events, *QUICK, *(f"--set={key}" for key in keys), "--out", folder / "run")
    return folder / "run"


def hadronised(run, name, *flags, pythia=()):
    mops("hadronise", run, *flags, *(f"--pythia={line}" for line in pythia), "--out", run.parent / name)
    return run.parent / name


def events(folder, most=None):
    with pyhepmc.open(folder / "events.hepmc.gz") as file:
        yield from islice(file, most)


def histograms(folder):
    found = babyyoda.read(str(folder / "histograms.yoda"))
    return {path: [one.sumW() for one in histogram.bins()] for path, histogram in found.items()}


def assert_analysed_alike(folder, *flags):
    mops("analyse", folder / "events.hepmc.gz", *flags, "--out", folder.parent / "analysed", "--overwrite")
    ours, read = histograms(folder), histograms(folder.parent / "analysed")
    assert read == {path: approx(bins, rel=1e-9) for path, bins in ours.items()} and any(map(any, ours.values()))


def vector(four):
    return np.array([four.t, four.x, four.y, four.z])


def mass(p):
    return np.sqrt(p[0] ** 2 - p[1:] @ p[1:])


def finals(particle):
    """The final particles that descend from one, by their numbers."""
    found, pending = {}, [particle]
    while pending:
        if (one := pending.pop()).id not in found:
            found[one.id] = one
            pending += one.children
    return [one for one in found.values() if one.status == 1]


def test_a_b_hadron_leads_to_its_products_at_a_displaced_vertex(run, hadrons):
    """The mean proper lifetime of some 300 mesons is good to 6 %."""
    lifetimes = []
    for event in events(hadrons, 5000 if summary(run)["process"] == "pp-z" else 1000):
        assert [p.status for p in event.particles[:2]] == [4, 4]
        record = event.numpy.particles
        for number in record.id[np.isin(abs(record.pid), [511, 521])]:
            meson = event.particles[number - 1]
            p = vector(meson.momentum)
            flight = vector(meson.end_vertex.position) - vector(meson.production_vertex.position)
            assert meson.status == 2 and flight[0] > 0 and flight / flight[0] == approx(p / p[0], abs=1e-6)
            assert sum(vector(one.momentum) for one in finals(meson)) == approx(p, abs=1e-4 * p[0])
            lifetimes.append(flight[0] * meson.generated_mass / p[0])
    print(f"{len(lifetimes)} B mesons with a mean c tau of {np.mean(lifetimes):.3f} mm")
    assert len(lifetimes) > 250 and np.mean(lifetimes) == approx(0.473, rel=0.18)


def test_the_record_has_the_hard_process_and_the_card(run, hadrons):
    for event in events(hadrons, 50):
        statuses = event.numpy.particles.status
        assert np.sum(statuses == 21) == 2 and np.any(np.isin(statuses, [22, 23]))
        assert all(p.end_vertex is None for p in event.particles if p.status == 1)
        assert all(mother.id < p.id for p in event.particles for mother in p.parents)
        assert len({p.id for beam in event.particles[:2] for p in finals(beam)}) == np.sum(statuses == 1)
    with gzip.open(hadrons / "events.hepmc.gz", "rt") as file:
        assert any(line.startswith("A mops_card") and "ceiling = 4.0" in line for line in islice(file, 10))


def test_the_file_gives_the_histograms_of_its_run(run, tmp_path):
    is_drell_yan = summary(run)["process"] == "pp-z"
    analysis = "--analysis=" + ("ATLAS_2013_I1230812" if is_drell_yan else "ALEPH_2004_S5765862")
    more = ["--qed", "--mpi", "--events", 150] if is_drell_yan else ["--events", 500]
    mops("hadronise", run, analysis, *more, "--out", tmp_path / "hadrons")
    assert_analysed_alike(tmp_path / "hadrons", analysis)


def pion_fractions(folder):
    """For each event, the share of each tau's energy that its pion has, by the tau's code."""
    for event in events(folder):
        record = event.numpy.particles
        taus = (event.particles[n - 1] for n in record.id[(abs(record.pid) == 15) & (record.status == 2)])
        yield {tau.pid: p.momentum.e / tau.momentum.e for tau in taus for p in tau.children if abs(p.pid) == 211}


def pion_fractions_of_default_pythia(run):
    (run / "plain.lhe").write_bytes(gzip.decompress((run / "events.lhe.gz").read_bytes()))
    pythia = pythia8mc.Pythia("", False)
    lines = ["Beams:frameType = 4", f"Beams:LHEF = {run / 'plain.lhe'}", "Print:quiet = on", "PartonLevel:MPI = off"]
    assert all(pythia.readString(line) for line in lines + TAU_TO_PION + NO_STRINGS) and pythia.init()
    for _ in range(summary(run)["events"]):
        if pythia.next():
            event = pythia.event
            pions = (p for p in event if p.idAbs() == 211 and event[p.mother1()].idAbs() == 15)
            yield {event[p.mother1()].id(): p.e() / event[p.mother1()].e() for p in pions}


def polarisation(fractions):
    """That of the tau-. The share z of a fast tau's energy follows 1 + P (2z - 1), from (m_pi/m_tau)² = 0.006 on."""
    z = (np.array(fractions) - 0.006) / 0.994
    return 6 * np.mean(z) - 3, 6 * np.std(z) / np.sqrt(len(z))


def test_the_tau_of_a_w_is_left_handed(tmp_path):
    run = made(tmp_path, "pp-w", 3000, "leptons=tau")
    ours = pion_fractions(hadronised(run, "hadrons", pythia=TAU_TO_PION + NO_STRINGS))
    for fractions in [ours, pion_fractions_of_default_pythia(run)]:
        value, error = polarisation([z for event in fractions for z in event.values()])
        print(f"polarisation {value:.3f} +- {error:.3f}")
        assert error < 0.03 and value == approx(-1, abs=4 * error)


def test_the_taus_of_a_z_decay_with_their_own_helicities(tmp_path):
    run = made(tmp_path, "pp-z", 2000, "leptons=tau")
    text = gzip.decompress((run / "events.lhe.gz").read_bytes()).decode()
    helicities = [int(spin) for spin in re.findall(r"^15 1 .* 0 (\S+)$", text, re.MULTILINE)]
    folder = hadronised(run, "hadrons", pythia=TAU_TO_PION + NO_STRINGS)
    pairs = list(zip((helicities[event.event_number] for event in events(folder)), pion_fractions(folder), strict=True))
    for helicity in [-1, 1]:
        value, error = polarisation([z for own, event in pairs if own == helicity for z in event.values()])
        print(f"helicity {helicity}: polarisation {value:.3f} +- {error:.3f}")
        assert error < 0.04 and value == approx(helicity, abs=4 * error)
    # The taus have decayed, and the colourless system is still found.
    before, after = (sum(histograms(one)["/PARTONS/z_pt"][8:]) for one in [run, folder])
    assert after == approx(before, rel=0.1)
    assert_analysed_alike(folder)


def showered_off(event):
    """The codes of the hard particles that have branched."""
    record = event.numpy.particles
    hard = (event.particles[number - 1] for number in record.id[record.status == 23])
    return [p.pid for p in hard if len(p.end_vertex.particles_in) == 1 and len(p.children) > 1]


def test_leptons_radiate_photons_at_the_rate_of_qed_and_partons_do_not(tmp_path):
    """The share of muon pairs that lose a tenth of their squared mass or more is good to 0.7 % of all."""
    run = made(tmp_path, "pp-z", 2000, "leptons=mu")
    kept = []
    for event in events(hadronised(run, "qed", "--qed", pythia=NO_STRINGS)):
        boson = next(p for p in event.particles if p.pid == 23)
        products = finals(boson)
        assert sorted(p.pid for p in products if p.pid != 22) == [-13, 13]
        assert set(showered_off(event)) <= {13, -13}
        assert mass(sum(vector(p.momentum) for p in products)) == approx(boson.generated_mass, rel=1e-6)
        kept.append((mass(sum(vector(p.momentum) for p in products if p.pid != 22)) / boson.generated_mass) ** 2)
    # Bonneau and Martin's radiator, to first order and then exponentiated.
    z = (np.arange(9000) + 0.5) / 10_000
    rate = np.sum((1 + z**2) / (1 - z) * (np.log(z * (91.2 / 0.10566) ** 2) - 1)) / 10_000 / (137.036 * np.pi)
    print(f"{np.mean(np.array(kept) < 0.9):.4f} of the pairs lose a tenth, and {1 - np.exp(-rate):.4f} are expected")
    assert np.mean(np.array(kept) < 0.9) == approx(1 - np.exp(-rate), abs=0.02)
    plain = hadronised(run, "plain", "--events", 100, pythia=NO_STRINGS)
    assert not any(p.pid == 22 for event in events(plain) for p in event.particles)


def test_a_higgs_boson_decays_and_only_its_decay_is_showered(tmp_path):
    run = made(tmp_path, "pp-h", 200)
    stable = hadronised(run, "stable")
    assert all(any(p.pid == 25 and p.status == 1 for p in event.particles) for event in events(stable))
    assert summary(hadronised(run, "all", "--decay", "--qed"))["sigma_pb"] == approx(summary(run)["sigma_pb"])
    folder = hadronised(run, "bottom", "--decay", pythia=["25:onMode = off", "25:onIfAny = 5"])
    showered = []
    for event in events(folder):
        products = finals(next(p for p in event.particles if p.pid == 25))
        # Status 72 marks a string that has taken momentum from another, to become a single hadron.
        if 72 not in event.numpy.particles.status:
            assert mass(sum(vector(p.momentum) for p in products)) == approx(125, rel=1e-4)
        assert all(abs(p.pid) > 6 and p.pid not in (21, 25) for p in products)
        showered += showered_off(event)
    assert len(showered) > 190 and set(showered) == {5, -5}
    # The branching fraction to b quarks is 58 %.
    assert summary(folder)["sigma_pb"] == approx(0.58 * summary(run)["sigma_pb"], rel=0.03)
    assert np.mean([event.weights[0] for event in events(folder)]) == approx(summary(folder)["sigma_pb"], rel=0.01)
    assert_analysed_alike(folder)


def test_a_w_on_shell_has_the_branching_fraction_of_its_charge(tmp_path):
    """The file is that of `pp-w` without its leptons. A W+ may decay only to muons, which 10.8 % do."""
    run = made(tmp_path, "pp-w", 100)
    text = gzip.decompress((run / "events.lhe.gz").read_bytes()).decode()
    text = re.sub(r"^(-?24) 2 ", r"\1 1 ", re.sub(r"^-?1[12] 1 3 3 .*\n", "", text, flags=re.M), flags=re.M)
    (tmp_path / "w.lhe").write_text(re.sub(r"<event>\n(\d+)", lambda count: f"<event>\n{int(count[1]) - 2}", text))
    folder = hadronised(tmp_path / "w.lhe", "hadrons", "--decay", pythia=["24:onMode = 3", "24:onIfAny = 13"])
    shares = {24: [], -24: []}
    for event in events(folder):
        boson = next(p for p in event.particles if abs(p.pid) == 24)
        assert boson.pid < 0 or sorted(p.pid for p in finals(boson)) == [-13, 14]
        shares[boson.pid].append(event.weights[0] / summary(run)["sigma_pb"])
    assert [np.median(shares[code]) for code in [24, -24]] == approx([0.108, 1], rel=0.03)


@pytest.mark.parametrize(("process", "photons"), [("pp-ww", 0), ("pp-vbf", 0), ("pp-aj", 1), ("pp-aa", 2)])
def test_bosons_decay_and_hard_photons_stay(tmp_path, process, photons):
    run = made(tmp_path, process, 40)
    folder = hadronised(run, "hadrons", "--decay")
    found = list(events(folder))
    assert len(found) == 40 and summary(folder)["sigma_pb"] == approx(summary(run)["sigma_pb"])
    for event in found:
        final = [p for p in event.particles if p.status == 1]
        assert not any(abs(p.pid) in (21, 23, 24, 25) or abs(p.pid) < 7 for p in final)
        assert sum(p.pid == 22 and p.momentum.e > 10 for p in final) >= photons


def test_partons_under_a_resonance_are_not_showered_again(tmp_path):
    mops("tree", "ee-z", "--extra", 1, "--events", 5, "--write", "lhe", "--out", tmp_path / "tree")
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        hadronised(tmp_path / "tree", "hadrons", "--qed")
    assert refusal.value.returncode == 2


def test_the_strings_follow_the_tune_unless_they_are_given(tmp_path):
    run = made(tmp_path, "ee-z", 30, "tune=data")
    untuned = tmp_path / "untuned.lhe"
    untuned.write_bytes(gzip.decompress((run / "events.lhe.gz").read_bytes()).replace(b'tune = "data"', b""))
    tuned, plain = hadronised(run, "tuned"), hadronised(untuned, "plain")
    given = hadronised(run, "given", pythia=["StringZ:aLund = 0.68", "StringPT:sigma = 0.335"])
    assert histograms(tuned) != histograms(plain) and histograms(given) == histograms(plain)
    assert [summary(folder)["settings"]["tune"] for folder in [tuned, plain]] == ["data", "none"]
