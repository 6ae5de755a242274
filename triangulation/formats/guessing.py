"""The layout of a list in which nothing names the column of the entries.

Every plausible separator is tried, and the values are the column whose cells decode. Only records
above the first value can be taken for a title, and only if they could not be a damaged row: those
are reported, never skipped.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

from kneser.triangulation.formats import headers, kinds
from kneser.triangulation.formats.cells import Line, Splitter
from kneser.triangulation.formats.headers import is_heading, is_plain_heading, named_columns
from kneser.triangulation.formats.kinds import Kind
from kneser.triangulation.formats.layout import (
    LIKE_A_CODE,
    Layout,
    Table,
    require_agreement,
)


def guess_layout(sample: Sequence[Line], possible: Sequence[Kind]) -> Layout:
    """The layout for the first kind that the records hold, or else a plain one for the first."""
    for kind in possible:
        if (found := _best_table(sample, kind)) is None:
            continue
        if kind in (kinds.CENSUS_NAMES, kinds.NAMES):  # they may be the labels of damaged entries
            damaged = _best_table(sample, kinds.DAMAGED)
            if damaged is not None and _beside(damaged[1], found[1]):
                return layout_from_hits(kinds.DAMAGED, *damaged)._replace(is_value=None)
        return layout_from_hits(kind, *found)
    kind = possible[0]
    header = tuple(line for _, line in sample[:1] if is_plain_heading(line))
    return Layout(kind.format, kind.splitters[0], 2, 0, 1, kind.is_value, header, len(header))


def _beside(damaged: list[list[int]], names: list[list[int]]) -> bool:
    """Whether at least half of the rows with a name also have a damaged entry."""
    marks = [bool(other) for other, found in zip(damaged, names, strict=True) if found]
    return 2 * sum(marks) >= len(marks) > 0


def _best_table(sample: Sequence[Line], kind: Kind) -> tuple[Table, list[list[int]]] | None:
    """The best way to cut the records for this kind, and each record's cells that hold a value."""
    is_value = cache(kind.is_value)
    tables = {split: Table.of(sample, split) for split in kind.splitters}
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


def layout_from_hits(kind: Kind, table: Table, hits: list[list[int]]) -> Layout:
    """The layout for one splitter. ``hits`` lists the cells of each record that hold a value."""
    sample, split, rows = table
    first = next((i for i, found in enumerate(hits) if found), len(rows))
    widths = Counter(len(cells) for cells, found in zip(rows, hits, strict=True) if found)
    widest = max(widths, default=0)
    tops = [i for i in range(first) if _is_header(rows[i], kind, split, widest)]
    header = rows[tops[-1]] if tops else []
    (column, *twins), has_rivals = _value_columns(kind, header, hits)
    above = rows[first - 1] if first and len(rows[first - 1]) == widest else []
    require_agreement(table, header or above, first, [column, *twins], kind.format)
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
    if any(LIKE_A_CODE.search(cell) for cell in cells):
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
    if LIKE_A_CODE.search(line) or len(line.strip(",;\t ").split()) < 2:
        return False
    if split.separator != " " and len(cells) > max(column, 1) and len(cells[column].split()) == 1:
        return False
    is_set_apart = sample[index + 1][0] > number + 1
    return is_set_apart or re.match(r"\W*[^\W\da-z_][^\W\d_]*\b(?![\d_])", line) is not None
