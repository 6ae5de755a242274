"""The tree of entries that a page shows, from files, text and values."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

from kneser.angles.structure import AngleStructure
from kneser.common.errors import InvalidInput, KneserError
from kneser.proofs.certificate import Certificate
from kneser.surfaces.surface import NormalSurface
from kneser.surfaces.surface_list import SurfaceList
from kneser.triangulation.formats import reading, rga
from kneser.triangulation.formats.decoding import text_pieces
from kneser.triangulation.formats.fillings import Slope
from kneser.triangulation.formats.loading import load_subject
from kneser.triangulation.formats.packets import Packet, StoredList
from kneser.triangulation.formats.row import Row
from kneser.triangulation.formats.text import names_file
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import REPR_SIZE, Triangulation
from kneser.views import outline

Kind = Literal[
    "container", "triangulation", "link", "surfaces", "angles", "text", "proof", "other", "error"
]


class Entry(NamedTuple):
    """A node of the tree, which is a list of these in preorder.

    ``value`` is a `Triangulation` or `Link`; a `Packet` or a sequence, for surfaces and angles;
    the bytes of a proof; or else text. ``remark`` says what a reader could not tell from the label.
    """

    kind: Kind
    label: str
    value: Any = None
    depth: int = 0
    remark: str = ""


def of_argument(
    argument: str, format: str | None, column: str | int | None = None
) -> Iterator[Entry]:
    """The entries of one input of the command. What cannot be read becomes an error entry."""
    is_file = argument != "-" and (os.path.lexists(argument) or names_file(argument))
    name = (os.path.basename(argument) or argument) if is_file else argument
    try:
        if outline.is_certificate(argument):
            yield Entry("proof", name, outline.certificate_bytes(argument))
        elif os.path.isdir(argument):
            yield from _of_directory(argument)
        elif os.path.isfile(argument) and reading.opened(argument, format)[0] == "rga":
            yield from _of_packets(rga.read_packets(text_pieces(argument)), name)
        else:
            yield from (_of_row(row, name) for row in reading.arguments(argument, format, column))
    except KneserError as error:
        yield Entry("error", name, str(error).replace(argument, name))


def of_item(item: Any) -> Iterator[Entry]:
    """The entries of a value, a file, or a ``(label, value)`` pair."""
    label, value = item if is_labelled(item) else ("", item)
    if isinstance(value, os.PathLike) or (isinstance(value, str) and _is_path(value)):
        if not os.path.exists(value):
            raise InvalidInput(f"there is no file {os.fspath(value)}")
        found = list(of_argument(os.path.abspath(value), None))
        if len(found) == 1:
            yield found[0]._replace(label=label or found[0].label)
        else:
            yield from _folder(label or os.path.basename(value), found)
    elif isinstance(value, Certificate):
        yield Entry("proof", label or f"Proof: {value.question}", outline.certificate_bytes(value))
    elif kind := list_kind(value):
        members = [value] if isinstance(value, NormalSurface | AngleStructure) else value
        yield Entry(kind, label, members)
    else:
        yield _of_subject(label or (value if isinstance(value, str) else ""), load_subject(value))


def joined(names: Sequence[str], trees: Sequence[list[Entry]]) -> list[Entry]:
    """One tree from those of several inputs. An input with many entries gets a folder."""
    if len(trees) == 1:
        return trees[0]
    return [entry for name, tree in zip(names, trees, strict=True) for entry in _folder(name, tree)]


def _folder(label: str, tree: list[Entry]) -> list[Entry]:
    if len(tree) <= 1:
        return tree
    return [Entry("container", label), *(entry._replace(depth=entry.depth + 1) for entry in tree)]


def is_labelled(item: object) -> bool:
    return isinstance(item, tuple) and len(item) == 2 and isinstance(item[0], str)


def list_kind(value: Any) -> Kind | None:
    """Whether a value is one or more surfaces, or angle structures, of one triangulation."""
    if isinstance(value, SurfaceList | NormalSurface):
        return "surfaces"
    members = value if isinstance(value, list | tuple) and value else [value]
    kinds: dict[Kind, type] = {"surfaces": NormalSurface, "angles": AngleStructure}
    for kind, member_type in kinds.items():
        if all(isinstance(member, member_type) for member in members):
            t = members[0].triangulation
            return kind if all(member.triangulation == t for member in members) else None
    return None


def _is_path(text: str) -> bool:
    return names_file(text) or outline.is_certificate(text)


def _of_subject(label: str, value: Triangulation | Link) -> Entry:
    if isinstance(value, Link):
        return Entry("link", label, value)
    if not label and value.size <= REPR_SIZE:
        label = value.isosig()
    return Entry("triangulation", label, value)


def _of_row(row: Row, name: str) -> Entry:
    label = row.label or row.text or name
    try:  # a page is sent to others, so it names a file without the folders above it
        value = row._replace(file=row.file and name).value()
        return _of_subject(label, value)._replace(remark=_filling(row.slopes))
    except KneserError as error:
        return Entry("error", label, str(error))


def _filling(slopes: Sequence[Slope]) -> str:
    filled = [f"cusp {i} along ({slope[0]},{slope[1]})" for i, slope in enumerate(slopes) if slope]
    if not filled:
        return ""
    return (
        f"This is a Dehn filling of the file's triangulation: {', '.join(filled)}. "
        "Everything below is about the filled manifold."
    )


def _ownership(stored: StoredList, above: Sequence[Packet]) -> str:
    """A remark, if a list is not about the triangulation under which it is shown."""
    parent = next((packet for packet in reversed(above) if packet.unfilled is not None), None)
    if parent is None:
        return ""
    name = f"“{parent.label}”" if parent.label.strip() else "the one above it"
    if stored.triangulation != parent.unfilled:
        return (
            "This list belongs to an earlier triangulation, or to another one, "
            f"and not to {name} as it is now."
        )
    if any(parent.slopes):
        return f"This list belongs to the triangulation before Dehn filling, and not to {name}."
    return ""


def _of_directory(path: str) -> Iterator[Entry]:
    names = sorted(name for name in os.listdir(path) if name.endswith(".cert"))
    if not names:
        raise InvalidInput(f"{path} is a directory that holds no .cert file")
    for name in names:
        yield from of_argument(os.path.join(path, name), None)


def _of_packets(packets: Iterable[Packet], name: str) -> Iterator[Entry]:
    hidden = 0
    above: list[Packet] = []
    for packet in packets:
        above[len(packet.folders) :] = [packet]
        if not packet.folders:  # an outermost container stands for the file itself
            hidden = int(packet.kind == "container")
            if hidden:
                continue
        label, content, depth = packet.label, packet.content, len(packet.folders) - hidden
        if isinstance(content, InvalidInput):
            yield Entry("error", label, f"{name}, line {packet.line}: {content}", depth)
        elif packet.kind in ("surfaces", "angles"):
            assert isinstance(content, StoredList)
            kind: Kind = "surfaces" if packet.kind == "surfaces" else "angles"
            yield Entry(kind, label, packet, depth, _ownership(content, above))
        elif isinstance(content, Triangulation | Link):
            yield _of_subject(label, content)._replace(depth=depth, remark=_filling(packet.slopes))
        elif packet.kind == "text":
            yield Entry("text", label, content, depth)
        else:
            yield Entry(
                "container" if packet.kind == "container" else "other", label, packet.type, depth
            )
