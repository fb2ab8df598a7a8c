"""Events as arrays and as files."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from . import _arguments, _native
from ._arguments import Path, Settings
from ._events import assembled
from ._history import History, parsed
from ._progress import Report, progress_bar
from ._warnings import warn

if TYPE_CHECKING:
    import awkward as ak

# A warning is issued again once its count has grown by this factor.
GROWTH = 10


class Estimate(NamedTuple):
    """A Monte Carlo result, and its standard error."""

    value: float
    error: float


def processes() -> dict[str, str]:
    """The spec of each process of the library, by its name."""
    return dict(_native.processes())


class Generator:
    """A generator of showered events. Making one runs its warm-up, which takes from a fraction of a second to minutes.

    An event depends only on the settings, the seed and its number. These are the events of `mops run`, however they are
    cut into calls. `sample`, `batches`, `write_lhe` and `write_hepmc` all go on from `next_event`. A call that fails,
    or that Ctrl-C stops, uses up no events.

    A `MopsWarning` is issued when it first occurs, and again whenever its count has grown tenfold.

    Args:
        process: A name from `processes()`, a spec like "p p -> Z -> mu+ mu- + up to 2 j", or the path of a run card.
        seed: With the settings, it determines every result.
        settings: Keys of the run card, like `{"sqrt_s": 13600, "weights.scales": True}`. `mops card` explains them all.
        threads: The number of threads, which changes no result; by default one for each core.
        progress: Whether to show a progress bar; by default on a terminal and in a notebook.

    Raises:
        ValueError: If there is no such process, key or value, the settings clash, or the cross section is zero.
    """

    def __init__(
        self,
        process: Path,
        seed: int = 1,
        settings: Settings | None = None,
        *,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> None:
        self._threads = _arguments.threads(threads)
        self._progress = progress
        self._seed = _arguments.whole_number("seed", seed)
        self._next_event = 0
        # Without it, two threads that call at once would get the same events.
        self._lock = threading.RLock()
        self._warned_at: dict[str, int] = {}
        with progress_bar(progress) as report:
            self._run = _native.Run(_arguments.process(process, settings), self._seed, (self._threads, report))
        self._warn()

    def __repr__(self) -> str:
        return f"<Generator of {self._run.spec()}, seed {self._seed}, next event {self._next_event}>"

    @property
    def cross_section(self) -> Estimate:
        """The total cross section from the warm-up, in `unit`. The mean weight of the events agrees within errors."""
        return Estimate(*self._run.cross_section())

    @property
    def unit(self) -> str:
        """The unit of the cross section and of all weights: "pb", or "GeV" for the width of a decay."""
        return self._run.unit()

    @property
    def card(self) -> str:
        """The run card with every key and its meaning, which `mops run` takes too."""
        return self._run.card()

    @property
    def weight_names(self) -> list[str]:
        """The fields of `events.weights`: "nominal", and those that `weights.scales` and `weights.pdf` add."""
        return self._run.weight_names()

    @property
    def warnings(self) -> dict[str, int]:
        """How often each warning has occurred, in the warm-up and in all events so far."""
        return {name: count for name, count, _ in self._run.notes()}

    @property
    def next_event(self) -> int:
        """The number of the next event, from 0. Set it to make events again, or to give each job a range of its own."""
        return self._next_event

    @next_event.setter
    def next_event(self, number: int) -> None:
        with self._lock:
            self._next_event = _event_number("next_event", number)

    def sample(self, events: int) -> ak.Array:
        """The next so many events, as an Awkward array with these fields.

        number: The event's number.
        weight: In pb, or in GeV for a decay. The mean, not the sum, is the cross section: to fill a histogram in pb,
            divide by the number of events that were made.
        weights: A field for each of `weight_names`, normalised in the same way.
        extra: 0 if the shower started from a Born state, n if from a non-shower state with n extra partons.
        particles: The final state: leptons, photons and bosons on shell, and then the partons. Each has the PDG code
            `id`, and `px`, `py`, `pz` and `e` in GeV, with the methods of the package `vector` such as `pt` and `mass`.
            It also has the tags `colour` and `anticolour`, and `helicity`, which is ±1 for a τ and otherwise 0.
        """
        with progress_bar(self._progress) as report:
            return self._sample(_event_count("events", events), report)

    def batches(self, events: int, size: int = 10_000) -> Iterator[ak.Array]:
        """The next so many events, in arrays of `size` like those of `sample`. The last may be shorter.

        Each is made when it is asked for, so the memory does not grow with their number.
        """
        return self._batches(_event_count("events", events), _event_count("size", size))

    def write_lhe(self, path: Path, events: int, *, overwrite: bool = False) -> Estimate:
        """Writes the next so many events as `mops run --write lhe` does, and returns the file's cross section.

        The file is compressed if its name ends in `.gz`. It appears only once it is whole.

        Raises:
            FileExistsError: If there is such a file, and `overwrite` is false.
        """
        return self._write(self._run.write_lhe, path, events, overwrite)

    def write_hepmc(self, path: Path, events: int, *, overwrite: bool = False) -> Estimate:
        """Writes the next so many events as `mops run --write hepmc` does, and returns the file's cross section.

        The file is compressed if its name ends in `.gz`. It appears only once it is whole.

        Raises:
            FileExistsError: If there is such a file, and `overwrite` is false.
        """
        return self._write(self._run.write_hepmc, path, events, overwrite)

    def history(self, number: int) -> History:
        """The history of the last corrected state of the event with this number, as `mops explain --event` gives it."""
        return parsed(self._run.history(_event_number("number", number)))

    def _sample(self, events: int, report: Report | None) -> ak.Array:
        with self._lock:
            columns, weights = self._run.columns(self._next_event, events, (self._threads, report))
            array = assembled(self._next_event, columns, dict(zip(self.weight_names, weights, strict=True)))
            self._warn()
            self._next_event += events
            return array

    def _batches(self, events: int, size: int) -> Iterator[ak.Array]:
        with progress_bar(self._progress) as report:
            for before in range(0, events, size):

                def of_all(stage: str, done: int, _total: int, before: int = before) -> None:
                    if report:
                        report(stage, before + done, events)

                # A short batch ends before its own first report.
                of_all("events", 0, size)
                yield self._sample(min(size, events - before), of_all)

    def _write(self, write: Callable[..., tuple[float, float]], path: Path, events: int, overwrite: bool) -> Estimate:
        name, count = _arguments.path("path", path), _event_count("events", events)
        with self._lock, progress_bar(self._progress) as report:
            if os.path.isfile(name) and not overwrite:
                raise FileExistsError(f"{name} exists; pass `overwrite=True` to replace it")
            sigma = write(self._next_event, count, name, (self._threads, report))
            # The file has these events now, even if a warning is raised as an error.
            self._next_event += count
        self._warn()
        return Estimate(*sigma)

    def _warn(self) -> None:
        for name, count, description in self._run.notes():
            if count >= GROWTH * self._warned_at.get(name, 0):
                warn([(name, count, description)])
                self._warned_at[name] = count


def _event_count(name: str, value: int) -> int:
    return _native.event_count(name, _arguments.whole_number(name, value))


def _event_number(name: str, value: int) -> int:
    return _native.event_number(name, _arguments.whole_number(name, value))
