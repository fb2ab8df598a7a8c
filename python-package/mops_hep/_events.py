"""Flat arrays of events as one Awkward array."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import awkward as ak

PARTICLE_FIELDS = ["id", "px", "py", "pz", "e", "colour", "anticolour", "helicity"]


@cache
def _register_momenta() -> None:
    """Gives momenta the methods of `vector` in all arrays. One that carried them itself could not be pickled."""
    import vector

    vector.register_awkward()


def assembled(start: int, columns: dict[str, NDArray[Any]], weights: dict[str, NDArray[np.float64]]) -> ak.Array:
    """The events from the number `start` on. The array shares the memory of the columns."""
    # This takes a while to import, which the command `mops` is spared.
    import awkward as ak

    _register_momenta()

    def record(fields: dict[str, Any], name: str | None = None) -> Any:
        contents = [ak.contents.NumpyArray(own) if isinstance(own, np.ndarray) else own for own in fields.values()]
        return ak.contents.RecordArray(contents, list(fields), parameters={"__record__": name} if name else None)

    counts = columns["counts"]
    offsets = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, dtype=np.int64, out=offsets[1:])
    particles = record({field: columns[field] for field in PARTICLE_FIELDS}, "Momentum4D")
    fields = {
        "number": np.arange(len(counts), dtype=np.uint64) + np.uint64(start),
        "weight": weights["nominal"],
        "weights": record(weights),
        "extra": columns["extra"],
        "particles": ak.contents.ListOffsetArray(ak.index.Index64(offsets), particles),
    }
    return ak.Array(record(fields))
