"""Matrix elements and histories in Python against those of the shell."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest
from support import IDS, POINT, flags, shell

import mops_hep as mops


def points(count):
    """Different points of e+ e- → u ū g, by turning the partons of one about the x axis."""
    momenta = np.tile(np.array(POINT, float), (count, 1, 1))
    angle = np.linspace(0, 1.5, count)[:, None]
    momenta[:, 2:, 3] = momenta[:, 2:, 2] * np.sin(angle)
    momenta[:, 2:, 2] *= np.cos(angle)
    return momenta


def lines(momenta, **more):
    point = {"incoming": IDS[0], "outgoing": IDS[1]} | more
    return "".join(json.dumps(point | {"momenta": own}) + "\n" for own in np.asarray(momenta).tolist())


@pytest.mark.parametrize("settings", [{}, {"alphas.mz": 0.118, "precision": "f32"}])
def test_matrix_elements_are_those_of_the_shell(settings):
    momenta = points(700)
    expected = [float(word) for word in shell("me", "ee-z", "-", *flags(settings), input=lines(momenta)).stdout.split()]
    assert len(set(expected)) > 600
    assert mops.matrix_element("ee-z", *IDS, momenta, settings=settings).tolist() == expected


def test_the_layout_and_the_type_of_the_array_change_nothing():
    momenta = points(20)
    expected = mops.matrix_element("ee-z", *IDS, momenta).tolist()
    unaligned = np.frombuffer(b" " + momenta.tobytes(), offset=1).reshape(momenta.shape)
    strided = np.repeat(momenta, 2, axis=2)[:, :, ::2]
    for same in [np.asfortranarray(momenta), momenta.astype(">f8"), unaligned, strided, momenta.tolist()]:
        assert mops.matrix_element("ee-z", *map(np.array, IDS), same).tolist() == expected
    assert mops.matrix_element("ee-z", *IDS, momenta[::-1]).tolist() == expected[::-1]
    for dtype in [np.int16, np.float32]:
        assert mops.matrix_element("ee-z", *IDS, np.array([POINT], dtype)).tolist() == expected[:1]
    assert mops.matrix_element("ee-z", *IDS, momenta[:0]).shape == (0,)


@pytest.mark.parametrize(("value", "why"), [(np.nan, "finite"), (np.inf, "finite"), (5, "off shell")])
def test_the_first_bad_point_is_named(value, why):
    momenta = points(700)
    momenta[[333, 600], 4, 2] = value
    with pytest.raises(ValueError, match=rf"`momenta\[333\]`: momentum 5 .*{why}"):
        mops.matrix_element("ee-z", *IDS, momenta)


def test_a_rescued_point_is_warned_of():
    soft = 1e-7
    point = [*POINT[:2], [48, 48, 0, 0], [48 - soft, soft - 48, -soft, 0], [soft, 0, soft, 0]]
    with pytest.warns(mops.MopsWarning, match="2 × unstable_f32"):
        mops.matrix_element("ee-z", *IDS, [point, POINT, point], settings={"precision": "f32"})


def test_a_history_is_that_of_the_shell():
    history = mops.history("ee-z", *IDS, POINT)
    assert history.state == json.loads(shell("explain", "ee-z", "-", "--json", input=lines([POINT])).stdout)
    assert history.state["clusterings"][0]["t"] == pytest.approx(3072 * 1536 / 9216)
    assert history._repr_svg_() == shell("explain", "ee-z", "-", "--svg", input=lines([POINT])).stdout
    assert ElementTree.fromstring(history.svg).tag.endswith("svg")


def test_colours_pick_the_flow():
    momenta = [*POINT[:2], [24, 24, 0, 0], [24, -24, 0, 0], [24, 0, 24, 0], [24, 0, -24, 0]]
    for gluons, first in [([[1, 2], [2, 3]], 5), ([[2, 3], [1, 2]], 4)]:
        colours = [[0, 0], [0, 0], [3, 0], [0, 1], *gluons]
        state = mops.history("ee-z", IDS[0], [2, -2, 21, 21], momenta, colours=colours).state
        assert state["momenta"][1] == momenta[first]


def test_the_history_of_an_event_is_that_of_the_shell(run):
    printed = shell("explain", run.process, "--event", 5, "--seed", 7, "--json", *flags(run.settings))
    assert run.generator.history(5).state == json.loads(printed.stdout)
