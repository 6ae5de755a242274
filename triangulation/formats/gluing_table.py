"""Gluing tables as Regina displays them, in its windows or by ``detail()``.

The entry ``1 (203)`` under face 012 glues vertices 0, 1, 2 to vertices 2, 0, 3 of tetrahedron 1.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from kneser.common.errors import InvalidInput
from kneser.triangulation.core.perm import CODE
from kneser.triangulation.formats.decoding import numbered_lines
from kneser.triangulation.formats.gluing_lists import from_both_sides
from kneser.triangulation.syntax.tokens import excerpt
from kneser.triangulation.triangulation import Triangulation

_FACES = ("012", "013", "023", "123")
_FACE = re.compile(r"(?<![0-9])(?:012|013|023|123)(?![0-9])")
_ROW = re.compile(r'[\s|"]*([0-9]{1,9})(?![0-9])(?: \((?![0-3]{3}\))[^()]*\))?(.*)')
_ENTRY = r"(?<![0-9])([0-9]{1,9}) ?\(([0-3]{3})\)"
_CELL = re.compile(rf"{_ENTRY}|\b(?:boundary|bdry)\b|[-–—∂]", re.IGNORECASE)
_PADDING = ' \t|,;"&\\'

#: Regina's mark for a lock, and a space that was copied from a page.
_AS_SPACES = str.maketrans("*\xa0", "  ")

_GAP = r'[ \t\xa0|,;"&*]+'

#: Found near the start of a table: Regina's heading, or the row of tetrahedron 0.
SIGN = re.compile(
    r"\(012\)[ \xa0]+\(013\)|Face 012"
    rf'|^[ \t|"]*0(?:(?:{_GAP}boundary){{4}}|(?:{_GAP}boundary)*{_GAP}{_ENTRY})',
    re.MULTILINE,
)


def read(text: str) -> Triangulation:
    """Read the first table in the text. Without a heading, the faces are 012, 013, 023, 123."""
    faces: tuple[str, ...] | None = None
    neighbours: list[int] = []
    codes: list[int] = []
    for number, line in _first_table(text.translate(_AS_SPACES)):
        if (row := _ROW.match(line)) is None:
            faces = tuple(_FACE.findall(line))
            continue
        try:
            if int(row[1]) != len(codes) // 4:
                raise InvalidInput(f"expected tetrahedron {len(codes) // 4}, not {row[1]}")
            gluings = dict(map(_gluing, faces or _FACES, _cells(row[2])))
        except InvalidInput as error:
            raise InvalidInput(f"line {number}: {error}") from None
        neighbours += [gluings[face][0] for face in range(4)]
        codes += [gluings[face][1] for face in range(4)]
    if not codes and faces is None:
        raise InvalidInput("there is no gluing table, with rows like '0  1 (203)  boundary ...'")
    return from_both_sides(neighbours, codes)


def _first_table(text: str) -> Iterator[tuple[int, str]]:
    """The heading and rows. Regina's ``detail()`` goes on with tables of vertices and edges."""
    has_heading = has_rows = False
    for number, line in numbered_lines([text.replace("\r\n", "\n").replace("\r", "\n")]):
        if line.strip() == "Vertices:":
            return
        if (row := _ROW.match(line)) and (has_heading or has_rows or _CELL.search(row[2])):
            has_rows = True
            yield number, line
        elif sorted(_FACE.findall(line)) == list(_FACES) and not has_rows:
            has_heading = True
            yield number, line
        elif has_rows and re.search(r"\w", line) and not line.lstrip().startswith("#"):
            raise InvalidInput(f"line {number}: {excerpt(line)} is not a row of the gluing table")


def _cells(text: str) -> list[re.Match[str] | None]:
    """The four entries of a row. Between tabs or commas, a boundary face may be left blank."""
    if leftover := _CELL.sub("", text).strip(_PADDING):
        raise InvalidInput(f"{excerpt(leftover)} is neither 'boundary' nor a gluing like 1 (203)")
    entries: list[re.Match[str] | None] = list(_CELL.finditer(text))
    if len(entries) == 4:
        return entries
    for separator in "\t,;|&":
        cells = text.split(separator)[1:5]
        if len(cells) == 4:
            placed = [_CELL.search(cell) for cell in cells]
            if sum(entry is not None for entry in placed) == len(entries):
                return placed
    raise InvalidInput(f"a row needs 4 entries, not {len(entries)}; write 'boundary' if unglued")


def _gluing(vertices: str, cell: re.Match[str] | None) -> tuple[int, tuple[int, int]]:
    """The face with these vertices, and its neighbour and permutation code."""
    face = 6 - sum(map(int, vertices))
    if cell is None or cell[1] is None:
        return face, (-1, 0)
    if len(set(cell[2])) != 3:
        raise InvalidInput(f"the gluing {cell[0]} repeats a vertex")
    images = list(map(int, cell[2]))
    images.insert(face, 6 - sum(images))
    return face, (int(cell[1]), CODE[tuple(images)])
