"""The records of a text table, and their cells.

The standard ``csv`` module cannot serve: knot codes and fillings have unquoted commas inside
brackets, its limit on a cell's length is global, and one stray quote makes it swallow every
later row.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from kneser.triangulation.syntax.limits import MAX_COLUMNS, MAX_TEXT

Line = tuple[int, str]

#: The most lines that a quoted cell may span.
_QUOTED_LINES = 20

_QUOTES = {'"': '"', "'": "'", "“": "”", "‘": "’", "`": "`"}
_SPECIAL = re.compile(r"""["'“‘`(\[{]""")
_QUOTE = re.compile("[\"'“‘`]")
_NEVER_IN_A_CODE = ("\t", ";", "|")
_INVISIBLE = " \t\xa0\u200b\ufeff\x0c\x1a"

#: What a spreadsheet leaves in a cell that it ran as a formula, in any language: ``#NAME?``.
SPREADSHEET_ERROR = re.compile(r"(?:\#N/A|\#[¿¡]?[^\W\da-z_]{2,}(?:/0)?[?!])(?=[\s,;|\"]|$)")

_IGNORED = re.compile(
    rf"""\s*+(?!{SPREADSHEET_ERROR.pattern})(?:
        \#(?![0-9]+[,;\t]) | % | // | ``` | "\#\s[^"]*"[,;\s]*$  # comments, and Markdown's fences
        | "?sep=."?\s*$                                          # Excel's note of the separator
        | [-=+*~:|,;"\s\ufeff\x1a]*$                             # rules and empty rows
    )""",
    re.VERBOSE,
)
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t]) *"[^"]*+(?:""[^"]*+)*+$')
_CLOSING_QUOTE = re.compile(r'[^"]*+(?:""[^"]*+)*+"\s*(?:[,;\t]|$)')
_PD_FRAGMENT = re.compile(r"(?!\s*\[\s*[\[(])(?:[-0-9\s,\[\]()]|X[pm]?\[)++(?:#|$)")

#: Spreadsheets run a cell that starts with one of these as a formula, unless ``'`` comes first.
_FORMULA = re.compile(r"'*\s*[-=+@\t\r]")


def as_spreadsheet_text(cell: str) -> str:
    """Protect a cell from being run as a formula. `Splitter` undoes this."""
    return "'" + cell if _FORMULA.match(cell) else cell


def _from_spreadsheet_text(cell: str) -> str:
    """Undo :func:`as_spreadsheet_text`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def quoted(cell: str, separator: str) -> str:
    """Write a cell so that both `Splitter` and any CSV reader give it back."""
    if separator in cell or cell != cell.strip() or re.search(r"""^[%/'“‘`]|["#\r\n(\[{]""", cell):
        return '"' + cell.replace('"', '""') + '"'
    return cell


def records(lines: Iterator[Line]) -> Iterator[Line]:
    """Drop comments and rules, and join the lines of a quoted cell or of a long PD code."""
    returned: deque[Line] = deque()

    def following() -> Line | None:
        return returned.popleft() if returned else next(lines, None)

    while item := (returned.popleft() if returned else next(lines, None)):
        number, line = item
        if not line[0].isalnum() and _IGNORED.match(line):
            continue
        if '"' in line and line.count('"') % 2 and _OPEN_QUOTE.search(line):
            ahead: list[Line] = []
            while len(ahead) < _QUOTED_LINES and (more := following()):
                ahead.append(more)
                if _CLOSING_QUOTE.match(more[1]) and more[1].count('"') % 2:
                    item = number, "\n".join([line, *(text for _, text in ahead)])
                    ahead = []
                    break
                if '"' in more[1].replace('""', ""):
                    break
            returned.extendleft(reversed(ahead))
        elif "[" in line and (depth := line.count("[") - line.count("]")) > 0:
            parts, length = [line], len(line)
            while depth > 0 and length < MAX_TEXT and (more := following()):
                if not _PD_FRAGMENT.match(more[1]):
                    returned.appendleft(more)
                    break
                parts.append(more[1].partition("#")[0].strip())
                length += len(more[1])
                depth += parts[-1].count("[") - parts[-1].count("]")
            item = number, " ".join(parts)
        yield item


class Splitter(NamedTuple):
    """One way to cut a record into cells.

    ``separator`` is a character, ``" "`` for any white space, ``"  "`` for aligned columns, or
    empty for no cut at all. With ``once``, all that follows the first cell is one cell.
    """

    separator: str
    once: bool = False

    def __call__(self, line: str) -> list[str]:
        """The cells, unquoted and stripped, without the empty ones at the end."""
        separator = self.separator
        most = 1 if self.once else MAX_COLUMNS
        if not separator:
            pieces = [line.rstrip(",;" + _INVISIBLE)]
        elif separator == " ":
            pieces = line.split(None, most)
        elif separator == "  ":
            pieces = re.split(r"\s{2,}", line.strip(), maxsplit=most)
        else:
            pieces = line.split(separator, most)
        if _SPECIAL.search(line) and (separator not in _NEVER_IN_A_CODE or _QUOTE.search(line)):
            cells = [
                _from_spreadsheet_text(_unquoted(cell)) for cell in _rejoined(pieces, separator)
            ]
        else:
            cells = [piece.strip(_INVISIBLE) for piece in pieces]
        while len(cells) > 1 and not cells[-1]:
            cells.pop()
        return cells


def _rejoined(pieces: list[str], separator: str) -> Iterator[str]:
    """Undo the cuts that fell inside quotes or brackets, provided that these are closed."""
    start = 0
    failures = 0
    while start < len(pieces):
        stop = _end_of_cell(pieces, start, separator) if failures < 3 else start + 1
        if stop is None:  # giving up after a few keeps a line of open brackets from taking long
            stop, failures = start + 1, failures + 1
        yield separator.join(pieces[start:stop])
        start = stop


def _end_of_cell(pieces: list[str], start: int, separator: str) -> int | None:
    first = pieces[start].lstrip(_INVISIBLE)
    closing = _QUOTES.get(first[:1])
    if closing == "'" and _FORMULA.match(first):
        closing = None
    if closing is None and separator in _NEVER_IN_A_CODE:
        return start + 1
    depth = quotes = 0
    for stop in range(start, len(pieces)):
        piece = first[1:] if closing and stop == start else pieces[stop]
        if closing:
            quotes += piece.count(closing)
            if piece.rstrip(_INVISIBLE).endswith(closing) and (quotes % 2 or closing != '"'):
                return stop + 1
        else:
            depth += sum(map(piece.count, "([{")) - sum(map(piece.count, ")]}"))
            if depth <= 0:
                return stop + 1
    return None


def _unquoted(cell: str) -> str:
    cell = cell.strip(_INVISIBLE)
    if len(cell) < 2 or _QUOTES.get(cell[0]) != cell[-1]:
        return cell
    return cell[1:-1].replace('""', '"') if cell[0] == '"' else cell[1:-1]
