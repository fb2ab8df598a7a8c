"""The commands of docs/recipes.md, as they stand there but for their size."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pyhepmc
import pytest
from conftest import BUILD, mops, summary

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/recipes.md").read_text()
SET = "NNPDF23_lo_as_0130_qed"
SLICES = ["0-100", "100-250", "250-none"]
EVENTS = 60
WAIT = 'while [ -n "$(squeue --noheader)" ]; do sleep 0.5; done\n'


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def commands(heading):
    section = PAGE.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    sizes = {"--events": EVENTS, "--shards": 2, "--cpus-per-task": 1, "--threads": 1}
    pattern = rf"({'|'.join(sizes)})([ =])\d+"
    return [re.sub(pattern, lambda flag: f"{flag[1]}{flag[2]}{sizes[flag[1]]}", own) for own in blocks(section, "sh")]


def run(folder, *command):
    """Runs a command beside the card, with a set of three members that are all the built-in one."""
    (folder / "zmumu.toml").write_text(blocks(PAGE, "toml")[0] + "corrected = 1\nwarmup.points = 4000\n")
    members = folder / "pdfs" / SET
    members.mkdir(parents=True)
    (members / f"{SET}.info").write_text("SetIndex: 247000\nNumMembers: 3\nErrorType: replicas\n")
    for member in range(3):
        shutil.copy(ROOT / f"src/pdf/{SET}_0000.dat.gz", members / f"{SET}_{member:04}.dat.gz")
    variables = {
        "PATH": f"{BUILD}:{os.environ['PATH']}",
        "LHAPDF_DATA_PATH": str(members.parent),
        "MOPS_PYTHON": sys.executable,
    }
    return subprocess.run(["timeout", "400", *command], cwd=folder, env=os.environ | variables, check=False).returncode


def check_results(folder):
    parts = [summary(folder / "partons" / name)["sigma_pb"] for name in SLICES]
    assert parts[0] > 20 * parts[1] > 100 * parts[2] > 0
    total = summary(folder / "all-hadrons")
    assert total["sigma_pb"] == pytest.approx(sum(parts), rel=1e-6)
    assert total["pdf_uncertainty"]["high_pb"] == pytest.approx(total["sigma_pb"], rel=1e-6)
    assert not {"missing_slice", "tune_overridden"} & {warning["name"] for warning in total["warnings"]}
    plotted = json.loads((folder / "plots/comparison.json").read_text())["histograms"]
    assert "/PARTONS/z_pt" in [histogram["path"] for histogram in plotted]
    with pyhepmc.open(folder / "hadrons/250-none/events.hepmc.gz") as file:
        for event in file:
            assert len(event.weights) == 10 and event.weight("MUR1_MUF1_PDF247002") == pytest.approx(event.weight())
            assert {13, -13} <= {particle.pid for particle in event.particles if particle.status == 1}
            assert [particle.momentum.e for particle in event.beams] == pytest.approx([6800, 6800])


def test_from_the_card_to_a_plot(tmp_path):
    assert run(tmp_path, "bash", "-ec", *commands("From the card to a plot")) == 0
    check_results(tmp_path)
    mops("hadronise", tmp_path / "partons/0-100", "--out", tmp_path / "no-qed")
    mixed = [BUILD / "mops", "merge", "no-qed", "hadrons/100-250"]
    refused = subprocess.run(mixed, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert refused.returncode == 2 and "qed false" in refused.stderr


def test_the_same_on_a_cluster(tmp_path):
    script = WAIT.join(commands("The same on a cluster"))
    status = run(tmp_path, Path(__file__).with_name("slurm"), "bash", "-ec", script)
    if status == 77:
        pytest.skip("Slurm cannot be kept to loopback on this host")
    assert status == 0
    check_results(tmp_path)
