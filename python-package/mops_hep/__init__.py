"""An event generator whose parton shower follows exact tree-level matrix elements, with no merging scale.

`Generator` makes events, as Awkward arrays and as files. `matrix_element` and `history` evaluate points of your own,
and `histograms` reads the results of the command `mops run`.

    import mops_hep as mops

    generator = mops.Generator("p p -> Z -> mu+ mu- + up to 2 j", seed=1, settings={"sqrt_s": 13600})
    events = generator.sample(10_000)

Bad input raises `ValueError` with the message of the command line, and an argument of the wrong type `TypeError`. What
a run warns of comes as a `MopsWarning`.
"""

from . import _native
from ._generator import Estimate, Generator, processes
from ._histograms import histograms
from ._history import History
from ._points import history, matrix_element
from ._warnings import MopsWarning

__all__ = ["Estimate", "Generator", "History", "MopsWarning", "histograms", "history", "matrix_element", "processes"]
__version__: str = _native.VERSION
