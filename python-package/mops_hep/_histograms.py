"""The histograms of a run folder."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from . import _arguments, _native
from ._arguments import Path
from ._warnings import warn

if TYPE_CHECKING:
    import hist


def histograms(folder: Path) -> dict[str, hist.Hist[Any]]:
    """The histograms in the folder of `mops run`, `hadronise`, `analyse` or `merge`, by paths like `/PARTONS/z_pt`.

    A bin has the sum of its weights as its value, and the sum of their squares as its variance. The underflow and the
    overflow are there too. Values are in pb, or in GeV for a decay, unless an analysis normalises them. They are not
    divided by the bin's width: `plot(binwnorm=1)` does that. A named weight has a histogram `PATH[NAME]`, and the
    part that comes from non-shower states has `/NON_SHOWER` before its path.

    The warnings of the run are issued again.

    Raises:
        ValueError: If the folder has no finished results, or they are damaged.
    """
    # This takes a while to import, which the command `mops` is spared.
    import hist

    stored, notes = _native.histograms(_arguments.path("folder", folder))
    warn(notes)
    found: dict[str, hist.Hist[Any]] = {}
    for path, title, label, edges, sums in stored:
        axis = hist.axis.Variable(edges, name="x", label=label)
        found[path] = hist.Hist(axis, storage=hist.storage.Weight(), name=path, label=title)
        view = found[path].view(flow=True)
        view["value"], view["variance"] = np.transpose(sums)
    return found
