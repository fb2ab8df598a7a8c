"""The code of docs/python.md, as it stands there but for its size."""

import re
import shlex

import matplotlib
import pytest
from support import QUICK, ROOT, flags, shell

SMALLER = {"20_000": "600", "size=5000": "size=250", "1000": "10", "13600": '13600, "warmup.points": 5000'}


def test_from_events_to_a_plot_of_jets(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    names = {}
    for language, code in re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL):
        if language == "sh":
            shell(*shlex.split(code.replace("100000", "100"))[1:], *flags(QUICK))
        else:
            exec(re.sub("|".join(SMALLER), lambda size: SMALLER[size[0]], code), names)

    assert (tmp_path / "jets.png").read_bytes().startswith(b"\x89PNG")
    # About three in ten Z bosons at this energy have a jet above 20 GeV. The error of 600 events is 0.02.
    assert names["jet_pt"].sum(flow=True).value / names["generator"].cross_section.value == pytest.approx(0.3, abs=0.1)
    assert names["thrust"].sum(flow=True).value > 0 and (tmp_path / "second.hepmc").exists()
