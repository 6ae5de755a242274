"""Working out, from the first records of a list, which cells hold its values and its labels.

A column that the caller names comes first, and then one that a header names. Only without either
is there a guess: every plausible separator is tried, and the values are the column whose cells
decode. Only records above the first value can be taken for a title, and only if they could not be
a damaged row: those are reported, never skipped.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import headers, kinds
from kneser.triangulation.formats.cells import Line, Splitter
from kneser.triangulation.formats.headers import is_heading, is_plain_heading, named_columns
from kneser.triangulation.formats.kinds import TABLE_SPLITTERS, Kind
from kneser.triangulation.syntax.tokens import excerpt

#: A column's heading, or its number from 1.
Column = str | int | None

#: What prose does not contain: a signature's mixed case, nested brackets, a run of numbers.
_LIKE_A_CODE = re.compile(
    r"(?<![\w+-])(?!iso[S_])[a-z+-][a-z+-]?[A-Z]\w{2}|[\[({]\s*[\[({]|X\[|X[0-9]{4}"
    r"|(?:[ ,]-?[0-9]{1,4}){3}"
)

#: How many headings a message lists.
_LISTED = 20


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


class _Table(NamedTuple):
    """The first records of a list, cut in one way."""

    sample: Sequence[Line]
    split: Splitter
    rows: list[list[str]]

    @classmethod
    def of(cls, sample: Sequence[Line], split: Splitter) -> _Table:
        return cls(sample, split, [split(line) for _, line in sample])


def find_layout(
    sample: Sequence[Line], format: str | None, prefer_links: bool = False, column: Column = None
) -> Layout:
    """The layout of a list that starts with ``sample``; raises if two columns could be meant."""
    if isinstance(column, str):
        return _by_name(sample, format, column)
    if column is not None:
        return _by_number(sample, format, column - 1)
    lines = [line for _, line in sample]
    return _by_header(sample, kinds.headed_kinds(format, prefer_links)) or _by_guess(
        sample, kinds.guessed_kinds(format, lines, prefer_links)
    )


# A column that is named


def _by_name(sample: Sequence[Line], format: str | None, name: str) -> Layout:
    """The layout in which the values are under this heading. Its case matters only in a tie."""
    tables = [_Table.of(sample, split) for split in TABLE_SPLITTERS]
    spellings: list[Callable[[str], str]] = [str, str.casefold]
    for spelling, table in product(spellings, tables):
        for top, cells in enumerate(table.rows):
            found = [i for i, cell in enumerate(cells) if spelling(cell) == spelling(name)]
            if found:
                format = format or _format_under(name)
                return _headed(table, top, found, format, None)
    header = max((cells for table in tables[:4] for cells in table.rows[:5]), key=len, default=[])
    listed = ", ".join(map(excerpt, header[:_LISTED])) + ", ..." * (len(header) > _LISTED)
    raise InvalidInput(f"no column is headed {excerpt(name)}; the first row has {listed or 'none'}")


def _format_under(heading: str) -> str | None:
    named = (format for format in kinds.NAMED_FORMATS if is_heading(heading, format, loose=True))
    return next(named, None)


def _by_number(sample: Sequence[Line], format: str | None, column: int) -> Layout:
    """The layout in which most values are in this column."""
    layouts = []
    for split in TABLE_SPLITTERS:
        table = _Table.of(sample, split)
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
            layout = _guessed(kind._replace(headings=()), table, hits)._replace(is_value=None)
        layouts.append((hits.count([column]), layout))
    if not layouts:
        raise InvalidInput(f"column {column + 1} holds no entry in the first {len(sample)} rows")
    return max(layouts, key=lambda pair: pair[0])[1]


# A column that a header names


def _by_header(sample: Sequence[Line], possible: Sequence[Kind]) -> Layout | None:
    """The layout of a table whose header names a column of entries, sound or damaged."""
    lines = [line for _, line in sample]
    stop = next((i + 1 for i, line in enumerate(lines) if _LIKE_A_CODE.search(line)), len(lines))
    tables = [
        _Table.of(sample, split)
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


def _columns_of_entries(table: _Table, top: int, kind: Kind, loose: bool) -> Iterator[list[int]]:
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
    table: _Table,
    top: int,
    columns: Sequence[int],
    format: str | None,
    is_value: Callable[[str], bool] | None,
) -> Layout:
    """The layout in which row ``top`` is the header, and the values are in these columns."""
    column, skip = columns[0], top + 1
    if skip < len(table.rows) and _repeats_header(table.rows[top], table.rows[skip], column):
        skip += 1
    _require_agreement(table, table.rows[top], skip, columns, format)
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


def _require_agreement(
    table: _Table, header: list[str], first: int, columns: Sequence[int], format: str | None
) -> None:
    for (number, _), cells in zip(table.sample[first:], table.rows[first:], strict=True):
        found = [cells[i] for i in columns if i < len(cells) and cells[i]]
        if any(kinds.differ(found[0], other, format) for other in found[1:]):
            raise InvalidInput(f"line {number}: {conflict(header, columns)}")


def conflict(header: Sequence[str], columns: Sequence[int]) -> str:
    """The message for columns that hold different objects."""
    listed = sorted(columns)[:_LISTED]
    numbers = f"{', '.join(str(i + 1) for i in listed[:-1])} and {listed[-1] + 1}"
    if listed[-1] < len(header):
        numbers += f" ({', '.join(excerpt(header[i]) for i in listed)})"
    return (
        f"columns {numbers} could each be meant; choose one with column= or --column, "
        "or give one entry on each line"
    )


# A guess


def _by_guess(sample: Sequence[Line], possible: Sequence[Kind]) -> Layout:
    for kind in possible:
        if (found := _best_table(sample, kind)) is None:
            continue
        if kind in (kinds.CENSUS_NAMES, kinds.NAMES):  # they may be the labels of damaged entries
            damaged = _best_table(sample, kinds.DAMAGED)
            if damaged is not None and _beside(damaged[1], found[1]):
                return _guessed(kinds.DAMAGED, *damaged)._replace(is_value=None)
        return _guessed(kind, *found)
    kind = possible[0]
    header = tuple(line for _, line in sample[:1] if is_plain_heading(line))
    return Layout(kind.format, kind.splitters[0], 2, 0, 1, kind.is_value, header, len(header))


def _beside(damaged: list[list[int]], names: list[list[int]]) -> bool:
    """Whether at least half of the rows with a name also have a damaged entry."""
    marks = [bool(other) for other, found in zip(damaged, names, strict=True) if found]
    return 2 * sum(marks) >= len(marks) > 0


def _best_table(sample: Sequence[Line], kind: Kind) -> tuple[_Table, list[list[int]]] | None:
    """The best way to cut the records for this kind, and each record's cells that hold a value."""
    is_value = cache(kind.is_value)
    tables = {split: _Table.of(sample, split) for split in kind.splitters}
    hits = {
        split: [[i for i, cell in enumerate(cells) if is_value(cell)] for cells in table.rows]
        for split, table in tables.items()
    }
    scores = {split: sum(map(bool, found)) for split, found in hits.items()}
    good = [split for split, score in scores.items() if 2 * score > max(scores.values())]
    headed = [split for split in tables if _is_headed(tables[split].rows, hits[split], kind)]
    trusted = [split for split in headed if kind.trusts_header and " " not in split.separator]
    best = [split for split in good if split in headed] or trusted or good
    return (tables[best[0]], hits[best[0]]) if best else None


def _guessed(kind: Kind, table: _Table, hits: list[list[int]]) -> Layout:
    """The layout for one splitter. ``hits`` lists the cells of each record that hold a value."""
    sample, split, rows = table
    first = next((i for i, found in enumerate(hits) if found), len(rows))
    widths = Counter(len(cells) for cells, found in zip(rows, hits, strict=True) if found)
    widest = max(widths, default=0)
    tops = [i for i in range(first) if _is_header(rows[i], kind, split, widest)]
    header = rows[tops[-1]] if tops else []
    (column, *twins), has_rivals = _value_columns(kind, header, hits)
    above = rows[first - 1] if first and len(rows[first - 1]) == widest else []
    _require_agreement(table, header or above, first, [column, *twins], kind.format)
    if header:
        width = len(header)
    elif split.separator == " ":
        width = max(column + 1, 2)
    else:
        width = max(widths, key=widths.__getitem__, default=1)

    skip = tops[-1] + 1 if tops else 0
    while skip < first < len(rows) and (
        is_plain_heading(sample[skip][1])
        or (not tops and _is_title(sample, skip, rows[skip], column, split))
    ):
        skip += 1
    others = [i for i in range(max(width, 2)) if i != column and i not in twins]
    return Layout(
        kind.format,
        split,
        width,
        column,
        _label_column(header, rows[first:], others, split),
        None if has_rivals else kind.is_value,
        tuple(sample[top][1] for top in tops[-1:]),
        skip,
        tuple(twins),
    )


def _value_columns(kind: Kind, header: list[str], hits: list[list[int]]) -> tuple[list[int], bool]:
    """The columns that could be meant, and whether more than one column holds values."""
    counts = Counter(column for found in hits for column in found)
    most = max(counts.values(), default=0)
    common = [column for column, count in counts.most_common() if 2 * count > most]
    is_crowded = any(len({*found} & {*common}) > 1 for found in hits)
    certain = [i for i, cell in enumerate(header) for h in kind.headings[:1] if is_heading(cell, h)]
    named = certain or named_columns(header, kind.headings, common or range(len(header)))
    columns = named or common or [0]
    has_rivals = is_crowded or (bool(common) and columns[0] not in common)
    return (sorted(columns) if is_crowded else columns[:1]), has_rivals


def _label_column(
    header: list[str], body: list[list[str]], others: list[int], split: Splitter
) -> int | None:
    def demerits(i: int) -> tuple[bool, bool]:
        return not headers.filled_cells(body, i), headers.is_numeric(body, i)

    if header or not others:
        return headers.label_column(header, body, others)
    return others[0] if split.separator == " " else min(others, key=demerits)


def _is_header(cells: list[str], kind: Kind, split: Splitter, width: int) -> bool:
    """Whether the cells head a table whose rows have ``width`` cells, or 0 if that is unknown."""
    plain = [i for i, cell in enumerate(cells) if is_plain_heading(cell)]
    if len(plain) == len(cells):
        is_sentence = split.separator == " " and len(cells) > width > 0
        return not is_sentence and (len(cells) > 1 or width <= 1)
    if any(_LIKE_A_CODE.search(cell) for cell in cells):
        return False
    names_values = bool(named_columns(cells, kind.headings, plain))
    if split.separator == " ":
        return names_values and len(cells) <= width
    return names_values or (bool(plain) and len(cells) >= width)


def _is_headed(table: list[list[str]], hits: list[list[int]], kind: Kind) -> bool:
    """Whether a header of several cells, above every value, names a column of this kind."""
    for cells, found in zip(table, hits, strict=True):
        if found:
            break
        named = named_columns(cells, kind.headings, range(len(cells)))
        if len(cells) > 1 and any(is_plain_heading(cells[i]) for i in named):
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
