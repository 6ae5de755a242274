"""Finding the layout of a list from its first records.

A column that the caller names comes first, and then one that a header names. Only without either
is there a guess.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import product

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import headers, kinds
from kneser.triangulation.formats.cells import Line
from kneser.triangulation.formats.guessing import guess_layout, layout_from_hits
from kneser.triangulation.formats.headers import is_heading, is_plain_heading
from kneser.triangulation.formats.kinds import TABLE_SPLITTERS, Kind
from kneser.triangulation.formats.layout import (
    LIKE_A_CODE,
    LISTED,
    Layout,
    Table,
    require_agreement,
)
from kneser.triangulation.syntax.tokens import excerpt

#: A column's heading, or its number from 1.
Column = str | int | None


def find_layout(
    sample: Sequence[Line], format: str | None, prefer_links: bool = False, column: Column = None
) -> Layout:
    """The layout of a list that starts with ``sample``; raises if two columns could be meant."""
    if isinstance(column, str):
        return _by_name(sample, format, column)
    if column is not None:
        return _by_number(sample, format, column - 1)
    lines = [line for _, line in sample]
    return _by_header(sample, kinds.headed_kinds(format, prefer_links)) or guess_layout(
        sample, kinds.guessed_kinds(format, lines, prefer_links)
    )


# A column that is named


def _by_name(sample: Sequence[Line], format: str | None, name: str) -> Layout:
    """The layout in which the values are under this heading. Its case matters only in a tie."""
    tables = [Table.of(sample, split) for split in TABLE_SPLITTERS]
    spellings: list[Callable[[str], str]] = [str, str.casefold]
    for spelling, table in product(spellings, tables):
        for top, cells in enumerate(table.rows):
            found = [i for i, cell in enumerate(cells) if spelling(cell) == spelling(name)]
            if found:
                format = format or _format_under(name)
                return _headed(table, top, found, format, None)
    header = max((cells for table in tables[:4] for cells in table.rows[:5]), key=len, default=[])
    listed = ", ".join(map(excerpt, header[:LISTED])) + ", ..." * (len(header) > LISTED)
    raise InvalidInput(f"no column is headed {excerpt(name)}; the first row has {listed or 'none'}")


def _format_under(heading: str) -> str | None:
    named = (format for format in kinds.NAMED_FORMATS if is_heading(heading, format, loose=True))
    return next(named, None)


def _by_number(sample: Sequence[Line], format: str | None, column: int) -> Layout:
    """The layout in which most values are in this column."""
    layouts = []
    for split in TABLE_SPLITTERS:
        table = Table.of(sample, split)
        top = headers.filled_cells(table.rows, column)[:1]
        found = format or (_format_under(top[0]) if top else None)
        kind = kinds.kind_of(found) if found else kinds.ANY_ENTRY
        hits = [[column] * any(map(kind.is_value, row[column : column + 1])) for row in table.rows]
        if not any(hits):
            continue
        above = hits.index([column]) - 1
        header = table.rows[above] if above >= 0 else []
        if len(header) > column and any(map(is_plain_heading, header)):
            layout = _headed(table, above, [column], found, None)
        else:
            layout = layout_from_hits(kind._replace(headings=()), table, hits)._replace(
                is_value=None
            )
        layouts.append((hits.count([column]), layout))
    if not layouts:
        raise InvalidInput(f"column {column + 1} holds no entry in the first {len(sample)} rows")
    return max(layouts, key=lambda pair: pair[0])[1]


# A column that a header names


def _by_header(sample: Sequence[Line], possible: Sequence[Kind]) -> Layout | None:
    """The layout of a table whose header names a column of entries, sound or damaged."""
    lines = [line for _, line in sample]
    stop = next((i + 1 for i, line in enumerate(lines) if LIKE_A_CODE.search(line)), len(lines))
    tables = [
        Table.of(sample, split)
        for split in TABLE_SPLITTERS
        if " " not in split.separator and any(split.separator in line for line in lines[:stop])
    ]
    known = {heading for kind in possible for heading in kind.headings} | {"iso", "knot"}
    tops = [
        (table, top)
        for table in tables
        for top, cells in enumerate(table.rows[:stop])
        if len(cells) > 1 and any(known.intersection(headers.words(cell)) for cell in cells)
    ]
    for loose, kind, (table, top) in product((False, True), possible, tops):
        for columns in _columns_of_entries(table, top, kind, loose):
            if not any(kind.is_value(cell) for cells in table.rows[: top + 1] for cell in cells):
                return _headed(table, top, columns, kind.format, kind.is_value)
    return None


def _columns_of_entries(table: Table, top: int, kind: Kind, loose: bool) -> Iterator[list[int]]:
    """For each heading of this kind in turn, the columns that have it and hold entries.

    A heading alone is not enough: a table of knots may have a "signature" that is a number.
    """
    header, body = table.rows[top], table.rows[top + 1 :]
    if loose and not any(map(is_plain_heading, header)):
        return
    for heading in kind.headings:
        named = [i for i, cell in enumerate(header) if is_heading(cell, heading, loose=loose)]
        for test in [kind.is_value] if loose else [kind.is_value, kinds.looks_damaged]:
            if found := [i for i in named if any(map(test, headers.filled_cells(body, i)))]:
                yield found


def _headed(
    table: Table,
    top: int,
    columns: Sequence[int],
    format: str | None,
    is_value: Callable[[str], bool] | None,
) -> Layout:
    """The layout in which row ``top`` is the header, and the values are in these columns."""
    column, skip = columns[0], top + 1
    if skip < len(table.rows) and _repeats_header(table.rows[top], table.rows[skip], column):
        skip += 1
    require_agreement(table, table.rows[top], skip, columns, format)
    width = max(map(len, table.rows[top:skip]))
    others = [i for i in range(width) if i not in columns]
    return Layout(
        format,
        table.split,
        width,
        column,
        headers.label_column(table.rows[skip - 1], table.rows[skip:], others),
        is_value if len(columns) == 1 else None,
        tuple(line for _, line in table.sample[top:skip]),
        skip,
        tuple(columns[1:]),
    )


def _repeats_header(header: list[str], row: list[str], column: int) -> bool:
    """Whether a row is a second header, as KnotInfo has one with its headings spelt for people."""
    if column >= len(row) or re.search("[0-9]", row[column]):
        return False
    first = headers.words(row[column])[:1]
    return is_plain_heading(row[column]) or [] != first == headers.words(header[column])[:1]
