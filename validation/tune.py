#!/usr/bin/env python3
"""Fits αs, the cut-off and Pythia's string parameters to ALEPH's event shapes, for `tune = "data"`.

As in Professor (arXiv:0907.2973), each bin is a quadratic function of the parameters, fitted to runs on a grid.
"""

from itertools import combinations_with_replacement, product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from study import MOPS, Study, call, heading, row, sums

Array = NDArray[np.float64]

ALEPH = "ALEPH_2004_S5765862"

# Thrust, and the Durham resolutions y23 to y56. The jet rates are left out, as a check.
SHAPES = [f"/{ALEPH}/d{number}-x01-y01" for number in [54, 157, 165, 173, 180]]

# Each parameter's middle value and step. `StringZ:bLund` keeps its default, since shapes cannot tell it from `aLund`.
PARAMETERS = {
    "alphas.mz": (0.137, 0.004),
    "cutoff": (0.9, 0.2),
    "StringZ:aLund": (0.98, 0.3),
    "StringPT:sigma": (0.335, 0.06),
}

# In steps from the middle: a third of the full grid, which still fixes every term of a quadratic function.
GRID = [(a, b, c, (a + b + c) % 3 - 1) for a, b, c in product([-1, 0, 1], repeat=3)]

EVENTS = 20_000


def values(steps: Any) -> list[float]:
    """The parameters at a point that is given in steps."""
    return [round(middle + step * n, 4) for (middle, step), n in zip(PARAMETERS.values(), steps, strict=True)]


def hadrons(study: Study, steps: tuple[int, int, int, int]) -> Path:
    """The hadronised run at a point of the grid. Points that differ only in the strings share their partons."""
    alphas, cutoff, *strings = values(steps)
    words = f"ee-z --set warmup.points=10000 --set alphas.mz={alphas} --set cutoff={cutoff} --write lhe"
    partons = study.run(f"tune-{alphas}-{cutoff}", EVENTS, words)
    out = partons.with_name(f"{partons.name}-{strings[0]}-{strings[1]}")
    if not (out / "summary.json").exists():
        flags = [f"--pythia={name}={value}" for name, value in zip(list(PARAMETERS)[2:], strings, strict=True)]
        flags += [f"--seed={5 + GRID.index(steps)}", f"--analysis={ALEPH}", "--no-events"]
        call(MOPS, "hadronise", partons, *flags, "--out", out, "--overwrite")
    return out


def measured(study: Study, runs: dict[str, Path], reference: Path) -> tuple[Array, Array, Array]:
    """For each run and bin: the ratio to data, its variance from the data, and that from the run's statistics."""
    verdicts = study.plot("tune", runs, "--reference", reference, *(f"--only={path}" for path in SHAPES))

    def bins(label: str, path: str) -> list[tuple[float, float, float]]:
        own = sums(runs[label], path)
        found = []
        for low, _, ratio, error in verdicts[path][label]["ratios"]:
            sumw, sumw2 = own[round(low, 6)]
            statistical = ratio**2 * sumw2 / sumw**2 if sumw else 0.0
            found.append((ratio, error**2 - statistical, statistical))
        return found

    table = np.array([[one for path in SHAPES for one in bins(label, path)] for label in runs])
    return table[..., 0], table[..., 1], table[..., 2]


def terms(points: Any) -> Array:
    """The terms of a quadratic function at each point."""
    with_one = np.column_stack([np.ones(len(points)), points])
    return np.column_stack([a * b for a, b in combinations_with_replacement(with_one.T, 2)])


def fit(ratios: Array, variances: Array) -> tuple[Array, Array]:
    """Points all over the grid's range, and the χ² of the interpolation at each."""
    coefficients = np.linalg.lstsq(terms(GRID), ratios, rcond=None)[0]
    coefficients[0] -= 1
    points = np.array(list(product(np.linspace(-1, 1, 21), repeat=len(PARAMETERS))))
    form = (coefficients / variances) @ coefficients.T
    return points, np.sum(terms(points) @ form * terms(points), axis=1)


if __name__ == "__main__":
    parser = Study.parser(__doc__)
    parser.add_argument("measurements", type=Path, help="the folder with Rivet's reference files")
    arguments = parser.parse_args()
    reference = next(arguments.measurements.glob(f"{ALEPH}.yoda*"), None) or parser.error(f"there is no {ALEPH}.yoda")
    study = Study.start(arguments)
    runs = {f"point-{n}": hadrons(study, steps) for n, steps in enumerate(GRID)}
    ratios, of_data, of_run = measured(study, runs, reference)
    # The interpolation is about as uncertain as one run, times the number of its terms over that of the runs.
    points, chi2 = fit(ratios, of_data.mean(axis=0) + of_run.mean(axis=0) * terms(GRID).shape[1] / len(GRID))
    allowed = points[chi2 < chi2.min() + 4]
    heading(f"χ² = {chi2.min():.0f} for {ratios.shape[1]} bins", "parameter", "best value", "χ² rises by under 4")
    columns = map(values, [points[chi2.argmin()], allowed.min(axis=0), allowed.max(axis=0)])
    for name, best, low, high in zip(PARAMETERS, *columns, strict=True):
        row(f"`{name}`", best, f"{low} to {high}")
