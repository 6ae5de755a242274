"""What the words of a header say about its columns."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from kneser.triangulation.formats.cells import SPREADSHEET_ERROR

#: The words that head a column of each format, best first.
VALUE_HEADINGS = {
    "signature": ("isosig", "signature", "sig", "input", "triangulation"),
    "pd": ("pd",),
    "dt": ("dt", "dowker"),
    "gauss": ("gauss",),
    "braid": ("braid",),
    "dehydration": ("dehydration",),
    "knot-signature": ("knotsig", "signature", "sig"),
}
LABEL_HEADINGS = ("label", "name", "manifold", "knot", "link", "title", "case", "id")

#: Words that add nothing to the name of a format, as in "braid word".
FILLERS = ("notation", "code", "word")

_OTHER_HEADINGS = """
    iso isomorphism canonical taut veering decorated census list result data kind note
    closed cusped ideal bounded orientable non hyperbolic minimal prime small of with tetrahedra
"""
_VOCABULARY = frozenset(_OTHER_HEADINGS.split()).union(
    FILLERS, LABEL_HEADINGS, *VALUE_HEADINGS.values()
)

_NUMBER = re.compile(r"[-+0-9.,]+(?:[eE][-+][0-9]+)?")


def words(cell: str) -> list[str]:
    """The words at the start of a cell, in lower case and in the singular."""
    return [
        re.sub("(?<![su])s$", "", word) for word in re.findall(r"[^\W\d_]+", cell[:500].lower())
    ]


def is_plain_heading(cell: str) -> bool:
    """Whether a cell has only words that headings are made of."""
    if re.search("[0-9]", cell) or SPREADSHEET_ERROR.search(cell):
        return False
    found = words(cell)
    return bool(found) and _VOCABULARY.issuperset(found)


def is_heading(cell: str, heading: str, *, loose: bool = False) -> bool:
    """Whether the cell is this heading, as "Braid notation" is "braid"; or, loosely, has it."""
    found = words(cell)
    if loose:
        return heading in found
    return heading in ("".join(found), "".join(word for word in found if word not in FILLERS))


def named_columns(header: list[str], headings: Sequence[str], among: Iterable[int]) -> list[int]:
    """The columns with the best heading: the word alone if possible, else among other words."""
    cells = {i: header[i] for i in among if i < len(header)}
    for loose in False, True:
        for heading in headings:
            if found := [i for i in cells if is_heading(cells[i], heading, loose=loose)]:
                return found
    return []


def label_column(header: list[str], body: Sequence[list[str]], others: Sequence[int]) -> int | None:
    """Which other column holds the labels: the one so headed, or else a lone one of text."""
    others = [i for i in others if i < len(header) and header[i]]
    if named := named_columns(header, LABEL_HEADINGS, others):
        return named[0]
    return others[0] if len(others) == 1 and not is_numeric(body, others[0]) else None


def filled_cells(body: Sequence[list[str]], column: int) -> list[str]:
    """The cells of a column that are not empty."""
    return [row[column] for row in body if column < len(row) and row[column]]


def is_numeric(body: Sequence[list[str]], column: int) -> bool:
    """Whether a column holds only numbers."""
    return all(map(_NUMBER.fullmatch, filled_cells(body, column)))
