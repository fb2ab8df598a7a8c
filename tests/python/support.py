"""The installed command, and what the tests of the package share."""

import gzip
import json
import subprocess
import sysconfig
from pathlib import Path

ROOT = Path(__file__).parents[2]
COMMAND = Path(sysconfig.get_path("scripts")) / "mops"

# The wheel under test may be unoptimised.
QUICK = {"corrected": 1, "warmup.points": 1000}

# e+ e- → u ū g.
POINT = [[48, 0, 0, 48], [48, 0, 0, -48], [40, -24, -32, 0], [32, 0, 32, 0], [24, 24, 0, 0]]
IDS = [-11, 11], [2, -2, 21]


def flags(settings):
    return [f"--set={key}={value}" for key, value in settings.items()]


def shell(*arguments, status=0, **options):
    ran = subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True, check=False, **options)
    assert ran.returncode == status, ran.stderr
    return ran


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


def text(path):
    return gzip.decompress(path.read_bytes()).decode() if path.suffix == ".gz" else path.read_text()
