"""Reading files of triangulations and links. The content decides the format, then the suffix."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from kneser.common.arguments import integer, one_of
from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import gluing_table, plink, rga, snappea, text
from kneser.triangulation.formats.columns import Column
from kneser.triangulation.formats.decoding import (
    Source,
    numbered_lines,
    source_name,
    text_pieces,
    whole_text,
)
from kneser.triangulation.formats.lists import list_rows
from kneser.triangulation.formats.names import (
    DOCUMENT_FORMATS,
    FORMATS,
    SUFFIXES,
    input_suffix,
)
from kneser.triangulation.formats.packets import Packet
from kneser.triangulation.formats.row import Row, located
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

Value = TypeVar("Value")
OnError = Callable[[InvalidInput], object] | None

#: The format is judged from this many characters, if the file has them.
_HEAD = 2000


def read(
    path: Source,
    format: str | None = None,
    on_error: OnError = None,
    *,
    column: str | int | None = None,
) -> Iterator[tuple[str, Triangulation]]:
    """Yield ``(label, triangulation)`` for each entry of a file, with ``""`` for no label.

    The file is a list or table, Regina's ``.rga``, SnapPea's ``.tri``, PLink's ``.lnk`` or a gluing
    table, compressed or not; ``path`` may also be an open binary file. ``format`` is as for `load`;
    a knot gives its ideal exterior. ``column`` is the heading of the column of a table that holds
    the entries, or its number from 1. A bad entry raises `InvalidInput` with its line, unless
    ``on_error`` is given: that is then called with the error, and reading goes on.
    """
    return labelled(bare_rows(path, format, column=column), as_triangulation, on_error)


def read_links(
    path: Source,
    format: str | None = None,
    on_error: OnError = None,
    *,
    column: str | int | None = None,
) -> Iterator[tuple[str, Link]]:
    """Yield ``(label, link)`` for each diagram in a list or a Regina file; otherwise as `read`.

    A code that does not say what it is needs ``format``, or a header that names it.
    """
    return labelled(bare_rows(path, format, links=True, column=column), _as_link, on_error)


def rows(
    source: Source, format: str | None = None, *, links: bool = False, column: Column = None
) -> Iterator[Row]:
    """Stream the entries of a file, good and bad. Only a fault of the whole file raises.

    An entry that is not a line of the file gets its signature, or its PD code, for text.
    """
    return (
        row._replace(text=own_text(row.content))
        if row.content is not None and not isinstance(row.content, InvalidInput)
        else row
        for row in bare_rows(source, format, links=links, column=column)
    )


def bare_rows(
    source: Source, format: str | None = None, *, links: bool = False, column: Column = None
) -> Iterator[Row]:
    """As `rows`, without computing signatures.

    With ``links``, a file that has both gives its diagrams and not its triangulations.
    """
    if format is not None:
        one_of(format, FORMATS, "format")
    if column is not None and not isinstance(column, str):
        column = integer(column, "column, unless it is a heading,", least=1)
    return _rows(checked_source(source), format, links, column)


def arguments(argument: str, format: str | None = None, column: Column = None) -> Iterator[Row]:
    """The entries of one input of the command: ``-``, a file, or something typed."""
    if argument == "-":
        return rows(sys.stdin.buffer, format, column=column)
    if text.names_file(argument) or (os.path.lexists(argument) and not _parses(argument, format)):
        return rows(argument, format, column=column)
    return iter([Row(argument, "", format)])


def only_value(path: Source, format: str | None, column: Column = None) -> Triangulation | Link:
    """The entry of a file that holds exactly one."""
    found = list(islice(bare_rows(path, format, column=column), 2))
    if not found and format is None and column is None and os.path.isfile(source_name(path)):
        found = list(islice(bare_rows(path, links=True), 2))
    if len(found) == 1:
        return found[0].value()
    for row in found:
        row.value()
    holds = "several entries; use kneser.read to go through them" if found else "no triangulation"
    raise InvalidInput(f"{source_name(path)} holds {holds}")


def labelled(
    entries: Iterable[Row], convert: Callable[[Row], Value], on_error: OnError
) -> Iterator[tuple[str, Value]]:
    """Decode rows, and raise or report the errors."""
    report = reporter(on_error)

    def pairs() -> Iterator[tuple[str, Value]]:
        for row in entries:
            try:
                value = convert(row)
            except InvalidInput as error:
                report(error)
            else:
                yield row.label, value

    return pairs()


def reporter(on_error: OnError) -> Callable[[InvalidInput], object]:
    """What to do with the error of a bad entry."""

    def refuse(error: InvalidInput) -> None:
        raise error from None

    if on_error is not None and not callable(on_error):
        raise InvalidInput(f"on_error must be a function that takes an error, not {on_error!r}")
    return refuse if on_error is None else on_error


def checked_source(source: Source) -> Source:
    """Return the argument if it is a path or an open binary file."""
    if isinstance(source, str | os.PathLike):
        return source
    source = getattr(source, "buffer", source)
    if not hasattr(source, "readinto"):
        raise InvalidInput(f"expected a path or an open binary file, not {type(source).__name__}")
    return source


def opened(source: Source, format: str | None) -> tuple[str | None, Iterator[str]]:
    """The format of a file, which is None for a list of unknown kind, and its text."""
    pieces = text_pieces(source)
    head = ""
    for piece in pieces:
        head += piece
        if len(head) >= _HEAD:
            break
    return format or _guess_format(head, source_name(source)), chain([head], pieces)


def _guess_format(head: str, name: str) -> str | None:
    if re.match(r"\s*<[?!a-z]", head):
        return "rga"
    if snappea.MARKER.match(head) and re.search(r"\bCS_(?:un)?known", head):
        return "tri"
    if plink.MARKER.match(head):
        return "plink"
    if gluing_table.SIGN.search(head[: 2 * _HEAD]) or head.startswith("Size of the skeleton"):
        return "gluings"
    return SUFFIXES.get(input_suffix(name))


def _rows(source: Source, format: str | None, links: bool, column: Column) -> Iterator[Row]:
    file = source_name(source)
    try:
        format, pieces = opened(source, format)
        if format not in DOCUMENT_FORMATS:
            yield from list_rows(numbered_lines(pieces), file, format, links, column)
        elif column is not None:
            raise InvalidInput("a column was asked for, but this file is not a table")
        elif format == "rga":
            for packet in rga.packets_of_kind(pieces, "link" if links else "triangulation", file):
                yield _packet_row(packet, file)
        elif format == "tri":
            yield from _snappea_rows(whole_text(pieces), file)
        else:
            yield Row("", "", None, file, content=text.parse(whole_text(pieces), format))
    except InvalidInput as error:
        raise located(error, file) from None


def _packet_row(packet: Packet, file: str) -> Row:
    content = packet.content
    assert isinstance(content, Triangulation | Link | InvalidInput)
    folders = packet.folders[1:]  # the outermost packet stands for the file itself
    return Row("", packet.label, None, file, packet.line, folders, content)


def _snappea_rows(document: str, file: str) -> Iterator[Row]:
    """One row, or several if files were joined."""
    line = 1
    for part in re.split(r"(?m)^(?=% Triangulation)", document):
        if part.strip() or not document.strip():
            content: Triangulation | InvalidInput
            try:
                entry = snappea.read(part)
                name, content, slopes = entry.filled_name(), entry.filled(), tuple(entry.slopes)
            except InvalidInput as error:
                name, content, slopes = "", error, ()
            yield Row("", name, None, file, line if line > 1 else 0, (), content, slopes)
        line += part.count("\n")


def own_text(content: Triangulation | Link) -> str:
    """A value as one line: a signature, or a PD code."""
    if isinstance(content, Link):
        return str([list(crossing) for crossing in content.pd_code()]).replace(" ", "")
    return content.isosig()


def as_triangulation(row: Row) -> Triangulation:
    """A row's triangulation, or the exterior of its link."""
    value = row.value()
    return value if isinstance(value, Triangulation) else value.exterior()


def _as_link(row: Row) -> Link:
    value = row.value()
    if not isinstance(value, Link):
        error = InvalidInput("this entry is a triangulation, not a diagram; use kneser.read")
        raise located(error, row.file, row.line)
    return value


def _parses(argument: str, format: str | None) -> bool:
    try:
        text.parse(argument, format)
    except InvalidInput:
        return False
    return True
