"""What can be written: values, with their labels and folders."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from kneser.common.errors import InvalidInput
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.formats.loading import load_subject
from kneser.triangulation.formats.row import Row
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.angles.structure import AngleStructure


class Item(NamedTuple):
    """One value to write. Only Regina's files keep the folders."""

    value: Triangulation | Link | NormalSurface | AngleStructure
    label: str
    folders: tuple[str, ...]


def as_items(given: object) -> Iterator[Item]:
    """Stream a value or pair, or values, pairs, rows or a mapping. A pair's value may be a list."""
    if isinstance(given, Mapping):
        given = given.items()
    elif _is_lone_pair(given):
        given = [given]
    for entry in _members(given):
        if isinstance(entry, Row):
            yield Item(entry.value(), entry.label, entry.folders)
            continue
        label, values = "", entry
        if isinstance(entry, tuple | list) and len(entry) == 2 and not _is_value(entry[0]):
            label, values = entry
            if not isinstance(label, str):
                raise InvalidInput(f"a label must be a str, not {type(label).__name__}")
        for value in _members(values):
            yield Item(value if _is_value(value) else load_subject(value), label, ())


def _is_lone_pair(x: object) -> bool:
    """Whether a tuple is ``(label, value)``. Two strings are two entries."""
    match x:
        case tuple((str(), value)):
            return not isinstance(value, str | os.PathLike)
    return False


def _members(x: object) -> Iterable[Any]:
    """The members of a collection; anything else stands alone."""
    return x if isinstance(x, Iterable) and not isinstance(x, str | bytes | Row) else [x]


def _is_value(x: object) -> bool:
    if isinstance(x, Triangulation | Link | NormalSurface):
        return True
    if not hasattr(x, "angles"):
        return False
    from kneser.angles.structure import AngleStructure

    return isinstance(x, AngleStructure)
