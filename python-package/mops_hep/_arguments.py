"""Checks of the types and shapes of arguments. Their values are checked by the code that the command line uses."""

import numbers
import os
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Path: TypeAlias = str | os.PathLike[str]
Settings: TypeAlias = Mapping[str, object]


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"`{name}` must be {wanted}, not of type {type(value).__name__}")


def path(name: str, value: Path, wanted: str = "a path") -> str:
    if not isinstance(value, str | os.PathLike):
        raise wrong_type(name, wanted, value)
    return os.fsdecode(value)


def whole_number(name: str, value: object) -> str:
    """A number as text. Like the shell's, it may be a float such as 1e6."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise wrong_type(name, "a whole number", value)
    return str(value)


def threads(value: int | None) -> str | None:
    return None if value is None else whole_number("threads", value)


def process(name: Path, settings: Settings | None) -> tuple[str, list[tuple[str, str]]]:
    """A process, and each key with the text that `--set` would get."""
    if not isinstance(settings, Mapping | None):
        raise wrong_type("settings", 'a dict like {"sqrt_s": 13600}', settings)
    return path("process", name, "a name, a spec or the path of a card"), list(_keys("", settings or {}))


def _keys(prefix: str, settings: Mapping[Any, object]) -> Iterator[tuple[str, str]]:
    """Nested dicts stand for dotted keys, as the tables of a card do."""
    for name, value in settings.items():
        if not isinstance(name, str):
            raise TypeError(f"the keys of `settings` must be strings, and {name!r} is none")
        if isinstance(value, Mapping):
            yield from _keys(f"{prefix}{name}.", value)
        else:
            yield prefix + name, _spelled(prefix + name, value)


def _spelled(key: str, value: object) -> str:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if value is None or isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, numbers.Real):
        return str(value)
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, list | tuple):
        return f"[{', '.join(_spelled(key, item) for item in value)}]"
    raise wrong_type(key, "a number, a string, a bool, None or a list", value)


def _array(name: str, values: ArrayLike, shape: tuple[int | str, ...], layout: str, floats: bool) -> NDArray[Any]:
    """An array of integers, or also of `floats`. A word in `shape` stands for any length."""
    try:
        array = np.asanyarray(values)
    except (TypeError, ValueError) as error:
        raise ValueError(f"`{name}` is no rectangular array of numbers: {error}") from None
    # The first test spares plain arrays the import of `numpy.ma`, which takes as long as 20 000 points.
    if hasattr(array, "mask") and np.ma.is_masked(array):
        raise ValueError(f"`{name}` has masked or missing entries")
    if array.dtype.kind not in ("iuf" if floats else "iu") and array.size > 0:
        raise TypeError(f"`{name}` must hold {'real numbers' if floats else 'integers'}, not {array.dtype}: {layout}")
    fits = (isinstance(wanted, str) or wanted == found for wanted, found in zip(shape, array.shape, strict=True))
    if array.ndim != len(shape) or not all(fits):
        raise ValueError(f"`{name}` has the shape {array.shape}, and needs ({', '.join(map(str, shape))}): {layout}")
    return np.asarray(array)


def _within(name: str, array: NDArray[Any], limits: "np.iinfo[Any]") -> Any:
    """The integers of an array as lists."""
    for value in array.ravel().tolist():
        if not limits.min <= value <= limits.max:
            raise ValueError(f"`{name}` has {value}, which is outside the range {limits.min} to {limits.max}")
    return array.tolist()


def codes(name: str, values: ArrayLike) -> list[int]:
    """A list of PDG codes."""
    array = _array(name, values, ("particles",), "a list of PDG codes", floats=False)
    return list(_within(name, array, np.iinfo(np.int32)))


def colours(values: ArrayLike, particles: int) -> list[list[int]]:
    """A pair of colour tags for each particle."""
    array = _array("colours", values, (particles, 2), "[colour, anticolour] for each particle", floats=False)
    return list(_within("colours", array, np.iinfo(np.uint32)))


def momenta(values: ArrayLike, shape: tuple[int | str, ...]) -> NDArray[np.float64]:
    """Four-momenta as aligned doubles in row-major order, whatever their type and strides were."""
    array = _array("momenta", values, shape, "[E, px, py, pz] of each incoming and outgoing particle", floats=True)
    return np.require(array, np.float64, ["C", "A"])
