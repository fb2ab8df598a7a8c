#!/usr/bin/env python3
"""Compares the schemes with LHC and LEP data at hadron level, and prints the table of docs/measurements.md."""

from pathlib import Path

from study import LEP, LHC, MOPS, SCHEMES, Study, call, heading, row, sums

# The measured σ(≥ 1 jet) in pb, to which the paper rescales the spectra of jets; and where ours stands.
ONE_JET = {"ATLAS_2013_I1230812": (68.84, "d01-x01-y01"), "CMS_2015_I1310737": (61.43, "d02-x01-y01")}

PANELS = {
    "ATLAS_2014_I1300647": {"d01-x01-y01": "ATLAS Z pT"},
    "ATLAS_2013_I1230812": {"d09-x01-y01": "ATLAS leading-jet pT", "d28-x01-y01": "ATLAS S_T"},
    "CMS_2015_I1310737": {"d03-x01-y01": "CMS leading-jet pT", "d11-x01-y01": "CMS H_T"},
    "CMS_2013_I1209721": {"d01-x01-y01": "CMS Δφ(Z, jet)"},
    "ALEPH_2004_S5765862": {f"d{195 + 8 * n}-x01-y01": f"ALEPH {n + 2}-jet rate" for n in range(4)},
}


def hadronised(runs: dict[str, Path], analyses: list[str], mpi: bool) -> dict[str, Path]:
    """The same runs after Pythia."""
    folders = {scheme: run.with_name(f"{run.name}-{'mpi' if mpi else 'hadrons'}") for scheme, run in runs.items()}
    for scheme, out in folders.items():
        if not (out / "summary.json").exists():
            flags = [f"--analysis={name}" for name in analyses] + ["--mpi"] * mpi
            call(MOPS, "hadronise", runs[scheme], *flags, "--no-events", "--out", out, "--overwrite")
    return folders


def compare(study: Study, runs: dict[str, Path], analysis: str, reference: Path) -> None:
    """Plots the panels of one analysis, and prints their rows."""
    flags = [f"--only={analysis}/{name}" for name in PANELS[analysis]]
    if analysis in ONE_JET:
        measured, name = ONE_JET[analysis]
        flags += [f"--scale={measured / sums(run, f'/{analysis}/{name}')[0.5][0]}" for run in runs.values()]
    verdicts = study.plot(analysis, runs, "--reference", reference, *flags)
    for name, title in PANELS[analysis].items():
        of = verdicts[f"/{analysis}/{name}"]
        cells = [f"{of[scheme]['chi2'] / of[scheme]['bins']:.1f}; {of[scheme]['worst_ratio']:.2f}" for scheme in runs]
        row(title, *cells, f"{of['mops+unordered']['bins_in_band']} of {of['mops+unordered']['bins']}")


if __name__ == "__main__":
    parser = Study.parser(__doc__)
    parser.add_argument("measurements", type=Path, help="the folder with Rivet's reference files")
    parser.add_argument("--mpi", action="store_true", help="add multiple interactions, which takes five times as long")
    arguments = parser.parse_args()
    references = {name: next(arguments.measurements.glob(f"{name}.yoda*"), None) for name in PANELS}
    files = {
        name: path or parser.error(f"{arguments.measurements} has no {name}.yoda") for name, path in references.items()
    }
    study, (*lhc, lep) = Study.start(arguments), PANELS
    heading("χ² per bin; the worst ratio to data", "panel", *(f"`{scheme}`" for scheme in SCHEMES), "bins in the band")
    for name, events, words, analyses in [("lhc", 60_000, LHC, lhc), ("lep", 50_000, LEP, [lep])]:
        runs = study.schemes(name, events, f"{words} --write lhe")
        hadrons = hadronised(runs, analyses, arguments.mpi and name == "lhc")
        for analysis in analyses:
            compare(study, hadrons, analysis, files[analysis])
