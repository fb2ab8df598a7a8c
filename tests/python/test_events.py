"""Events in Python against those of the shell."""

import gzip
import json
import math
import multiprocessing
import pickle
import re
import warnings
from concurrent.futures import ThreadPoolExecutor

import awkward as ak
import numpy as np
import pyhepmc
import pylhe
import pytest
from support import QUICK, flags, shell, summary, text

import mops_hep as mops


def test_the_arrays_hold_the_events_of_the_shell(run, generator):
    events = generator.sample(run.events).tolist()
    with pyhepmc.open(run.folder / "events.hepmc.gz") as file:
        for ours, theirs in zip(events, file, strict=True):
            assert ours["number"] == theirs.event_number
            assert list(ours["weights"]) == theirs.weight_names == generator.weight_names
            assert list(ours["weights"].values()) == pytest.approx(theirs.weights, rel=1e-9)
            assert ours["weight"] == ours["weights"]["nominal"]
            final = [particle for particle in theirs.particles if particle.status == 1]
            expected = sorted([particle.pid, *particle.momentum] for particle in final)
            found = sorted([own[field] for field in ["id", "px", "py", "pz", "e"]] for own in ours["particles"])
            np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-12)


def test_colours_helicities_and_samples_are_those_of_the_les_houches_file(run, generator):
    file = pylhe.LHEFile.fromfile(run.folder / "events.lhe.gz")
    text = gzip.decompress((run.folder / "events.lhe.gz").read_bytes()).decode()
    events = generator.sample(run.events)
    assert events.extra.tolist() == [int(extra) for extra in re.findall(r'<mops number="\d+" extra="(\d)"', text)]
    for ours, theirs in zip(events.tolist(), file.events, strict=True):
        final = [particle for particle in theirs.particles if particle.status == 1]
        expected = [(own.id, own.color1, own.color2, own.spin if abs(own.id) == 15 else 0) for own in final]
        assert [(own["id"], own["colour"], own["anticolour"], own["helicity"]) for own in ours["particles"]] == expected


def test_mean_weights_are_the_cross_sections_of_the_shell(run, generator):
    events = generator.sample(run.events)
    for weight in summary(run.folder)["weights"]:
        assert ak.mean(events.weights[weight["name"]]) == pytest.approx(weight["sigma_pb"], rel=1e-12)


def test_the_cross_section_is_that_of_the_warm_up_of_the_shell(run):
    parts = json.loads((run.folder / "state.json").read_text())["integrals"]["samples"]
    expected = sum(part["value"] for part in parts), math.hypot(*(part["error"] for part in parts))
    assert run.generator.cross_section == pytest.approx(expected, rel=1e-12) and run.generator.unit == "pb"


def test_the_cuts_between_calls_change_nothing(run, generator, tmp_path):
    whole = generator.sample(run.events).tolist()
    other = mops.Generator(run.process, seed=7, settings=run.settings, threads=3)
    first = [*other.sample(1).tolist(), *other.sample(260).tolist()]
    other.write_lhe(tmp_path / "between.lhe", 9)
    batches = [batch.tolist() for batch in other.batches(330, size=150)]
    assert [len(batch) for batch in batches] == [150, 150, 30] and other.next_event == run.events
    assert first == whole[:261] and sum(batches, []) == whole[270:]

    def written(path):
        return text(path).partition("</init>")[2].split("<event")[1:]

    assert written(tmp_path / "between.lhe")[:8] == written(run.folder / "events.lhe.gz")[261:269]


@pytest.mark.parametrize("name", ["events.lhe", "events.lhe.gz", "events.hepmc", "events.hepmc.gz"])
def test_files_have_the_text_of_the_shell(run, generator, tmp_path, name):
    write = generator.write_lhe if "lhe" in name else generator.write_hepmc
    sigma = write(tmp_path / name, run.events)
    assert text(tmp_path / name) == text(run.folder / (name.removesuffix(".gz") + ".gz"))
    assert sigma == (summary(run.folder)["sigma_pb"], summary(run.folder)["sigma_error_pb"])


def test_particles_are_momenta_and_survive_pickling(quick):
    particles = pickle.loads(pickle.dumps(quick.sample(50))).particles
    np.testing.assert_allclose(ak.sum(particles, axis=1).mass, 91.188, rtol=1e-9)
    np.testing.assert_allclose(ak.flatten(particles.pt), ak.flatten(np.hypot(particles.px, particles.py)))


def test_a_card_gives_its_process_and_keys(tmp_path):
    nested = {"corrected": 0, "warmup": {"points": 1e3}, "alphas": {"running": np.False_}, "ceiling": None}
    first = mops.Generator("h-gg", 3, nested)
    (tmp_path / "card.toml").write_text(first.card)
    assert "alphas.running = false" in first.card and 'ceiling = "none"' in first.card and first.unit == "GeV"
    events = first.sample(20).tolist()
    assert mops.Generator(tmp_path / "card.toml", 3).sample(20).tolist() == events
    assert mops.Generator(tmp_path / "card.toml", 4).sample(20).tolist() != events
    assert mops.Generator(tmp_path / "card.toml", 3, {"cutoff": 3}).sample(20).tolist() != events


def test_the_library_is_that_of_the_shell():
    assert mops.processes() == dict(line.split(maxsplit=1) for line in shell("list").stdout.splitlines())
    assert shell("--version").stdout.split() == ["mops", mops.__version__]


ROUGH = QUICK | {"precision": "f32", "tune": "data", "cutoff": 0.5, "alphas.mz": 0.11}


def test_warnings_are_those_of_the_shell(tmp_path):
    shell("run", "ee-z", "--events", 3000, "--out", tmp_path / "run", *flags(ROUGH))
    expected = {warning["name"]: warning["count"] for warning in summary(tmp_path / "run")["warnings"]}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        generator = mops.Generator("ee-z", settings=ROUGH)
        in_warm_up = generator.warnings
        generator.sample(2000)
        generator.write_hepmc(tmp_path / "rest.hepmc", 1000)
    assert generator.warnings == expected != in_warm_up
    issued = [own for own in caught if own.category is mops.MopsWarning]
    assert {str(own.message).split()[2].rstrip(":") for own in issued} == set(expected)
    assert {own.filename for own in issued} == {__file__}


def test_a_warning_of_the_events_that_is_raised_as_an_error_uses_up_none():
    generator = mops.Generator("ee-z", settings=QUICK | {"corrected": 2, "scheme": "ckkwl"})
    with warnings.catch_warnings(), pytest.raises(mops.MopsWarning, match="overweight"):
        warnings.simplefilter("error")
        generator.sample(500)
    assert generator.next_event == 0


def test_a_warning_comes_again_at_ten_times_its_count():
    # So low a ceiling leaves one event in 25 overweight.
    generator = mops.Generator("pp-z", settings=QUICK | {"ceiling": 1, "warmup.points": 5000})
    counts = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for _ in generator.batches(500, size=10):
            counts.append(generator.warnings.get("overweight", 0))
    issued = [int(str(own.message).split()[0]) for own in caught if "overweight" in str(own.message)]
    first = min(count for count in counts if count > 0)
    assert issued == [first, min(count for count in counts if count >= 10 * first)]


def test_threads_that_share_a_generator_get_different_events(quick):
    with ThreadPoolExecutor(3) as pool:
        numbers = ak.concatenate(list(pool.map(quick.sample, [300] * 3))).number
    assert sorted(numbers.tolist()) == list(range(900))


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_process_makes_the_same_events(quick):
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe()
    child = context.Process(target=lambda: sender.send(quick.sample(5).tolist()), daemon=True)
    child.start()
    assert receiver.poll(60) and receiver.recv() == quick.sample(5).tolist()
