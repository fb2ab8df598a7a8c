#!/usr/bin/env python3
"""Compares mops and Pythia with LHC and LEP data at hadron level, and prints the tables of docs/measurements.md."""

from pathlib import Path
from typing import Any

import default_pythia
from study import LEP, LHC, MOPS, SCHEMES, Study, call, heading, row, sums
from tune import ALEPH, SHAPES

# The measured σ(≥ 1 jet) in pb, to which the paper rescales the spectra of jets; and where ours stands.
ONE_JET = {"ATLAS_2013_I1230812": (68.84, "d01-x01-y01"), "CMS_2015_I1310737": (61.43, "d02-x01-y01")}

PANELS = {
    "ATLAS_2014_I1300647": {"d01-x01-y01": "ATLAS Z pT"},
    "ATLAS_2013_I1230812": {"d09-x01-y01": "ATLAS leading-jet pT", "d28-x01-y01": "ATLAS S_T"},
    "CMS_2015_I1310737": {"d03-x01-y01": "CMS leading-jet pT", "d11-x01-y01": "CMS H_T"},
    "CMS_2013_I1209721": {"d01-x01-y01": "CMS Δφ(Z, jet)"},
    ALEPH: {"d54-x01-y01": "ALEPH thrust"}
    | {f"d{number}-x01-y01": f"ALEPH y{n}{n + 1}" for n, number in enumerate([157, 165, 173, 180], 2)}
    | {f"d{195 + 8 * n}-x01-y01": f"ALEPH {n + 2}-jet rate" for n in range(4)},
}


def hadronised(runs: dict[str, Path], analyses: list[str], mpi: bool) -> dict[str, Path]:
    """The same runs after Pythia."""
    folders = {scheme: run.with_name(f"{run.name}-{'mpi' if mpi else 'hadrons'}") for scheme, run in runs.items()}
    for scheme, out in folders.items():
        if not (out / "summary.json").exists():
            flags = [f"--analysis={name}" for name in analyses] + ["--mpi"] * mpi
            call(MOPS, "hadronise", runs[scheme], *flags, "--no-events", "--out", out, "--overwrite")
    return folders


def compare(study: Study, name: str, runs: dict[str, Path], analysis: str, reference: Path) -> dict[str, Any]:
    """Plots the panels of one analysis. For each panel and each run, how they compare."""
    flags = [f"--only={analysis}/{panel}" for panel in PANELS[analysis]]
    if analysis in ONE_JET:
        measured, panel = ONE_JET[analysis]
        flags += [f"--scale={measured / sums(run, f'/{analysis}/{panel}')[0.5][0]}" for run in runs.values()]
    verdicts = study.plot(name, runs, "--reference", reference, *flags)
    return {panel: verdicts[f"/{analysis}/{panel}"] for panel in PANELS[analysis]}


def pythia(study: Study, analyses: list[str], mpi: bool) -> Path:
    """Default Pythia's run for some analyses, which have the same beams."""
    name, settings = ("lep", default_pythia.LEP) if ALEPH in analyses else ("lhc", default_pythia.LHC)
    out = study.folder / f"{name}-pythia{'-mpi' * mpi}"
    return default_pythia.run(out, round(50_000 * study.statistics), [*settings, f"PartonLevel:MPI = {mpi}"], analyses)


def tunes(study: Study, files: dict[str, Path], mpi: bool) -> None:
    """Prints the table of both tunes and Pythia, which all have as many unweighted events."""
    heading("χ² per bin", "panel", "bins", "fitted", "`none`", "`data`", "Pythia")
    for name, process, analyses in [("lep", "ee-z", [ALEPH]), ("lhc", "pp-z", list(PANELS)[:-1])]:
        words = f"{process} --set warmup.points=40000 --write lhe --set tune="
        runs = {tune: study.run(f"{name}-tune-{tune}", 50_000, words + tune) for tune in ["none", "data"]}
        has_mpi = mpi and name == "lhc"
        runs = hadronised(runs, analyses, has_mpi) | {"Pythia": pythia(study, analyses, has_mpi)}
        for analysis in analyses:
            for panel, of in compare(study, f"tunes-{analysis}", runs, analysis, files[analysis]).items():
                cells = [f"{of[label]['chi2'] / of[label]['bins']:.2f}" for label in runs]
                is_fitted = f"/{analysis}/{panel}" in SHAPES
                row(PANELS[analysis][panel], of["data"]["bins"], "yes" if is_fitted else "no", *cells)


def schemes(study: Study, files: dict[str, Path], mpi: bool) -> None:
    """Prints the table of the schemes, for the panels of the paper. Their plots have Pythia too."""
    heading("χ² per bin; the worst ratio to data", "panel", *(f"`{scheme}`" for scheme in SCHEMES), "bins in the band")
    for name, events, words, analyses in [("lhc", 60_000, LHC, list(PANELS)[:-1]), ("lep", 50_000, LEP, [ALEPH])]:
        has_mpi = mpi and name == "lhc"
        runs = hadronised(study.schemes(name, events, f"{words} --write lhe"), analyses, has_mpi)
        runs["Pythia"] = pythia(study, analyses, has_mpi)
        for analysis in analyses:
            for panel, of in compare(study, analysis, runs, analysis, files[analysis]).items():
                cells = [f"{of[one]['chi2'] / of[one]['bins']:.1f}; {of[one]['worst_ratio']:.2f}" for one in SCHEMES]
                band = of["mops+unordered"]
                if f"/{analysis}/{panel}" not in SHAPES:
                    row(PANELS[analysis][panel], *cells, f"{band['bins_in_band']} of {band['bins']}")


if __name__ == "__main__":
    parser = Study.parser(__doc__)
    parser.add_argument("measurements", type=Path, help="the folder with Rivet's reference files")
    parser.add_argument("--mpi", action="store_true", help="add multiple interactions, which takes five times as long")
    parser.add_argument("--no-schemes", action="store_true", help="make only the first table")
    arguments = parser.parse_args()
    references = {name: next(arguments.measurements.glob(f"{name}.yoda*"), None) for name in PANELS}
    files = {
        name: path or parser.error(f"{arguments.measurements} has no {name}.yoda") for name, path in references.items()
    }
    study = Study.start(arguments)
    tunes(study, files, arguments.mpi)
    if not arguments.no_schemes:
        schemes(study, files, arguments.mpi)
