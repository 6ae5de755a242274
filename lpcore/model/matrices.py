"""Reading a user's rows and indices exactly."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import Any

from kneser.common.arguments import integer
from kneser.common.errors import InvalidInput

Rows = tuple[tuple[int, ...], ...]


def listed(values: Any, name: str) -> list[Any]:
    """The items of a sequence, an iterator or an array."""
    values = values.tolist() if hasattr(values, "tolist") else values
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping):
        raise InvalidInput(f"{name} must be a sequence, not {values!r:.60}")
    return list(values)


def integer_row(row: Any, name: str, width: int | None = None) -> tuple[int, ...]:
    """A row of rationals, times the least common multiple of its denominators."""
    if isinstance(row, Set):
        raise InvalidInput(f"{name} must be a sequence, not a set")
    entries = listed(row, name)
    if width is not None and len(entries) != width:
        raise InvalidInput(f"{name} has {len(entries)} entries, but there are {width} columns")
    if all(type(entry) is int for entry in entries):
        return tuple(entries)
    exact = [_rational(entry, name) for entry in entries]
    scale = math.lcm(*(entry.denominator for entry in exact))
    return tuple(int(entry * scale) for entry in exact)


def _rational(entry: Any, name: str) -> Fraction:
    if isinstance(entry, numbers.Rational):
        return Fraction(int(_value(entry.numerator)), int(_value(entry.denominator)))
    if hasattr(entry, "__index__"):
        return Fraction(entry.__index__())
    if isinstance(entry, numbers.Real) and float(entry).is_integer() and abs(float(entry)) <= 2**53:
        return Fraction(int(float(entry)))
    raise InvalidInput(
        f"{name} has the entry {entry!r:.60}, which is not exact; use int or Fraction"
    )


def _value(member: Any) -> Any:
    return member() if callable(member) else member  # methods, in SageMath's rationals


def integer_rows(matrix: Any, name: str, width: int | None) -> tuple[Rows, int | None]:
    """The rows of a matrix as by `integer_row`, and their common length if that is known."""
    shape = getattr(matrix, "shape", None)
    if shape is not None and len(shape) == 2:
        if width not in (None, shape[1]):
            raise InvalidInput(f"{name} has {shape[1]} columns, but there are {width}")
        width = int(shape[1])
    rows = []
    for i, row in enumerate(
        listed(matrix.toarray() if hasattr(matrix, "toarray") else matrix, name)
    ):
        rows.append(integer_row(row, f"row {i} of {name}", width))
        width = len(rows[-1])
    return tuple(rows), width


def column_indices(values: Any, name: str, columns: int) -> tuple[int, ...]:
    """Distinct indices of columns, in increasing order."""
    indices = sorted({integer(value, f"each index in {name}") for value in listed(values, name)})
    for index in indices[:1] + indices[-1:]:
        if not 0 <= index < columns:
            raise InvalidInput(f"{name} names column {index}, but there are {columns}, from 0")
    return tuple(indices)
