"""Between Kneser's values and the JSON of ``docs/certificate-format.md``."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from kneser.angles.structure import AngleStructure
from kneser.check.core.reading import FORMAT, MAX_ITEM, VERSION
from kneser.common.errors import LimitExceeded
from kneser.lpcore.cone import Cone
from kneser.lpcore.solvers._solver import primitive
from kneser.lpcore.tree.proof import Tree
from kneser.surfaces.surface_list import SurfaceList
from kneser.triangulation.core._gluings import from_tables
from kneser.triangulation.core.perm import CODE, PERMS
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

Subject = Triangulation | Link | Cone

_ENCODER = json.JSONEncoder(separators=(",", ":"), check_circular=False)


def document(
    question: str, options: Mapping[str, Any], subject: Subject, answer: Any, steps: Iterable[Any]
) -> Iterator[bytes]:
    """The text of a certificate, in parts. Each record and each listed answer has a line."""
    head = {"format": FORMAT, "version": VERSION, "question": question, "options": dict(options)}
    yield _item(head)[:-1] + b',\n"subject":' + _item(_subject(subject)) + b',\n"answer":'
    if answer is None or isinstance(answer, bool):
        yield _item(answer)
    elif isinstance(answer, AngleStructure):
        yield from _array(map(_item, answer._vector))
    else:
        yield from _array(map(_item, _listed(answer)))
    yield b',\n"steps":'
    yield from _array(records(steps))
    yield b"}\n"


def records(steps: Iterable[Any]) -> Iterator[bytes]:
    """The text of each record. A step is a record, its text, or a tree that makes several."""
    for step in steps:
        if isinstance(step, Tree):
            yield from (_fitting(b'["tree",%b]' % chunk) for chunk in step.chunks())
        else:
            yield step if isinstance(step, bytes) else _item(step)


def read_subject(kind: str, value: Any) -> Subject:
    """The subject of a certificate that has been checked."""
    if kind == "cone":
        return Cone(**value)
    return Link.from_pd(value) if kind == "knot" else _triangulation(value)


def read_answer(question: str, options: Mapping[str, Any], subject: Any, value: Any) -> Any:
    """The answer of a certificate that has been checked, as the matching function gives it."""
    if question == "summands":
        return tuple(map(_triangulation, value))
    if question == "rays":
        return sorted(map(tuple, value))
    if question == "vertex-surfaces":
        return SurfaceList(subject, options["coords"], sorted(map(tuple, value)))
    if question == "taut-structures":
        return [AngleStructure._trusted(subject, vector) for vector in sorted(map(bytes, value))]
    if question == "strict-angle-structure" and value is not None:
        return AngleStructure._trusted(subject, primitive(list(value)))
    return value


def _subject(subject: Subject) -> dict[str, Any]:
    if isinstance(subject, Cone):
        names = "columns", "equations", "exclusive", "inequalities"
        return {"cone": {name: getattr(subject, name) for name in names}}
    if isinstance(subject, Link):
        return {"knot": subject.pd_code()}
    return {"triangulation": _table(subject)}


def _listed(answer: Iterable[Any]) -> Iterable[Any]:
    if isinstance(answer, SurfaceList):
        return answer.vectors()
    return map(_member, answer)


def _member(item: Any) -> Any:
    if isinstance(item, AngleStructure):
        return tuple(item._vector)
    return _table(item) if isinstance(item, Triangulation) else item


def _table(t: Triangulation) -> list[list[Any]]:
    pairs = zip(t._adj, t._perm, strict=True)
    faces = [None if other < 0 else (other, PERMS[code]) for other, code in pairs]
    return [faces[start : start + 4] for start in range(0, len(faces), 4)]


def _triangulation(table: list[list[Any]]) -> Triangulation:
    faces = [face or (-1, PERMS[0]) for row in table for face in row]
    return from_tables(
        Triangulation, [other for other, _ in faces], [CODE[tuple(p)] for _, p in faces]
    )


def _array(items: Iterable[bytes]) -> Iterator[bytes]:
    yield b"["
    for count, item in enumerate(items):
        yield b",\n" if count else b"\n"
        yield item
    yield b"\n]"


def _item(value: Any) -> bytes:
    try:
        return _fitting(_ENCODER.encode(value).encode())
    except ValueError as error:
        raise LimitExceeded(
            "an integer is too long for Python to write; raise PYTHONINTMAXSTRDIGITS"
        ) from error


def _fitting(text: bytes) -> bytes:
    if len(text) >= MAX_ITEM:
        raise LimitExceeded(f"a certificate cannot hold an item of over {MAX_ITEM:,} characters")
    return text
