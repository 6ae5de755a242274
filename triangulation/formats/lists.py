"""Lists with one triangulation or link on each line, however they were saved."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import manifold_names, text
from kneser.triangulation.formats.cells import SPREADSHEET_ERROR, Line, Splitter, records
from kneser.triangulation.formats.columns import Column, find_layout
from kneser.triangulation.formats.kinds import (
    TABLE_SPLITTERS,
    differ,
    ends_with_entry,
    looks_damaged,
)
from kneser.triangulation.formats.layout import Layout, conflict
from kneser.triangulation.formats.names import KNOT_FORMATS
from kneser.triangulation.formats.row import Row

#: The layout is judged from this many records, or from fewer if they have this many characters.
SAMPLE_RECORDS = 30
_SAMPLE_LENGTH = 1 << 16

_ONE_WORD = re.compile(r"[-+\w.]+")
_COMMENT = re.compile(rf"\s(?!{SPREADSHEET_ERROR.pattern})#(?![0-9])")

#: KnotInfo's name for the unknot, whose codes it leaves blank because they have no crossings.
_UNKNOT = "0_1"


def list_rows(
    lines: Iterator[Line],
    file: str,
    format: str | None,
    prefer_links: bool = False,
    column: Column = None,
) -> Iterator[Row]:
    """Yield a row for each record but the title and header. Only the first few are decoded."""
    remaining = records(lines)
    sample: list[Line] = []
    length = 0
    for record in islice(remaining, SAMPLE_RECORDS):
        if "\0" in record[1] and not sample:
            raise InvalidInput("this is not a text file, a Regina file or a SnapPea file")
        sample.append(record)
        length += len(record[1])
        if length > _SAMPLE_LENGTH:
            break
    bare = [(number, _uncommented(line, format)) for number, line in sample]
    layout = find_layout(bare, format, prefer_links, column)
    format, header = layout.format, layout.header
    leads = layout.column == 0
    is_first = not header
    for number, line in chain(sample[layout.skip :], remaining):
        if line in header:  # the next of several files that were joined
            continue
        if leads and not is_first and _ONE_WORD.fullmatch(line):
            yield Row(line, "", format, file, number)
            continue
        try:
            value, label = _entry(line, layout)
            if is_first:
                _check_first(value, layout)
        except InvalidInput as error:
            yield Row(line.strip(), "", format, file, number, (), error)
        else:
            yield Row(value, label, format, file, number)
        is_first = False


def _uncommented(line: str, format: str | None) -> str:
    """Drop a remark that follows the entry. Elsewhere ``#`` may be in a name like ``RP3 # RP3``."""
    if (remark := _COMMENT.search(line)) is None:
        return line
    before = line[: remark.start()]
    return before if before.strip() and ends_with_entry(before, format) else line


def _entry(line: str, layout: Layout) -> tuple[str, str]:
    """The text of a record's value, and its label."""
    split, column = layout.split, layout.column
    cells = split(line)
    stop = None if split.separator == " " else column + 2
    if "#" in line and _COMMENT.search(" " + " ".join(cells[column:stop])):
        line = _uncommented(line, layout.format)
        cells = split(line)
    if layout.twins:
        _check_twins(cells, layout)
    if _is_regular(line, cells, layout):
        return _in_place(cells, layout)
    if layout.format in KNOT_FORMATS:
        return _knot_entry(line, cells, layout)
    if layout.format is None and column == 0 and manifold_names.is_name(line):
        return line.strip(), ""
    value, label = _search(line, cells, layout) or _in_place(cells, layout)
    if (rest := line.partition(f"{value} #")[2].split()) and manifold_names.is_name(value):
        terms = " ".join(rest), " ".join(rest[:3]), rest[0]  # "S2 x S1" has three words
        if any(map(manifold_names.starts_with_name, terms)):
            raise InvalidInput("this connected sum has no clear end; set its label off by a tab")
    return value, label


def _is_regular(line: str, cells: list[str], layout: Layout) -> bool:
    """Whether a record has the usual shape, so that its value is surely in the usual place."""
    separator = layout.split.separator
    if len(cells) > layout.width or (separator == " " and layout.column > 0):
        return False
    if layout.header and separator.strip(" ") and separator in line:
        return True
    return (
        layout.format not in KNOT_FORMATS
        and layout.column < len(cells)
        and _ONE_WORD.fullmatch(cells[layout.column]) is not None
    )


def _in_place(cells: list[str], layout: Layout) -> tuple[str, str]:
    """The value in the usual column, whatever the other cells hold."""
    column = layout.column
    label = _label(cells, column, layout)
    if column < len(cells) and cells[column]:
        return cells[column].strip(), label
    if label == _UNKNOT and layout.format in KNOT_FORMATS:
        return "a" if layout.format == "knot-signature" else "[]", label
    raise InvalidInput(f"column {column + 1}, which holds the entries, is empty")


def _check_twins(cells: list[str], layout: Layout) -> None:
    for twin in layout.twins:
        if twin < len(cells) and differ(cells[layout.column], cells[twin], layout.format):
            header = layout.split(layout.header[0]) if layout.header else []
            raise InvalidInput(conflict(header, [layout.column, twin]))


def _knot_entry(line: str, cells: list[str], layout: Layout) -> tuple[str, str]:
    """Read a record in which the separator may have cut the code."""
    column, is_value = layout.column, layout.is_value
    if layout.header and len(cells) > layout.width and layout.split.separator in ", ":
        if _is_integer(cells[column]):
            if column < layout.width - 1:
                raise InvalidInput("the row has more cells than the header; put the code in quotes")
            cells = [*cells[:column], " ".join(cells[column:])]
    elif is_value is not None and (len(cells) == 1 or _is_integer(cells[0])):
        (whole,) = Splitter("")(line)
        if len(cells) == 1 and not (column and layout.split.separator in line.strip(" ")):
            return whole, ""
        if not layout.header and is_value(whole):
            raise InvalidInput(f"{cells[0]} could be a label or part of the code; add a header")
    return _in_place(cells, layout)


def _is_integer(cell: str) -> bool:
    return cell.lstrip("+-").isdigit()


def _search(line: str, usual_cells: list[str], layout: Layout) -> tuple[str, str] | None:
    """Find the value in a record of another shape than the rest, unless it is damaged."""
    if layout.is_value is None:
        return None
    for split in layout.split, *TABLE_SPLITTERS:
        cells = usual_cells if split == layout.split else split(line)
        found = [i for i, cell in enumerate(cells) if layout.is_value(cell)]
        if len(found) > 1:
            raise InvalidInput("the line has several entries; give one on each line")
        if not found:
            continue
        usual = layout.column
        if found[0] != usual < len(cells) and looks_damaged(cells[usual]):
            return cells[usual], ""
        if split == layout.split and len(cells) >= layout.width:
            return cells[found[0]], _label(cells, found[0], layout)
        others = cells[: found[0]] + cells[found[0] + 1 :]
        has_labels = layout.label is not None or layout.width == 1
        return cells[found[0]], _joined(others, split) if has_labels else ""
    return None


def _label(cells: list[str], position: int, layout: Layout) -> str:
    """The label, which takes up any surplus cells: its text may contain the separator."""
    label, shift = layout.label, position - layout.column
    if label is None:
        return ""
    if label < layout.column:
        return _joined(cells[label : label + shift + 1], layout.split)
    is_open = layout.split.separator == " " or (layout.header and label == layout.width - 1)
    surplus = max(len(cells) - layout.width - shift, 0) if is_open else 0
    return _joined(cells[label + shift : label + shift + surplus + 1], layout.split)


def _joined(cells: list[str], split: Splitter) -> str:
    if split.separator == " ":
        return " ".join(cells).strip(" :=")
    if len(cells) == 1:
        return cells[0]
    return (", " if split.separator == "," else " ").join(filter(None, cells))


def _check_first(value: str, layout: Layout) -> None:
    """Add advice if the first record is bad, since it may have been meant as a title."""
    if SPREADSHEET_ERROR.fullmatch(value):
        return
    if layout.is_value is None or not layout.is_value(value):
        try:
            text.parse(value, layout.format)
        except InvalidInput as error:
            raise type(error)(f"{error}. If this line is a title, start it with #") from None
