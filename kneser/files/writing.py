"""`write`, which saves values in the format that a file's suffix names."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import BinaryIO

from kneser.common.arguments import file_name
from kneser.common.errors import InvalidInput
from kneser.common.output import open_output
from kneser.files.items import Item, as_items
from kneser.files.rga_writing import rga_lines
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.exports import snappea
from kneser.triangulation.formats.cells import as_spreadsheet_text, quoted
from kneser.triangulation.formats.lists import SAMPLE_RECORDS
from kneser.triangulation.formats.loading import load
from kneser.triangulation.formats.names import suffix_of
from kneser.triangulation.formats.reading import own_text
from kneser.triangulation.formats.text import announced_format
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation


def write(path: str | os.PathLike[str], items: object) -> None:
    """Save values, or ``(label, value)`` pairs, in the format that the suffix names.

    ``.rga`` opens in Regina, and holds triangulations, links, normal surfaces and angle structures
    with their numbering. ``.tri`` opens in SnapPy, and holds one triangulation with its peripheral
    curves. ``.txt``, ``.sig``, ``.csv`` and ``.tsv`` hold a signature, taut signature or PD code on
    each line. A further ``.gz`` compresses the file.

    Items are streamed, and the file is replaced only once all are written.
    """
    suffix = suffix_of(file_name(path, "the first argument"))
    _writer(suffix)
    with open_output(path) as file:
        write_stream(file, items, suffix)


def write_stream(file: BinaryIO, items: object, suffix: str) -> None:
    """As `write`, to an open binary file."""
    for line in _writer(suffix)(as_items(items)):
        file.write(f"{line}\n".encode(errors="replace"))


def _writer(suffix: str) -> Callable[[Iterator[Item]], Iterable[str]]:
    if suffix not in WRITERS:
        problem = f"cannot write the suffix {suffix!r}" if suffix else "the file needs a suffix"
        raise InvalidInput(f"{problem}; the suffixes are {', '.join(WRITERS)}")
    return WRITERS[suffix]


def _snappea_lines(items: Iterator[Item]) -> list[str]:
    found = list(islice(items, 2))
    if len(found) != 1 or not isinstance(found[0].value, Triangulation | Link):
        raise InvalidInput("a .tri file holds exactly one triangulation; .rga holds anything")
    return snappea.write(load(found[0].value), found[0].label).splitlines()


def _plain_lines(items: Iterator[Item]) -> Iterator[str]:
    """One entry on each line, and after a tab its label, if it has one."""
    first = list(islice(items, SAMPLE_RECORDS))
    if any(_reads_as_entry(item.label) for item in first):
        yield f"{_heading(first[0])}\tlabel"
    for item in chain(first, items):
        yield f"{_text(item)}\t{_cell(item.label)}" if item.label else _text(item)


def _pd_lines(items: Iterator[Item]) -> Iterator[str]:
    def diagram(item: Item) -> Item:
        if not isinstance(item.value, Link):
            raise InvalidInput("a .pd file holds only diagrams; a .txt file also holds signatures")
        return item

    return _plain_lines(map(diagram, items))


def _table_lines(separator: str, items: Iterator[Item]) -> Iterator[str]:
    first = list(islice(items, 1))
    yield f"label{separator}{_heading(first[0]) if first else 'isosig'}"
    for item in chain(first, items):
        yield _cell(item.label, separator) + separator + _cell(_text(item), separator)


def _reads_as_entry(label: str) -> bool:
    """Whether a reader would need a header to tell this label from the entry beside it."""
    try:
        Triangulation.from_isosig(label.partition("_")[0])
    except InvalidInput:
        return label.startswith(("[", "PD")) or announced_format(label) is not None
    return len(label) > 1


def _heading(item: Item) -> str:
    return "pd" if isinstance(item.value, Link) else "isosig"


def _cell(text: str, separator: str = "\t") -> str:
    return quoted(as_spreadsheet_text(text), separator)


def _text(item: Item) -> str:
    if isinstance(item.value, NormalSurface):
        raise InvalidInput("normal surfaces can be written only to a .rga file")
    if isinstance(item.value, Triangulation | Link):
        return own_text(item.value)
    signature: str = item.value.isosig()
    return signature


WRITERS: dict[str, Callable[[Iterator[Item]], Iterable[str]]] = {
    ".rga": rga_lines,
    ".tri": _snappea_lines,
    ".csv": partial(_table_lines, ","),
    ".tsv": partial(_table_lines, "\t"),
    **dict.fromkeys([".txt", ".sig", ".sigs", ".isosig", ".dat", ".list"], _plain_lines),
    ".pd": _pd_lines,
}
