"""Measures the Python package on one thread, and prints a number. The arguments are a function's name and its own."""

import resource
import sys
import time
import warnings

import numpy as np

import mops_hep as mops


def generator(process: str, *keys: str) -> mops.Generator:
    settings = dict(key.split("=") for key in keys)
    return mops.Generator(process, settings=settings, threads=1, progress=False)


def sample(events: str, process: str, *keys: str) -> float:
    """The CPU seconds of one call of `sample`, after a first one has imported Awkward."""
    warmed_up = generator(process, *keys)
    warmed_up.sample(1)
    start = time.process_time()
    warmed_up.sample(int(events))
    return time.process_time() - start


def batches(count: str, process: str, *keys: str) -> float:
    """The peak memory in MB, for so many batches of 10 000 events."""
    for _ in generator(process, *keys).batches(10_000 * int(count), size=10_000):
        pass
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def matrix_element(path: str, *codes: str) -> float:
    """The CPU seconds for the `ee-z` points in a file of doubles."""
    ids = [int(code) for code in codes]
    momenta = np.fromfile(path).reshape(-1, len(ids), 4)
    start = time.process_time()
    mops.matrix_element("ee-z", ids[:2], ids[2:], momenta, threads=1, progress=False)
    return time.process_time() - start


if __name__ == "__main__":
    warnings.simplefilter("ignore", mops.MopsWarning)
    print(globals()[sys.argv[1]](*sys.argv[2:]))
