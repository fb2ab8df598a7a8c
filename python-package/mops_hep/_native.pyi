"""The compiled part of the package. Its source is in python-package/src."""

from collections.abc import Callable
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Run",
    "command",
    "event_count",
    "event_number",
    "histograms",
    "history",
    "matrix_elements",
    "processes",
]

# A name, a spec or the path of a card, and the keys to set.
_Process: TypeAlias = tuple[str, list[tuple[str, str]]]
# The number of threads, and the function that hears of the stage, the items done and the items in all.
_Job: TypeAlias = tuple[str | None, Callable[[str, int, int], None] | None]
# The name, the count and the description of each warning.
_Notes: TypeAlias = list[tuple[str, int, str]]
# A history as JSON and as SVG.
_Tree: TypeAlias = tuple[str, str, _Notes]
_Floats: TypeAlias = NDArray[np.float64]

VERSION: str

@final
class Run:
    def __new__(cls, process: _Process, seed: str, job: _Job) -> Run: ...
    def spec(self) -> str: ...
    def card(self) -> str: ...
    def weight_names(self) -> list[str]: ...
    def cross_section(self) -> tuple[float, float]: ...
    def unit(self) -> str: ...
    def notes(self) -> _Notes: ...
    def columns(self, start: int, events: int, job: _Job) -> tuple[dict[str, NDArray[Any]], list[_Floats]]: ...
    def write_lhe(self, start: int, events: int, path: str, job: _Job) -> tuple[float, float]: ...
    def write_hepmc(self, start: int, events: int, path: str, job: _Job) -> tuple[float, float]: ...
    def history(self, number: int) -> _Tree: ...

def event_count(name: str, text: str) -> int: ...
def event_number(name: str, text: str) -> int: ...
def processes() -> list[tuple[str, str]]: ...
def matrix_elements(
    process: _Process, incoming: list[int], outgoing: list[int], momenta: _Floats, job: _Job
) -> tuple[_Floats, _Notes]: ...
def history(
    process: _Process,
    incoming: list[int],
    outgoing: list[int],
    momenta: list[list[float]],
    colours: list[list[int]] | None,
) -> _Tree: ...
def histograms(folder: str) -> tuple[list[tuple[str, str, str, list[float], list[list[float]]]], _Notes]: ...
def command(arguments: list[str], library: str) -> int: ...
