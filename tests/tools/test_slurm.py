"""`mops submit` on a real Slurm."""

import gzip
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, mops, summary

RUN = "ee-z --events 100000 --set corrected=2 --set warmup.points=5000 --write lhe"

# Requeues shard 1 once it has begun to write events, and waits for the queue to empty.
SCRIPT = """
"$0" submit $2 --shards 4 --partition main --time 10 --sbatch=--comment=test --out "$1" || exit
until [ -n "$(find "$1/shards/1" -name '*lhe*' -size +50k 2> /dev/null)" ]; do
    [ -n "$(squeue --noheader)" ] || exit
    sleep 0.05
done
scontrol requeue "$(squeue --noheader --name=mops-shard --format=%F | head -1)_1" || exit
while [ -n "$(squeue --noheader)" ]; do sleep 0.5; done
"""


def events(folder):
    with gzip.open(folder / "events.lhe.gz") as file:
        return file.read().partition(b"</init>")[2]


def sums(folder):
    rows = (line.split("\t") for line in (folder / "histograms.yoda").read_text().splitlines())
    return [float(row[2]) for row in rows if len(row) == 7 and not row[0].startswith("#")]


def test_four_shards_and_a_requeue_give_the_whole_run(tmp_path):
    out = tmp_path / "it's $(not) run; 100%"
    command = [Path(__file__).with_name("slurm"), "bash", "-c", SCRIPT, BUILD / "mops", out, RUN]
    status = subprocess.run(["timeout", "300", *command], check=False).returncode
    if status == 77:
        pytest.skip("Slurm cannot be kept to loopback on this host")
    assert status == 0
    assert "--resume" in (out / "slurm/shard-1.log").read_text()
    mops("run", *RUN.split(), "--out", tmp_path / "whole")
    assert summary(out)["events"] == 100_000
    is_same = events(out) == events(tmp_path / "whole")
    assert is_same and sums(out) == pytest.approx(sums(tmp_path / "whole"), rel=1e-9)
