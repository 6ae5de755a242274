"""Digests of inputs and functions, by which a resumed batch knows that it is the same job."""

import hashlib
import types
from contextlib import suppress
from fractions import Fraction
from pathlib import PurePath
from typing import Any

from kneser.batch.outcomes import reduce_regina
from kneser.batch.results_file import Record
from kneser.batch.values import is_plain, readable

#: Fingerprints look no deeper into a value, which also ends cycles.
MAX_DEPTH = 12


def input_fields(item: Any) -> Record:
    if is_plain(item):
        return {"input": item}
    return {"input": readable(item), "digest": fingerprint(item)}


def fingerprint(value: Any) -> str:
    """A digest that is the same in every process for the same value, or the same function."""
    text = _canonical(value, MAX_DEPTH).encode(errors="backslashreplace")
    return hashlib.sha256(text).hexdigest()[:16]


def _canonical(value: Any, depth: int) -> str:
    if isinstance(value, int):
        return hex(value)
    if value is None or isinstance(value, str | bytes | float | complex | Fraction | PurePath):
        return repr(value)
    if depth == 0:
        return type(value).__name__
    if isinstance(value, list | tuple):
        return f"({','.join(_canonical(part, depth - 1) for part in value)})"
    if isinstance(value, dict | set | frozenset):
        parts = value.items() if isinstance(value, dict) else value
        return f"{{{','.join(sorted(_canonical(part, depth - 1) for part in parts))}}}"
    return _canonical(_ingredients(value), depth - 1)


def _ingredients(value: Any) -> Any:
    """What decides a value. Of a function, its code and the constants that it has captured."""
    if isinstance(value, types.CodeType):
        return value.co_code, value.co_consts, value.co_names
    if isinstance(value, types.FunctionType) and not str(value.__module__).startswith("kneser."):
        constants = _captured_constants(value)
        return value.__name__, value.__code__, value.__defaults__, value.__kwdefaults__, constants
    if isinstance(value, types.MethodType):
        return value.__self__, value.__func__
    if hasattr(value, "__qualname__"):
        return value.__qualname__
    try:
        reduced = reduce_regina(value) or value.__reduce_ex__(4)
    except Exception:
        return readable(value)
    if isinstance(reduced, str):
        return reduced
    return *reduced[:3], *(list(items or ()) for items in reduced[3:5])


def _captured_constants(function: types.FunctionType) -> dict[str, Any]:
    named = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not assigned yet
            named[name] = cell.cell_contents
    return {k: v for k, v in named.items() if isinstance(v, int | float | str | tuple)}
