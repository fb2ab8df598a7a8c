"""The wheel, and the command that it installs, where those differ from the program that Cargo builds."""

import gzip
import importlib.metadata
import json
import signal
import subprocess
import time
import zlib
from pathlib import Path

from support import COMMAND, QUICK, flags, shell, summary

from mops_hep import _native


def test_the_wheel_is_for_every_python_and_for_old_systems():
    package = importlib.metadata.distribution("mops-hep")
    assert "Tag: cp310-abi3-manylinux_2_28_" in package.read_text("WHEEL")
    assert {"py.typed", "_native.pyi"} <= {file.name for file in package.files}


def test_hadronise_takes_the_interpreter_of_the_package(tmp_path):
    shell("run", "ee-z", "--events", 20, "--write", "lhe", "--out", tmp_path / "partons", *flags(QUICK))
    shell("hadronise", "partons", "--out", "hadrons", cwd=tmp_path, env={"PATH": str(tmp_path)})
    assert summary(tmp_path / "hadrons")["events"] == 20


def test_batch_jobs_and_completions_name_the_command(tmp_path):
    ran = shell("submit", "ee-z", "--shards", 2, "--dry-run", "--out", tmp_path / "run", env={"PATH": str(tmp_path)})
    assert str(COMMAND) in ran.stdout
    assert "_mops()" in shell("completions", "bash").stdout


def test_a_saved_warm_up_belongs_to_the_library_and_not_to_the_interpreter(tmp_path):
    shell("warm-up", "ee-z", "--out", tmp_path / "saved", *flags(QUICK))
    with gzip.open(tmp_path / "saved") as file:
        assert json.loads(file.readline())["fingerprint"]["program"] == zlib.crc32(Path(_native.__file__).read_bytes())


def test_ctrl_c_leaves_a_checkpoint_and_no_traceback(tmp_path):
    command = [COMMAND, "run", "ee-z", "--events", "1e9", "--out", tmp_path / "run", *flags(QUICK)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as child:
        while not (tmp_path / "run/checkpoint.json").exists() and child.poll() is None:
            time.sleep(0.05)
        child.send_signal(signal.SIGINT)
        printed = child.stderr.read()
    assert child.returncode == 1 and "--resume" in printed and "Traceback" not in printed
