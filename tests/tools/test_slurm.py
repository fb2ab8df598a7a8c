"""`mops submit` on a real Slurm."""

import gzip
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, mops, summary

RUN = "ee-z --events 100000 --set corrected=2 --set warmup.points=5000 --write lhe"

# Warns the last shard of its time limit once it has begun to write events, and waits for the queue to empty.
# The cluster takes arrays of three, so the last shard is the last task of an array of two.
SCRIPT = """
"$0" submit $2 --shards 5 --partition main --time 10 --sbatch=--comment=test --out "$1" || exit
array=$(squeue --noheader --name=mops-shard --format=%F | sort -n | tail -1)
until [ -n "$(find "$1/shards/4" -name '*lhe*' -size +50k 2> /dev/null)" ]; do
    [ -n "$(squeue --noheader)" ] || exit
    sleep 0.05
done
scancel --batch --signal=USR1 "${array}_1" || exit
while [ -n "$(squeue --noheader)" ]; do sleep 0.5; done
"""


def events(folder):
    with gzip.open(folder / "events.lhe.gz") as file:
        return file.read().partition(b"</init>")[2]


def sums(folder):
    rows = (line.split("\t") for line in (folder / "histograms.yoda").read_text().splitlines())
    return [float(row[2]) for row in rows if len(row) == 7 and not row[0].startswith("#")]


def test_five_shards_and_a_requeue_of_the_last_give_the_whole_run(tmp_path):
    out = tmp_path / "it's $(not) run; 100%"
    command = [Path(__file__).with_name("slurm"), "bash", "-c", SCRIPT, BUILD / "mops", out, RUN]
    status = subprocess.run(["timeout", "300", *command], check=False).returncode
    if status == 77:
        pytest.skip("Slurm cannot be kept to loopback on this host")
    assert status == 0
    logs = [(out / f"slurm/shard-{name}.log").read_text() for name in ["0", "1", "2", "3+0", "3+1"]]
    assert [(log.count("--resume"), log.count("finished in")) for log in logs] == [(0, 1)] * 4 + [(1, 1)]
    mops("run", *RUN.split(), "--out", tmp_path / "whole")
    assert summary(out)["events"] == 100_000
    is_same = events(out) == events(tmp_path / "whole")
    assert is_same and sums(out) == pytest.approx(sums(tmp_path / "whole"), rel=1e-9)
