"""Matrix elements and histories of a user's points."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native
from ._arguments import Path, Settings
from ._history import History, parsed
from ._progress import progress_bar
from ._warnings import warn


def matrix_element(
    process: Path,
    incoming: ArrayLike,
    outgoing: ArrayLike,
    momenta: ArrayLike,
    *,
    settings: Settings | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> NDArray[np.float64]:
    """The squared tree-level matrix element of each point, which is the number that `mops me` prints.

    The conventions are MadGraph's: summed over outgoing spins and colours, averaged over incoming ones, and with 1/n!
    for identical outgoing particles. αs is `alphas.mz`. Beams and cuts play no part. The key `precision`, and not the
    type of the array, says which float type computes.

    Args:
        process: A name from `processes()`, a spec, or the path of a run card.
        incoming: The PDG codes of the incoming particles.
        outgoing: The PDG codes of the outgoing particles, in any order.
        momenta: An array of the shape (points, particles, 4), with the physical [E, px, py, pz] in GeV of the incoming
            and then the outgoing particles. They must be on shell and balance to 10⁻⁶ of their energy.
        settings: Keys of the run card, like `{"alphas.mz": 0.118}`.
        threads: The number of threads; by default one for each core.
        progress: Whether to show a progress bar; by default on a terminal and in a notebook.

    Raises:
        ValueError: If the particles are no state of the process, or a point is unphysical or singular. The message
            names the first such point.
    """
    first, last = _arguments.codes("incoming", incoming), _arguments.codes("outgoing", outgoing)
    flat = _arguments.momenta(momenta, ("points", len(first) + len(last), 4)).ravel()
    with progress_bar(progress) as report:
        job = _arguments.threads(threads), report
        values, notes = _native.matrix_elements(_arguments.process(process, settings), first, last, flat, job)
    warn(notes)
    return values


def history(
    process: Path,
    incoming: ArrayLike,
    outgoing: ArrayLike,
    momenta: ArrayLike,
    *,
    colours: ArrayLike | None = None,
    settings: Settings | None = None,
) -> History:
    """The history of one state, with every clustering, as `mops explain` gives it.

    Args:
        process: A name from `processes()`, a spec, or the path of a run card.
        incoming: The PDG codes of the incoming particles.
        outgoing: The PDG codes of the outgoing particles, in any order.
        momenta: An array of the shape (particles, 4), with the physical [E, px, py, pz] in GeV of the incoming and then
            the outgoing particles.
        colours: The tags [colour, anticolour] of each particle, with 0 for none. By default the largest flow is taken.
        settings: Keys of the run card, like `{"evolution": "mass"}`.

    Raises:
        ValueError: If the point is not a physical one of the process, is singular, or has no such colour flow.
    """
    first, last = _arguments.codes("incoming", incoming), _arguments.codes("outgoing", outgoing)
    particles = len(first) + len(last)
    rows = _arguments.momenta(momenta, (particles, 4)).tolist()
    tags = None if colours is None else _arguments.colours(colours, particles)
    return parsed(_native.history(_arguments.process(process, settings), first, last, rows, tags))
