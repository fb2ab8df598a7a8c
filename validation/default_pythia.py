"""Runs Pythia 8 as it comes, and has `mops analyse` fill the same histograms as for our own events."""

import subprocess
from pathlib import Path
from typing import Any

import pythia8mc
from study import MOPS

# ALEPH has corrected its data for radiation off the beams.
LEP = ["Beams:idA = 11", "Beams:idB = -11", "Beams:eCM = 91.188", "PDF:lepton = off", "23:onIfAny = 1 2 3 4 5"]

# The LHC experiments count a particle with c tau above 10 mm as stable.
LHC = [
    "Beams:eCM = 7000",
    "PhaseSpace:mHatMin = 66",
    "PhaseSpace:mHatMax = 116",
    "23:onIfAny = 11",
    "ParticleDecays:limitTau0 = on",
]


def hepmc(pythia: Any, number: int) -> str:
    """All that an analysis needs of the event: the beams, the final particles, and the hadrons that decayed to them."""
    event = pythia.event
    lines: list[str] = []
    # For each entry, the nearest hadron among itself and its ancestors, by its line.
    owners = [0] * event.size()
    for index in range(1, event.size()):
        p = event[index]
        owners[index] = mother = owners[p.mother1()]
        if (status := p.statusHepMC()) in (1, 4) or (status == 2 and not mother):
            momentum = f"{p.px():.9g} {p.py():.9g} {p.pz():.9g} {p.e():.9g} 0"
            lines.append(f"P {len(lines) + 1} {mother} {p.id()} {momentum} {status}\n")
            owners[index] = len(lines) if status == 2 else 0
    info = pythia.infoPython()
    sigma = f"A 0 GenCrossSection {1e9 * info.sigmaGen()} {1e9 * info.sigmaErr()} -1 -1"
    return f"E {number} 0 {len(lines)}\nU GEV MM\nW 1\n{sigma}\n{''.join(lines)}"


def run(out: Path, events: int, settings: list[str], analyses: list[str]) -> Path:
    """The folder with the histograms of γ*/Z production. A finished one is kept."""
    if (out / "summary.json").exists():
        return out
    pythia = pythia8mc.Pythia("", False)
    lines = ["Print:quiet = on", "WeakSingleBoson:ffbar2gmZ = on", "23:onMode = off", *settings]
    if not (all(map(pythia.readString, lines)) and pythia.init()):
        raise SystemExit("Pythia could not start")
    flags = [f"--analysis={name}" for name in analyses]
    words = [str(MOPS), "analyse", "/dev/stdin", *flags, f"--out={out}", "--overwrite"]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True) as analyser:
        assert analyser.stdin
        analyser.stdin.write("HepMC::Asciiv3-START_EVENT_LISTING\n")
        analyser.stdin.writelines(hepmc(pythia, number) for number in range(events) if pythia.next())
        analyser.stdin.write("HepMC::Asciiv3-END_EVENT_LISTING\n")
    if analyser.returncode:
        raise SystemExit("`mops analyse` failed")
    return out
