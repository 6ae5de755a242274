"""Working out, from the first records of a list, which cells hold its values and its labels.

Every plausible separator is tried, and the values are the column whose cells decode. The header,
if any, breaks ties and names the labels. Only records above the first value can be taken for a
title, and only if they could not be a damaged row: those are reported, never skipped.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import censuses, signatures, text
from kneser.triangulation.formats.cells import Line, Splitter
from kneser.triangulation.formats.fillings import split_fillings
from kneser.triangulation.formats.names import KNOT_FORMATS

TABLE_SPLITTERS = tuple(map(Splitter, ["\t", ";", ",", "|", "  ", " "]))
_KNOT_SPLITTERS = (
    *map(Splitter, ["", "\t", ";", "|"]),
    Splitter(",", once=True),
    *map(Splitter, [",", "  "]),
    Splitter(" ", once=True),
    Splitter(" "),
)

#: The words that head a column of each format, best first.
_VALUE_HEADINGS = {
    "signature": ("isosig", "signature", "sig", "input", "triangulation"),
    "pd": ("pd",),
    "dt": ("dt", "dowker"),
    "gauss": ("gauss",),
    "braid": ("braid",),
    "dehydration": ("dehydration",),
    "knot-signature": ("knotsig", "signature", "sig"),
}
_LABEL_HEADINGS = ("label", "name", "manifold", "knot", "link", "title", "case", "id")
_OTHER_HEADINGS = """
    iso isomorphism canonical taut veering decorated code notation word census list result data
    closed cusped ideal bounded orientable non hyperbolic minimal prime small of with tetrahedra
"""
_VOCABULARY = frozenset(_OTHER_HEADINGS.split()).union(_LABEL_HEADINGS, *_VALUE_HEADINGS.values())

#: What prose does not contain: a signature's mixed case, nested brackets, a run of numbers.
_LIKE_A_CODE = re.compile(
    r"(?<![\w+-])(?!iso[S_])[a-z+-][a-z+-]?[A-Z]\w{2}|[\[(]\s*[\[(]|X\[|(?:[ ,]-?[0-9]{1,4}){3}"
)


class Layout(NamedTuple):
    """How to read each record of a list."""

    format: str | None
    split: Splitter
    width: int
    column: int
    label: int | None
    #: Whether a cell holds a value. None if several columns do, so that only position can tell.
    is_value: Callable[[str], bool] | None
    #: The text of the header, and how many records the title and header take up.
    header: str | None
    skip: int


class _Kind(NamedTuple):
    """What a list may hold."""

    format: str | None
    headings: tuple[str, ...]
    is_value: Callable[[str], bool]
    splitters: tuple[Splitter, ...]
    #: Whether a heading is enough, when no cell under it decodes.
    trusts_header: bool = True


def find_layout(sample: Sequence[Line], format: str | None, prefer_links: bool = False) -> Layout:
    """The layout of a list that starts with ``sample``; raises if two columns could be meant."""
    lines = [line for _, line in sample]
    kinds = [_kind(format)] if format is not None else _possible_kinds(lines, prefer_links)
    for kind in kinds:
        is_value = cache(kind.is_value)
        tables = {split: [split(line) for line in lines] for split in kind.splitters}
        hits = {
            split: [[i for i, cell in enumerate(cells) if is_value(cell)] for cells in table]
            for split, table in tables.items()
        }
        scores = {split: sum(map(bool, found)) for split, found in hits.items()}
        good = [split for split, score in scores.items() if 2 * score > max(scores.values())]
        headed = [split for split in kind.splitters if _is_headed(tables[split], hits[split], kind)]
        trusted = [split for split in headed if kind.trusts_header and " " not in split.separator]
        for split in [split for split in good if split in headed] or trusted or good:
            return _layout(kind, split, sample, tables[split], hits[split])
    kind = kinds[0]
    split = kind.splitters[0]
    has_header = bool(lines) and _is_plain_heading(lines[0])
    header = lines[0] if has_header else None
    return Layout(kind.format, split, 2, 0, 1, kind.is_value, header, int(has_header))


def ends_with_entry(line: str, format: str | None) -> bool:
    """Whether the last cell of a record, however it is split, is a signature or a knot."""
    kinds = [_kind(format)] if format else _possible_kinds([], False)[:2]
    return any(kind.is_value(split(line)[-1]) for kind in kinds for split in kind.splitters)


def _kind(format: str) -> _Kind:
    def is_value(cell: str) -> bool:
        if not cell.strip("a") or cell.lstrip("+-").isdigit():
            return False  # "a" and "3" decode, but may be anything
        try:
            if format == "signature":
                signatures.unfilled(split_fillings(cell)[0])
            else:
                text.parse(cell, format)
        except InvalidInput:
            return False
        return True

    splitters = _KNOT_SPLITTERS if format in KNOT_FORMATS else TABLE_SPLITTERS
    return _Kind(format, _VALUE_HEADINGS[format], is_value, splitters)


def _possible_kinds(lines: Sequence[str], prefer_links: bool) -> list[_Kind]:
    """Signatures, PD codes, a format that the header names, and last the names of a census.

    Names come last because they are usually the labels of some other column.
    """
    words = {word for line in lines[:5] for word in _words(line)}
    plain = _kind("signature")._replace(format=None)
    evident = plain._replace(trusts_header=False)
    knots = _Kind(None, ("pd",), _announces_a_knot, _KNOT_SPLITTERS, trusts_header=False)
    named = [_kind(f) for f in ("pd", "dt", "gauss", "braid", "dehydration") if f in words]
    census = _Kind(None, ("input",), _is_census_name, TABLE_SPLITTERS)
    return [knots, *named, plain] if prefer_links else [evident, knots, *named, plain, census]


def _is_census_name(cell: str) -> bool:
    return censuses.is_name(split_fillings(cell)[0])


def _announces_a_knot(cell: str) -> bool:
    is_whole = sum(map(cell.count, "([{")) == sum(map(cell.count, ")]}"))
    return is_whole and (cell.startswith("DT:") or (text.is_pd_code(cell) and cell[-1] in ")]}"))


def _layout(
    kind: _Kind,
    split: Splitter,
    sample: Sequence[Line],
    table: list[list[str]],
    hits: list[list[int]],
) -> Layout:
    """The layout for one splitter. ``hits`` lists the cells of each record that hold a value."""
    first = next((i for i, found in enumerate(hits) if found), len(table))
    widths = Counter(len(cells) for cells, found in zip(table, hits, strict=True) if found)
    widest = max(widths, default=0)
    headers = [i for i in range(first) if _is_header(table[i], kind, split, widest)]
    header = table[headers[-1]] if headers else []
    column, has_rivals = _value_column(kind, header, sample, hits)
    if header:
        width = len(header)
    elif split.separator == " ":
        width = max(column + 1, 2)
    else:
        width = max(widths, key=widths.__getitem__, default=1)

    skip = headers[-1] + 1 if headers else 0
    while skip < first < len(table) and (
        _is_plain_heading(sample[skip][1])
        or (not headers and _is_title(sample, skip, table[skip], column, split))
    ):
        skip += 1
    return Layout(
        kind.format,
        split,
        width,
        column,
        _label_column(header, table[first:], column, width, split),
        None if has_rivals else kind.is_value,
        sample[headers[-1]][1] if headers else None,
        skip,
    )


def _value_column(
    kind: _Kind, header: list[str], sample: Sequence[Line], hits: list[list[int]]
) -> tuple[int, bool]:
    """The column of the values, and whether another holds values too."""
    counts = Counter(column for found in hits for column in found)
    most = max(counts.values(), default=0)
    common = [column for column, count in counts.most_common() if 2 * count > most]
    crowded = next((i for i, found in enumerate(hits) if len({*found} & {*common}) > 1), None)
    certain = [i for i, cell in enumerate(header) if "".join(_words(cell)) in kind.headings[:1]]
    named = certain or _named_columns(header, kind.headings, common or range(len(header)))
    if crowded is not None and len(named) != 1:
        one, other = (column + 1 for column in hits[crowded][:2])
        raise InvalidInput(
            f"line {sample[crowded][0]}: columns {one} and {other} could each be meant; give one "
            f"entry on each line, or a header that calls one column {kind.headings[0]!r}"
        )
    column = (named or common or [0])[0]
    return column, crowded is not None or (bool(common) and column not in common)


def _label_column(
    header: list[str], body: list[list[str]], column: int, width: int, split: Splitter
) -> int | None:
    def cells(i: int) -> list[str]:
        return [row[i] for row in body if i < len(row) and row[i]]

    def is_numeric(i: int) -> bool:
        return all(re.fullmatch(r"[-+0-9.,]+", cell) for cell in cells(i))

    others = [i for i in range(max(width, 2)) if i != column]
    if not header:
        if split.separator == " ":
            return others[0]
        return min(others, key=lambda i: (not cells(i), is_numeric(i)))
    others = [i for i in others if i < width and header[i]]
    if named := _named_columns(header, _LABEL_HEADINGS, others):
        return named[0]
    return others[0] if len(others) == 1 and not is_numeric(others[0]) else None


def _words(cell: str) -> list[str]:
    """The words at the start of a cell, in lower case and in the singular."""
    return [
        re.sub("(?<![su])s$", "", word) for word in re.findall(r"[^\W\d_]+", cell[:500].lower())
    ]


def _named_columns(header: list[str], headings: Sequence[str], among: Sequence[int]) -> list[int]:
    """The columns with the best heading: the word alone if possible, else among other words."""
    words = {i: _words(header[i]) for i in among if i < len(header)}
    for heading in headings:
        if exact := [i for i in words if "".join(words[i]) == heading]:
            return exact
    for heading in headings:
        if loose := [i for i in words if heading in words[i]]:
            return loose
    return []


def _is_plain_heading(cell: str) -> bool:
    words = _words(cell)
    return bool(words) and _VOCABULARY.issuperset(words) and not re.search("[0-9]", cell)


def _is_header(cells: list[str], kind: _Kind, split: Splitter, width: int) -> bool:
    """Whether the cells head a table whose rows have ``width`` cells, or 0 if that is unknown."""
    plain = [i for i, cell in enumerate(cells) if _is_plain_heading(cell)]
    if len(plain) == len(cells):
        is_sentence = split.separator == " " and len(cells) > width > 0
        return not is_sentence and (len(cells) > 1 or width <= 1)
    if any(_LIKE_A_CODE.search(cell) for cell in cells):
        return False
    names_values = bool(_named_columns(cells, kind.headings, plain))
    if split.separator == " ":
        return names_values and len(cells) <= width
    return names_values or (bool(plain) and len(cells) >= width)


def _is_headed(table: list[list[str]], hits: list[list[int]], kind: _Kind) -> bool:
    """Whether a header of several cells, above every value, names a column of this kind."""
    for cells, found in zip(table, hits, strict=True):
        if found:
            break
        named = _named_columns(cells, kind.headings, range(len(cells)))
        if len(cells) > 1 and any(_is_plain_heading(cells[i]) for i in named):
            return True
    return False


def _is_title(
    sample: Sequence[Line], index: int, cells: list[str], column: int, split: Splitter
) -> bool:
    """Whether a record is prose: several words, capitalised or set apart by a blank line."""
    number, line = sample[index]
    if _LIKE_A_CODE.search(line) or len(line.strip(",;\t ").split()) < 2:
        return False
    if split.separator != " " and len(cells) > max(column, 1) and len(cells[column].split()) == 1:
        return False
    is_set_apart = sample[index + 1][0] > number + 1
    return is_set_apart or re.match(r"\W*[^\W\da-z_][^\W\d_]*\b(?![\d_])", line) is not None
