"""Hadronises one Les Houches file for `mops hadronise`, which embeds this script.

Arguments: a file of Pythia settings, the output file, and `mpi` or `no-mpi`.

Each input event has its own place, from 1, as its weight. The output is a list of doubles. It starts with the open
fraction of the decays of each of the `RESONANCES`. An event is its place and its number of particles. A particle is its
PDG code, its HepMC status, the vertices at which it begins and ends (from 1, or 0), its two colour tags, px, py, pz, E
and m, and the x, y, z and t of its production in mm.
"""

import sys
from array import array
from typing import Any

BAD_SETTING = 3

RESONANCES = [23, 24, -24, 25, 6, -6]

ORIGIN = (0.0, 0.0, 0.0, 0.0)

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

        def doVetoFSREmission(self, _size: int, _event: Any, system: int, in_resonance: bool = False) -> bool:  # noqa: N802
            return system == 0 and not in_resonance

    return SpareHardSystem()


def vertices(entries: list[Any]) -> tuple[list[int], list[int]]:
    """The vertices at which the entries begin and end. As in Pythia's converter to HepMC3, mothers share their end."""
    origins, ends = [0] * len(entries), [0] * len(entries)
    count = 0
    for index in range(3, len(entries)):
        vertex = ends[entries[index].mother1()]
        if not vertex and (mothers := [mother for mother in entries[index].motherList() if mother]):
            vertex = max(ends[mother] for mother in mothers)
            if not vertex:
                vertex = count = count + 1
            for mother in mothers:
                ends[mother] = ends[mother] or vertex
        origins[index] = vertex
    return origins, ends


def particles(event: Any) -> list[float]:
    """All of Pythia's record but its first entry, which stands for the whole event."""
    entries = [event[index] for index in range(event.size())]
    numbers: list[float] = []
    for p, origin, end in list(zip(entries, *vertices(entries), strict=True))[1:]:
        numbers += (p.id(), p.statusHepMC(), origin, end, p.col(), p.acol(), p.px(), p.py(), p.pz(), p.e(), p.m())
        numbers += (p.xProd(), p.yProd(), p.zProd(), p.tProd()) if p.hasVertex() else ORIGIN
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
        array("d", [pythia.particleData.resOpenFrac(code) for code in RESONANCES]).tofile(out)
        while failures < MOST_FAILURES:
            if pythia.next():
                failures = 0
                array("d", [pythia.infoPython().weight(), pythia.event.size() - 1, *particles(pythia.event)]).tofile(
                    out
                )
            elif pythia.infoPython().atEndOfFile():
                break
            else:
                failures += 1


if __name__ == "__main__":
    main(*sys.argv[1:])
