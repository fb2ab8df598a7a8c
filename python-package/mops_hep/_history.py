"""The history tree of a state."""

import json
from dataclasses import dataclass, field
from typing import Any

from ._warnings import warn


@dataclass(frozen=True)
class History:
    """All the ways in which the shower can reach a state. A notebook shows it as a picture.

    Attributes:
        state: The tree that `mops explain --json` prints, as dicts and lists. A node has `extra`, `partons`,
            `momenta`, `me2` (M), `r` (the MOPS factor), `non_shower` (N/M), `t_eff` and `clusterings`. Each clustering
            has `antenna`, `t`, `kernel` and `parent`, which is a node again. Scales are in GeV², and αs is 1.
        svg: The picture that `mops explain --svg` prints.
    """

    state: dict[str, Any]
    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


def parsed(tree: tuple[str, str, list[tuple[str, int, str]]]) -> History:
    """The history with this JSON and this SVG, after its warnings."""
    text, svg, notes = tree
    warn(notes)
    return History(json.loads(text), svg)
