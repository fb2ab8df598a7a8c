"""Bad input is named, and loses nothing."""

import re

import awkward as ak
import numpy as np
import pytest
from support import IDS, POINT, flags, shell

import mops_hep as mops


@pytest.mark.parametrize(
    ("process", "settings"),
    [
        ("ee-zz", {}),
        ("p p -> Z -> e+ mu- + up to 1 j", {}),
        ("no-such-card.toml", {}),
        ("ee-z", {"cutof": 2}),
        ("ee-z", {"cutoff": -1}),
        ("ee-z", {"cutoff": float("nan")}),
        ("ee-z", {"cutoff": 0.1}),
        ("ee-z", {"scheme": "mop"}),
        ("pp-z", {"pdf.set": "NoSuchSet"}),
        ("pp-z", {"leptons": ["e", "e"]}),
    ],
)
def test_the_message_is_that_of_the_shell(process, settings, tmp_path):
    printed = shell("run", process, "--out", tmp_path / "out", *flags(settings), status=2).stderr
    with pytest.raises(ValueError) as refused:
        mops.Generator(process, settings=settings)
    assert printed == f"error: {refused.value}\n"


def me(momenta=(POINT,), incoming=IDS[0], outgoing=IDS[1]):
    return mops.matrix_element("ee-z", incoming, outgoing, momenta)


REFUSED = [
    (TypeError, "`process` must be a name", lambda _: mops.Generator(23)),
    (TypeError, "`settings` must be a dict", lambda _: mops.Generator("ee-z", settings=["cutoff=2"])),
    (TypeError, "`cutoff` must be a number", lambda _: mops.Generator("ee-z", settings={"cutoff": 2j})),
    (TypeError, "keys of `settings`", lambda _: mops.Generator("ee-z", settings={1: 2})),
    (TypeError, "`seed` must be a whole number", lambda _: mops.Generator("ee-z", {"cutoff": 2})),
    (ValueError, "`seed`: -1 is outside", lambda _: mops.Generator("ee-z", seed=-1)),
    (ValueError, "`threads`: 0 is outside", lambda _: mops.Generator("ee-z", threads=0)),
    (ValueError, "`events`: 0 is outside", lambda generator: generator.sample(0)),
    (ValueError, "`events`: `2.5` is not a whole", lambda generator: generator.sample(2.5)),
    (TypeError, "`events` must be a whole number", lambda generator: generator.sample("10")),
    (MemoryError, "take them in `batches`", lambda generator: generator.sample(1e15)),
    (ValueError, "`size`: -5 is outside", lambda generator: generator.batches(10, size=-5)),
    (ValueError, "`next_event`: -1 is outside", lambda generator: setattr(generator, "next_event", -1)),
    (TypeError, "`path` must be a path", lambda generator: generator.write_lhe(10, "events.lhe")),
    (ValueError, "not the path of an ordinary file", lambda generator: generator.write_lhe(".", 10)),
    (FileNotFoundError, "cannot write no/such.lhe", lambda generator: generator.write_lhe("no/such.lhe", 10)),
    (ValueError, "shape (5, 4), and needs (points, 5, 4)", lambda _: me(POINT)),
    (ValueError, "shape (1, 4, 5), and needs (points, 5, 4)", lambda _: me([np.transpose(POINT)])),
    (ValueError, "shape (1, 5, 4), and needs (points, 4, 4)", lambda _: me(outgoing=[2, -2])),
    (ValueError, "`momenta` is no rectangular array", lambda _: me([POINT, POINT[:4]])),
    (ValueError, "`momenta` has masked", lambda _: me(np.ma.masked_equal([POINT], 40))),
    (ValueError, "`momenta`", lambda _: me(ak.Array([POINT, None]))),
    (TypeError, "real numbers, not complex128", lambda _: me(np.array([POINT], complex))),
    (ValueError, "`momenta[0]`: momentum 1 needs a positive energy", lambda _: me(np.roll([POINT], -1, axis=2))),
    (TypeError, "`outgoing` must hold integers", lambda _: me(outgoing=["u", "u~", "g"])),
    (ValueError, "`outgoing` has 4294967317", lambda _: me(outgoing=[2, -2, 21 + 2**32])),
    (ValueError, "which is no final state", lambda _: me(outgoing=[2, -1, 21])),
    (ValueError, "no points of 0 particles", lambda _: me(np.empty((1, 0, 4)), [], [])),
    (ValueError, "`colours` has the shape", lambda _: mops.history("ee-z", *IDS, POINT, colours=[1, 2])),
    (ValueError, "no leading-colour flow", lambda _: mops.history("ee-z", *IDS, POINT, colours=[[0, 0]] * 5)),
    (ValueError, "`gks` does not use", lambda _: mops.history("ee-z", *IDS, POINT, settings={"scheme": "gks"})),
    (ValueError, "not the folder of a finished run", lambda _: mops.histograms(".")),
]


@pytest.mark.parametrize(("kind", "message", "call"), REFUSED, ids=[message for _, message, _ in REFUSED])
def test_a_bad_argument_is_named(unused, monkeypatch, tmp_path, kind, message, call):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(kind, match=re.escape(message)):
        call(unused)
    assert unused.next_event == 0 and not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def unused():
    return mops.Generator("ee-z", settings={"corrected": 0, "warmup.points": 1000})


def test_the_numbers_do_not_wrap_around(quick):
    quick.next_event = 2**64 - 3
    assert quick.sample(2).number.tolist() == [2**64 - 3, 2**64 - 2]
    with pytest.raises(ValueError, match="would pass the last number"):
        quick.sample(2)


def test_a_file_that_exists_is_kept(quick, tmp_path):
    path = tmp_path / "events.lhe"
    path.write_text("precious")
    with pytest.raises(FileExistsError, match="overwrite=True"):
        quick.write_lhe(path, 5)
    assert path.read_text() == "precious" and quick.next_event == 0
    quick.write_lhe(path, 5, overwrite=True)
    assert path.read_text().count("</event>") == 5
