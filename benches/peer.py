"""Times a Pythia 8 shower on a process of ours, and prints its CPU microseconds per event."""

import sys
import time

import pythia8mc

EVENTS = 3000

# Parton level only, with our defaults: one-loop alpha_s(mZ) = 0.13, a 1 GeV cut-off and massless quarks.
SHARED = {
    "Print:quiet": "on",
    "Print:verbosity": 0,
    "Check:event": "off",
    "HadronLevel:all": "off",
    "PartonLevel:MPI": "off",
    "PartonLevel:Remnants": "off",
    "BeamRemnants:primordialKT": "off",
} | {f"{light}:m0": 0 for light in "123"}

Z_BOSON = {"WeakSingleBoson:ffbar2gmZ": "on", "23:onMode": "off"}

PROCESSES: dict[str, dict[str, object]] = {
    "ee-z": {
        **Z_BOSON,
        "Beams:idA": 11,
        "Beams:idB": -11,
        "Beams:eCM": 91.188,
        "PDF:lepton": "off",
        "PartonLevel:ISR": "off",
        "23:onIfAny": "1 2 3 4 5",
    },
    "pp-z": {
        **Z_BOSON,
        "Beams:eCM": 7000,
        "PDF:pSet": 13,
        "PhaseSpace:mHatMin": 66,
        "PhaseSpace:mHatMax": 116,
        "23:onIfAny": 11,
    },
    # The tops stay on shell and undecayed, as ours do.
    "pp-tt": {
        "Top:gg2ttbar": "on",
        "Top:qqbar2ttbar": "on",
        "Beams:eCM": 7000,
        "PDF:pSet": 13,
        "6:m0": 173,
        "6:mayDecay": "off",
        "PhaseSpace:useBreitWigners": "off",
    },
}


def default_shower() -> dict[str, object]:
    """Pythia's own shower, without QED."""
    settings: dict[str, object] = {"PartonShowers:model": 1, "4:m0": 0, "5:m0": 0, "SpaceShower:pT0Ref": 0.5}
    for shower, photon_sources in {"TimeShower": ["Q", "L", "Gamma", "Other"], "SpaceShower": ["Q", "L"]}.items():
        values = {"alphaSvalue": 0.13, "alphaSorder": 1, "alphaSuseCMW": "off", "pTmin": 1, "pTmaxMatch": 1}
        values |= {"renormMultFac": 1, "factorMultFac": 1}
        values |= {f"QEDshowerBy{source}": "off" for source in photon_sources}
        settings |= {f"{shower}:{key}": value for key, value in values.items()}
    return settings


def global_vincia() -> dict[str, object]:
    """Vincia's global antenna shower, with no matrix-element corrections."""
    values = {"sectorShower": "off", "modeMECs": -1, "EWmode": 0, "nFlavZeroMass": 5, "pTmaxMatch": 1}
    values |= {"alphaSvalue": 0.13, "alphaSorder": 1, "alphaSmuFreeze": 0, "useCMW": "off"}
    values |= {f"renormMultFac{branching}": 1 for branching in ["EmitF", "EmitI", "SplitF", "SplitI", "ConvI"]}
    values |= {f"cutoffScale{antenna}": 1 for antenna in ["FF", "IF", "II"]}
    return {"PartonShowers:model": 2} | {f"Vincia:{key}": value for key, value in values.items()}


def microseconds(process: str, shower: str) -> float:
    """The time per event, after as many events again to warm the caches."""
    pythia = pythia8mc.Pythia("", False)
    showers = {"simple": default_shower, "vincia-global": global_vincia}
    for key, value in (SHARED | PROCESSES[process] | showers[shower]()).items():
        if not pythia.readString(f"{key} = {value}"):
            sys.exit(f"Pythia does not know {key}")
    if not pythia.init():
        sys.exit("Pythia could not start")
    for _ in range(2):
        start = time.process_time()
        made = [pythia.next() for _ in range(EVENTS)].count(True)
    return 1e6 * (time.process_time() - start) / made


if __name__ == "__main__":
    print(microseconds(*sys.argv[1:]))
