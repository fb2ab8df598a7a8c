"""The warnings of mops as Python's."""

import inspect
import warnings
from collections.abc import Iterable


class MopsWarning(UserWarning):
    """A warning of a run, as `mops run` prints it: how often it occurred, its name, and what it means."""


def warn(notes: Iterable[tuple[str, int, str]]) -> None:
    """Issues a warning for each name, count and description, at the line that has called the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("mops_hep."):
        level, frame = level + 1, frame.f_back
    for name, count, description in notes:
        warnings.warn(f"{count} × {name}: {description}", MopsWarning, stacklevel=level)
