"""Hadronises one Les Houches file for `mops hadronise`, which embeds this script.

Arguments: a file of Pythia settings, the output file, and `mpi` or `no-mpi`.

Each input event has its own place, from 1, as its weight. The output is a list of doubles. An event is its place and
its number of particles; a particle is its PDG code, its mother among those before it (from 1, or 0), whether it is
final, and then px, py, pz, E and m.
"""

import sys
from array import array
from typing import Any

BAD_SETTING = 3

# Pythia's status codes for the products of a decay.
DECAY_PRODUCTS = range(91, 100)

# So many failures in a row mean that Pythia has stopped reading.
MOST_FAILURES = 10_000


def spare_hard_system(pythia8: Any) -> Any:
    """A hook that vetoes every emission off the hard system, which mops has showered."""

    class SpareHardSystem(pythia8.UserHooks):  # type: ignore[misc]
        def canVetoISREmission(self) -> bool:  # noqa: N802
            return True

        def canVetoFSREmission(self) -> bool:  # noqa: N802
            return True

        def doVetoISREmission(self, _size: int, _event: Any, system: int) -> bool:  # noqa: N802
            return system == 0

        def doVetoFSREmission(self, _size: int, _event: Any, system: int, _in_resonance: bool = False) -> bool:  # noqa: N802
            return system == 0

    return SpareHardSystem()


def particles(event: Any) -> list[float]:
    """The final particles, and the hadrons and taus that decayed to them."""
    numbers: list[float] = []
    size = event.size()
    # For each entry, the nearest listed particle among itself and its ancestors.
    owners = [0] * size
    for index in range(3, size):
        entry = event[index]
        is_final = entry.status() > 0
        owners[index] = mother = owners[entry.mother1()]
        if (
            is_final
            or entry.isHadron()
            or (entry.idAbs() == 15 and event[entry.daughter1()].statusAbs() in DECAY_PRODUCTS)
        ):
            numbers += (entry.id(), mother, is_final, entry.px(), entry.py(), entry.pz(), entry.e(), entry.m())
            owners[index] = len(numbers) // 8
    return numbers


def main(settings: str, output: str, mpi: str) -> None:
    """Runs Pythia to the end of the file that the settings name."""
    import pythia8mc

    pythia = pythia8mc.Pythia("", False)
    hook = spare_hard_system(pythia8mc)
    if mpi == "mpi":
        pythia.setUserHooksPtr(hook)
    with open(settings, encoding="utf-8") as lines:
        for line in lines:
            if not pythia.readString(line.strip()):
                print(line.strip(), file=sys.stderr)
                sys.exit(BAD_SETTING)
    if not pythia.init():
        sys.exit("Pythia could not start")
    failures = 0
    with open(output, "wb") as out:
        while failures < MOST_FAILURES:
            if pythia.next():
                failures = 0
                numbers = particles(pythia.event)
                array("d", [pythia.infoPython().weight(), len(numbers) // 8, *numbers]).tofile(out)
            elif pythia.infoPython().atEndOfFile():
                break
            else:
                failures += 1


if __name__ == "__main__":
    main(*sys.argv[1:])
