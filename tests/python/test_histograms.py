"""The histograms of a run folder against its text."""

import json
import re
import shutil

import numpy as np
import pytest
from support import summary

import mops_hep as mops


def test_every_bin_is_that_of_the_file(run):
    histograms = mops.histograms(run.folder)
    blocks = re.findall(r"BEGIN \S+ (.*?)\n.*?---\n(.*?)END", (run.folder / "histograms.yoda").read_text(), re.DOTALL)
    assert list(histograms) == [path for path, _ in blocks]
    for path, block in blocks:
        _, underflow, overflow, *bins = (line.split() for line in block.splitlines() if not line.startswith("#"))
        sums = np.array([row[2:4] for row in [underflow, *bins, overflow]], float)
        found = histograms[path]
        assert found.axes[0].edges.tolist() == [float(row[0]) for row in bins] + [float(bins[-1][1])]
        np.testing.assert_allclose(np.transpose([found.values(flow=True), found.variances(flow=True)]), sums, 1e-14)
    assert any(found.values(flow=True)[0] > 0 for found in histograms.values())


def test_a_histogram_of_all_events_adds_up_to_the_cross_section(run):
    name = "one_minus_thrust" if run.process == "ee-z" else "z_pt"
    found = mops.histograms(run.folder)[f"/PARTONS/{name}"]
    assert found.sum(flow=True).value == pytest.approx(summary(run.folder)["sigma_pb"], rel=1e-12)
    assert found.axes[0].label != "x"


def test_warnings_of_the_run_come_again(run, tmp_path):
    folder = shutil.copytree(run.folder, tmp_path / "run")
    warning = {"name": "not_finite", "count": 3, "description": "a state was left out"}
    (folder / "summary.json").write_text(json.dumps(summary(folder) | {"warnings": [warning]}))
    with pytest.warns(mops.MopsWarning, match="3 × not_finite: a state was left out"):
        mops.histograms(folder)


@pytest.mark.parametrize(
    ("pattern", "replacement", "why"),
    [
        (r"(?s)END YODA.*", "", "cut off"),
        (r"(xhigh.*\n.*\n).*\n", r"\1", "lacks a bin"),
        (r"(xhigh.*\n\S+\s+\S+\s+)\S+", r"\1nan", "not finite"),
        (r"Overflow.*\n", "", "lacks a bin"),
    ],
)
def test_a_damaged_file_is_refused(run, tmp_path, pattern, replacement, why):
    file = shutil.copytree(run.folder, tmp_path / "run") / "histograms.yoda"
    file.write_text(re.sub(pattern, replacement, file.read_text(), count=1))
    with pytest.raises(ValueError, match=why):
        mops.histograms(file.parent)
