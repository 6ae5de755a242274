"""Reading stored normal surfaces and angle structures."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, TypeVar

from kneser.common.arguments import one_of
from kneser.common.errors import InvalidInput, PreconditionError
from kneser.files import vectors
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.formats import rga
from kneser.triangulation.formats.decoding import Source, numbered_lines, source_name
from kneser.triangulation.formats.lists import list_rows
from kneser.triangulation.formats.packets import Element, Packet, StoredList
from kneser.triangulation.formats.reading import OnError, checked_source, opened, reporter
from kneser.triangulation.formats.row import located

if TYPE_CHECKING:
    from kneser.angles.structure import AngleStructure

Value = TypeVar("Value")

#: An entry's label and line, and its value or its error.
Entry = tuple[str, int, Value | InvalidInput]


def read_surfaces(
    path: Source, format: str | None = None, on_error: OnError = None
) -> Iterator[tuple[str, NormalSurface]]:
    """Yield ``(label, surface)`` for every surface of every list in a Regina file.

    The label is the surface's own name, or else that of its list. Each surface is checked against
    the matching equations. Errors are handled as in `read`.
    """
    if format is not None:
        one_of(format, ("rga",), "format")
    return _reported(_surfaces(checked_source(path), format), source_name(path), reporter(on_error))


def read_angle_structures(
    path: Source, format: str | None = None, on_error: OnError = None
) -> Iterator[tuple[str, AngleStructure]]:
    """Yield ``(label, structure)`` from a Regina file, or from a list of taut signatures such as
    ``cPcbbbiht_12``. Errors are handled as in `read`.
    """
    if format is not None:
        one_of(format, ("rga", "signature"), "format")
    entries = _angle_structures(checked_source(path), format)
    return _reported(entries, source_name(path), reporter(on_error))


def packet_members(
    packet: Packet, decode: Callable[[StoredList, Element], Value]
) -> Iterator[Entry[Value]]:
    """The members of a list packet, by `vectors.stored_surface` or `stored_angle_structure`."""
    if isinstance(packet.content, InvalidInput):
        yield packet.label, packet.line, packet.content
    elif isinstance(packet.content, StoredList):
        for index, member in enumerate(packet.content.members):
            label = member.attributes.get("name") or packet.label
            try:
                value: Value | InvalidInput = decode(packet.content, member)
            except (InvalidInput, PreconditionError) as error:
                value = _about(error, f"member {index} of the list: ")
            yield label, packet.line, value


def stored_angle_structure(stored: StoredList, member: Element) -> AngleStructure:
    """An angle structure of a list. It is checked against the angle equations, not believed."""
    from kneser.angles.structure import AngleStructure

    return AngleStructure(stored.triangulation, vectors.stored_angles(stored, member))


def _surfaces(source: Source, format: str | None) -> Iterator[Entry[NormalSurface]]:
    format, pieces = opened(source, format)
    if format != "rga":
        raise InvalidInput("surfaces are stored only in Regina's files, and this is not one")
    for packet in rga.packets_of_kind(pieces, "surfaces", source_name(source)):
        yield from packet_members(packet, vectors.stored_surface)


def _angle_structures(source: Source, format: str | None) -> Iterator[Entry[AngleStructure]]:
    from kneser.angles.structure import AngleStructure

    format, pieces = opened(source, format)
    if format == "rga":
        for packet in rga.packets_of_kind(pieces, "angles", source_name(source)):
            yield from packet_members(packet, stored_angle_structure)
        return
    if format not in (None, "signature"):
        raise InvalidInput("angle structures are stored in Regina's files, or as taut signatures")
    for row in list_rows(numbered_lines(pieces), "", "signature"):
        try:
            row.value()
            value: AngleStructure | InvalidInput = AngleStructure.from_isosig(row.text)
        except (InvalidInput, PreconditionError) as error:
            value = _about(error, "")
        yield row.label, row.line, value


def _about(error: InvalidInput | PreconditionError, prefix: str) -> InvalidInput:
    """In a file, a value that breaks a precondition is bad input."""
    return (type(error) if isinstance(error, InvalidInput) else InvalidInput)(f"{prefix}{error}")


def _reported(
    entries: Iterator[Entry[Value]], file: str, report: Callable[[InvalidInput], object]
) -> Iterator[tuple[str, Value]]:
    while True:
        try:
            entry = next(entries, None)
        except InvalidInput as error:  # a fault of the whole file
            raise located(error, file) from None
        if entry is None:
            return
        label, line, value = entry
        if isinstance(value, InvalidInput):
            report(located(value, file, line))
        else:
            yield label, value
