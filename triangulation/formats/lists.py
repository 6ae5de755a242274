"""Lists with one triangulation or link on each line, however they were saved."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import text
from kneser.triangulation.formats.cells import Line, Splitter, from_spreadsheet_text, records
from kneser.triangulation.formats.layout import (
    TABLE_SPLITTERS,
    Layout,
    ends_with_entry,
    find_layout,
)
from kneser.triangulation.formats.names import KNOT_FORMATS
from kneser.triangulation.formats.row import Row

#: The layout is judged from this many records, or from fewer if they have this many characters.
SAMPLE_RECORDS = 30
_SAMPLE_LENGTH = 1 << 16

_ONE_WORD = re.compile(r"[-+\w.]+")
_COMMENT = re.compile(r"\s#(?![0-9])")


def list_rows(
    lines: Iterator[Line], file: str, format: str | None, prefer_links: bool = False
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
    layout = find_layout(bare, format, prefer_links)
    format, header = layout.format, layout.header
    leads = layout.column == 0
    is_first = header is None
    for number, line in chain(sample[layout.skip :], remaining):
        if line == header:  # the next of several files that were joined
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
    if "#" in line and _COMMENT.search(" " + " ".join(cells[column:])):
        line = _uncommented(line, layout.format)
        cells = split(line)
    if layout.format in KNOT_FORMATS:
        if layout.is_value is not None and (len(cells) == 1 or cells[0].lstrip("+-").isdigit()):
            return _knot_entry(line, cells, layout)
    elif not _fits(cells, layout) and (entry := _search(line, layout)) is not None:
        return entry
    if column >= len(cells) or not cells[column]:
        raise InvalidInput(f"column {column + 1}, which holds the entries, is empty")
    return cells[column].strip(), _label(cells, column, layout)


def _knot_entry(line: str, cells: list[str], layout: Layout) -> tuple[str, str]:
    """Read a record whose first cell could be part of the code."""
    (whole,) = Splitter("")(line)
    if len(cells) == 1:
        return whole, ""
    if layout.header is None and layout.is_value is not None and layout.is_value(whole):
        raise InvalidInput(f"{cells[0]} could be a label or part of the code; add a header")
    return "".join(cells[layout.column : layout.column + 1]), _label(cells, layout.column, layout)


def _fits(cells: list[str], layout: Layout) -> bool:
    """Whether a record has the usual shape, so that its value is surely in the usual place."""
    if layout.split.separator == " " and layout.column > 0:
        return False
    return (
        layout.column < len(cells) <= layout.width
        and _ONE_WORD.fullmatch(cells[layout.column]) is not None
    )


def _search(line: str, layout: Layout) -> tuple[str, str] | None:
    """Find the value in a record of another shape than the rest."""
    if layout.is_value is None:
        return None
    for split in layout.split, *TABLE_SPLITTERS:
        cells = split(line)
        found = [i for i, cell in enumerate(cells) if layout.is_value(cell)]
        if len(found) > 1:
            raise InvalidInput("the line has several entries; give one on each line")
        if found and split == layout.split and len(cells) >= layout.width:
            return cells[found[0]], _label(cells, found[0], layout)
        if found:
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
        return from_spreadsheet_text(cells[0])
    return (", " if split.separator == "," else " ").join(filter(None, cells))


def _check_first(value: str, layout: Layout) -> None:
    """Add advice if the first record is bad, since it may have been meant as a title."""
    if layout.is_value is None or not layout.is_value(value):
        try:
            text.parse(value, layout.format)
        except InvalidInput as error:
            raise type(error)(f"{error}. If this line is a title, start it with #") from None
