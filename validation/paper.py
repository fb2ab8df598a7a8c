#!/usr/bin/env python3
"""Redoes the parton-level figures of the MOPS paper, and prints the tables of docs/comparisons.md."""

import math
from pathlib import Path

from study import LEP, LHC, MOPS, ON_SHELL_Z, Bins, Study, call, heading, row, summary, sums

RESOLUTIONS = {
    "ee-z": [f"/PARTONS/log10_y{n}{n + 1}" for n in range(2, 6)],
    "pp-z": [f"/PARTONS/log10_sqrt_d{n}{n + 1}" for n in range(4)],
}
# Where the tail of each begins: y = 0.01, and 50 GeV.
TAILS = {"ee-z": -2.0, "pp-z": 1.7}
PAPERS_SHOWER = "--set shower.recoil=local --set shower.thresholds=false"
ONLY = ["--only=log10_y", "--only=log10_sqrt_d", "--only=log10_tms"]


def ratios(study: Study, name: str, runs: dict[str, Path], least: float) -> list[tuple[float, float]]:
    """The second run's shape over the first's with its error, in each bin that holds the share `least` of the events.

    The error of a warm-up is common to all bins, so the cross sections are compared apart from the shapes.
    """
    (first, base), (second, other) = runs.items()
    a, b = summary(base), summary(other)
    # A cross section that outliers dominate is no yardstick.
    is_sound = min(a["effective_sample_fraction"], b["effective_sample_fraction"]) > 0.1
    scales = ["--scale=1", f"--scale={a['sigma_pb'] / b['sigma_pb'] if is_sound else 1}"]
    found = []
    for path, verdicts in study.plot(name, runs, *ONLY, *scales).items():
        bins, floor = sums(base, path), least * summary(base)["sigma_pb"]
        ours = verdicts[second]["ratios"] if second in verdicts else []
        found += [(ratio, error) for low, _, ratio, error in ours if bins[round(low, 6)][0] >= floor]
    if not found:
        raise SystemExit(f"{first} and {second} share no bin")
    return found


def sigmas(runs: dict[str, Path]) -> str:
    """The second run's cross section over the first's."""
    below, above = ((summary(run)["sigma_pb"], summary(run)["sigma_error_pb"] ** 2) for run in runs.values())
    return quotient(above, below, 3)


def verdict(bins: list[tuple[float, float]], allowance: float) -> list[str]:
    """The χ², the median error, the largest pull, and that pull beyond an allowed relative difference."""
    pulls = [abs(ratio - 1) / error for ratio, error in bins]
    beyond = max(max(0, abs(ratio - 1) - allowance) / error for ratio, error in bins)
    median = sorted(error for _, error in bins)[len(bins) // 2]
    return [f"{sum(p * p for p in pulls):.0f} / {len(bins)}", f"{median:.1%}", f"{max(pulls):.1f}", f"{beyond:.1f}"]


def merging(study: Study) -> None:
    """The paper's validation against merging."""
    heading(
        "MOPS over CKKW-L",
        "process",
        "corrected",
        "events",
        "σ ratio",
        "χ² / bins",
        "median error",
        "largest pull",
        "beyond 3 %",
    )
    for process, corrected, events in [
        ("ee-z", 1, 1_000_000),
        ("tautau-h", 1, 600_000),
        ("on-shell-z", 1, 600_000),
        ("ee-z", 3, 300_000),
        ("pp-z", 3, 300_000),
    ]:
        name = f"merging-{process}-{corrected}"
        words = f"--set corrected={corrected} --set alphas.running=false --set warmup.points={events // 2}"
        runs = {
            scheme: study.run(f"{name}-{scheme}", events, f"{words} --set scheme={scheme}", ON_SHELL_Z)
            if process == "on-shell-z"
            else study.run(f"{name}-{scheme}", events, f"{process} {words} --set scheme={scheme}")
            for scheme in ["ckkwl", "mops"]
        }
        row(
            process,
            corrected,
            summary(runs["mops"])["events"],
            sigmas(runs),
            *verdict(ratios(study, name, runs, 0.01), 0.03),
        )


def ceiling(study: Study) -> None:
    """The one parameter that the paper lacks."""
    columns = ["process", "ceilings", "events", "σ ratio", "χ² / bins", "median error", "largest pull", "beyond 1 %"]
    heading("Four times the ceiling", *columns)
    for process, events in [("ee-z", 200_000), ("pp-z", 100_000)]:
        words = f"{process} --set warmup.points={events} --set ceiling="
        for low, high in [(4, 16), (16, 64)]:
            runs = {f"ceiling {n}": study.run(f"ceiling-{process}-{n}", events, f"{words}{n}") for n in [low, high]}
            row(
                process,
                f"{high} / {low}",
                summary(runs[f"ceiling {low}"])["events"],
                sigmas(runs),
                *verdict(ratios(study, f"ceiling-{process}-{high}", runs, 0.001), 0.01),
            )


def shares(study: Study) -> None:
    """What the non-shower samples add to the total, and how that depends on the settings."""
    heading("Non-shower shares", "process", "setting", "σ / pb", "non-shower", "+ 1", "+ 2", "+ 3")
    for process, settings in {
        "ee-z": ["default", "shower.recoil=local"],
        "pp-z": ["default", "cutoff=0.7", "cutoff=2", "cutoff=5", "ceiling=4", "ceiling=64", "shower.recoil=local"],
        "pp-w": ["default"],
        "pp-h": ["default"],
        "pp-jj": ["default"],
    }.items():
        for setting in settings:
            words = process if setting == "default" else f"{process} --set {setting}"
            run = summary(study.run(f"shares-{process}-{setting}", 20_000, words))
            parts = [f"{sample['sigma_pb'] / run['sigma_pb']:.2%}" for sample in run["samples"][1:]]
            sigma = f"{run['sigma_pb']:.5g} ± {run['sigma_error_pb']:.2g}"
            row(process, setting, sigma, f"{run['non_shower_share']:.2%}", *parts)


def total(histogram: Bins, low: float) -> tuple[float, float]:
    """The cross section from a bin edge up, and its variance."""
    bins = [bin for edge, bin in histogram.items() if edge >= low]
    return sum(w for w, _ in bins), sum(w2 for _, w2 in bins)


def quotient(above: tuple[float, float], below: tuple[float, float], digits: int = 2) -> str:
    """Of two independent sums."""
    if not (above[0] and below[0]):
        return "no events"
    ratio = above[0] / below[0]
    error = abs(ratio) * math.sqrt(above[1] / above[0] ** 2 + below[1] / below[0] ** 2)
    return f"{ratio:.{digits}f} ± {error:.{digits}f}"


def change(ours: Bins, plain: Bins, bulk: list[float]) -> str:
    """The root mean square of the relative difference, less what statistics alone would give."""
    squares = [((ours[e][0] - plain[e][0]) ** 2 - ours[e][1] - plain[e][1]) / plain[e][0] ** 2 for e in bulk]
    return f"{math.sqrt(max(0, sum(squares) / len(squares))):.0%}"


def claims(study: Study) -> None:
    """The theory comparisons, with the paper's shower. The bulk is the bins with 1 % of the events or more."""
    columns = ["`mops` moves the bulk by", "with a ceiling", "non-shower share, bulk", "tail", "`gks`/`shower`, tail"]
    heading("Schemes", "resolution", *columns)
    for process, events, words in [("ee-z", 50_000, LEP), ("pp-z", 32_000, LHC)]:
        runs = study.schemes(process, events, f"{words} {PAPERS_SHOWER}")
        study.plot(f"schemes-{process}", runs)
        shower, mops, unordered, gks = runs.values()
        for path in RESOLUTIONS[process]:
            plain, corrected, full = (sums(run, path) for run in [shower, mops, unordered])
            part, tail = sums(unordered, f"/NON_SHOWER{path}"), TAILS[process]
            from_born = {edge: (w - part[edge][0], w2 - part[edge][1]) for edge, (w, w2) in full.items()}
            bulk = [edge for edge, (w, _) in plain.items() if w >= 0.01 * summary(shower)["sigma_pb"]]
            shares = [part[edge][0] / full[edge][0] for edge in bulk]
            row(
                f"{process} {path.rpartition('_')[2]}",
                *(change(ours, plain, bulk) for ours in [corrected, from_born]),
                f"{min(shares):.0%} to {max(shares):.0%}",
                f"{total(part, tail)[0] / (total(full, tail)[0] or math.nan):.0%}",
                quotient(total(sums(gks, path), tail), total(plain, tail)),
            )
    heading("Non-shower share of y23 to y45 in the bulk", "cut-off / GeV", "largest share")
    for cutoff in [2, 3]:
        run = study.run(f"ee-z-cutoff-{cutoff}", 50_000, f"ee-z --set cutoff={cutoff} {PAPERS_SHOWER}")
        pairs = [
            zip(sums(run, f"/NON_SHOWER{path}").values(), sums(run, path).values(), strict=True)
            for path in RESOLUTIONS["ee-z"][:3]
        ]
        floor = 0.01 * summary(run)["sigma_pb"]
        row(cutoff, f"{max(some[0] / every[0] for bins in pairs for some, every in bins if every[0] >= floor):.0%}")


def hard_jets(study: Study) -> None:
    """The step at the Born's scale, where the sample of hard jets begins."""
    words = "pp-z --set corrected=1 --set warmup.points=50000"
    runs = {
        "ordered only": study.run("hard-jets-off", 50_000, f"{words} --set scheme=mops"),
        "with hard jets": study.run("hard-jets-on", 50_000, f"{words} --set scheme=gks"),
    }
    study.plot("hard-jets", runs, "--only=first_scale", "--only=z_pt")


def four_partons(study: Study, events: Path) -> None:
    """Tree-level shapes against MadGraph's events."""
    runs = {name: study.folder / f"four-partons-{name}" for name in ["MadGraph", "mops"]}
    call(MOPS, "analyse", events, "--out", runs["MadGraph"], "--overwrite")
    call(
        MOPS,
        "tree",
        "ee-z",
        "--extra=2",
        "--events=500000",
        "--set=alphas.mz=0.118",
        "--out",
        runs["mops"],
        "--overwrite",
    )
    heading("Four partons over MadGraph's", "χ² / bins", "median error", "largest pull")
    row(*verdict(ratios(study, "four-partons", runs, 0.01), 0)[:3])


PARTS = {"merging": merging, "claims": claims, "hard-jets": hard_jets, "ceiling": ceiling, "shares": shares}

if __name__ == "__main__":
    parser = Study.parser(__doc__)
    parser.add_argument("--only", choices=PARTS, help="do just this part")
    parser.add_argument("--madgraph", type=Path, help="an event file of e+ e- -> Z -> 4 partons with Durham y > 0.01")
    arguments = parser.parse_args()
    study = Study.start(arguments)
    for part in [arguments.only] if arguments.only else PARTS:
        PARTS[part](study)
    if arguments.madgraph:
        four_partons(study, arguments.madgraph)
