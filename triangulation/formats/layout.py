"""The layout of a list: which cells of each record hold its value and its label."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import kinds
from kneser.triangulation.formats.cells import Line, Splitter
from kneser.triangulation.syntax.tokens import excerpt

#: What prose does not contain: a signature's mixed case, nested brackets, a run of numbers.
LIKE_A_CODE = re.compile(
    r"(?<![\w+-])(?!iso[S_])[a-z+-][a-z+-]?[A-Z]\w{2}|[\[({]\s*[\[({]|X\[|X[0-9]{4}"
    r"|(?:[ ,]-?[0-9]{1,4}){3}"
)

#: How many headings a message lists.
LISTED = 20


class Layout(NamedTuple):
    """How to read each record of a list."""

    format: str | None
    split: Splitter
    width: int
    column: int
    label: int | None
    #: Whether a cell holds a value. None if only position can tell.
    is_value: Callable[[str], bool] | None
    #: The lines of the header, and how many records the title and header take up.
    header: tuple[str, ...]
    skip: int
    #: Other columns that could be meant, and so must hold the same objects.
    twins: tuple[int, ...] = ()


class Table(NamedTuple):
    """The first records of a list, cut in one way."""

    sample: Sequence[Line]
    split: Splitter
    rows: list[list[str]]

    @classmethod
    def of(cls, sample: Sequence[Line], split: Splitter) -> Table:
        return cls(sample, split, [split(line) for _, line in sample])


def require_agreement(
    table: Table, header: list[str], first: int, columns: Sequence[int], format: str | None
) -> None:
    """Raise if a row from ``first`` on holds different objects in these columns."""
    for (number, _), cells in zip(table.sample[first:], table.rows[first:], strict=True):
        found = [cells[i] for i in columns if i < len(cells) and cells[i]]
        if any(kinds.differ(found[0], other, format) for other in found[1:]):
            raise InvalidInput(f"line {number}: {conflict(header, columns)}")


def conflict(header: Sequence[str], columns: Sequence[int]) -> str:
    """The message for columns that hold different objects."""
    listed = sorted(columns)[:LISTED]
    numbers = f"{', '.join(str(i + 1) for i in listed[:-1])} and {listed[-1] + 1}"
    if listed[-1] < len(header):
        numbers += f" ({', '.join(excerpt(header[i]) for i in listed)})"
    return (
        f"columns {numbers} could each be meant; choose one with column= or --column, "
        "or give one entry on each line"
    )
