"""The progress bar. It is plain text, which terminals and notebooks both show."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

# Hears of the stage, its items that are done, and all its items.
Report: TypeAlias = Callable[[str, int, int], None]


def _is_watched() -> bool:
    """Whether standard error goes to a terminal or to a notebook."""
    return type(sys.stderr).__module__.startswith("ipykernel") or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def progress_bar(is_shown: bool | None) -> Iterator[Report | None]:
    """A bar that appears with the first report, and is gone in the end. By default it shows only if it can be seen."""
    if not (_is_watched() if is_shown is None else is_shown):
        yield None
        return
    from tqdm import tqdm

    bar: Any = None

    def report(stage: str, done: int, total: int) -> None:
        nonlocal bar
        if not stage:
            return
        if bar is None:
            bar = tqdm(desc=stage, total=total, initial=done, unit="", unit_scale=True, leave=False, miniters=1)
        elif total != bar.total or done < bar.n:
            bar.reset(total)
        bar.update(done - bar.n)

    try:
        yield report
    finally:
        if bar is not None:
            bar.close()
