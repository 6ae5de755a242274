"""Checks on the arguments of public functions. Each returns the value, or raises `InvalidInput`."""

import operator
import os
from typing import Any

from kneser.common.errors import InvalidInput
from kneser.common.wording import abbreviated


def integer(value: Any, name: str, *, least: int | None = None) -> int:
    """Return the argument called ``name`` as an ``int``, refusing floats and booleans."""
    try:
        number = operator.index(value)
    except TypeError:
        number = None
    if number is None or isinstance(value, bool):
        raise InvalidInput(f"{name} must be an integer, not {value!r}")
    if least is not None and number < least:
        raise InvalidInput(f"{name} must be at least {least}, not {abbreviated(number)}")
    return number


def one_of(value: Any, choices: tuple[str, ...], name: str) -> Any:
    """Return the argument called ``name`` if it is among ``choices``."""
    if not isinstance(value, str) or value not in choices:
        raise InvalidInput(f"{name} must be one of {', '.join(choices)}; got {value!r}")
    return value


def index_below(value: Any, count: int, name: str) -> int:
    """Return ``value`` if it numbers one of ``count`` things, each called ``name``."""
    index = value if type(value) is int else integer(value, f"the {name} number")
    if not 0 <= index < count:
        known = f"the numbers run from 0 to {count - 1}" if count else "there are none"
        raise InvalidInput(f"there is no {name} {abbreviated(index)}: {known}")
    return index


def flag(value: Any, name: str) -> bool:
    """Return the argument called ``name`` if it is True or False, Python's or NumPy's."""
    if type(value) is bool:
        return value
    if getattr(value, "dtype", None) != "bool" or value.ndim:
        raise InvalidInput(f"{name} must be True or False, not {value!r}")
    return bool(value)


def file_name(value: object, name: str) -> str:
    """Return the argument called ``name`` as text, if it is a path."""
    if not isinstance(value, str | os.PathLike):
        raise InvalidInput(f"{name} must be a path, not {type(value).__name__}")
    return os.fsdecode(value)
