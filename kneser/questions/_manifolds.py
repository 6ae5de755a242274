"""Triangulations and diagrams as a certificate writes them. It is imported only when needed."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from kneser.common.errors import InvalidInput
from kneser.triangulation.core._gluings import from_tables
from kneser.triangulation.core.perm import CODE, PERMS
from kneser.triangulation.formats.loading import load, load_subject
from kneser.triangulation.formats.text import announced_format, names_file
from kneser.triangulation.links.link import Link, SimplifiedLink, simplified
from kneser.triangulation.triangulation import Triangulation


def label_of(given: object) -> str:
    """What the user calls a subject: its label, or its name with any filling. It may be empty."""
    match given:
        case (str() as label, Triangulation() | Link()):
            return label
        case str() | os.PathLike() if _is_file(given):
            from kneser.triangulation.formats.reading import bare_rows

            return next((row.label for row in bare_rows(given)), "")
        case str() if not (names_file(given) or announced_format(given) == "pd"):
            with suppress(InvalidInput):
                Triangulation.from_isosig(given)
                return ""  # a plain signature says no more than the checker will
            return given.strip()
    return repr(given) if hasattr(given, "cusp_info") else ""  # SnapPy's has the name and filling


def _is_file(given: str | os.PathLike[str]) -> bool:
    """Whether the subject was read from a file that, unlike a pipe, can be read again."""
    return (not isinstance(given, str) or names_file(given)) and os.path.isfile(given)


def table_of(t: Triangulation) -> list[list[Any]]:
    """A triangulation as a certificate writes it."""
    pairs = zip(t._adj, t._perm, strict=True)
    faces = [None if other < 0 else (other, PERMS[code]) for other, code in pairs]
    return [faces[start : start + 4] for start in range(0, len(faces), 4)]


def triangulation_of(table: Sequence[Sequence[Any]]) -> Triangulation:
    """The inverse of `table_of`, for a table that has been checked."""
    faces = [face or (-1, PERMS[0]) for row in table for face in row]
    neighbours, perms = [other for other, _ in faces], [CODE[tuple(p)] for _, p in faces]
    return from_tables(Triangulation, neighbours, perms)


def load_manifold_or_knot(given: object) -> Triangulation | Link:
    subject = load_subject(given)
    return subject if isinstance(subject, Link) and subject.component_count == 1 else load(subject)


def simplify(subject: Any) -> tuple[Any, list[Any]]:
    """Simplify a diagram, or each diagram of a pair. Also returns the records of the moves."""
    if isinstance(subject, Link):
        link = simplified(subject)
        return link, [("reidemeister", link.moves)] if link.moves else []
    if type(subject) is tuple:  # an empty record keeps the second's moves from the first
        pair = tuple(simplified(x) if isinstance(x, Link) else x for x in subject)
        return pair, [("reidemeister", x.moves) for x in pair if isinstance(x, SimplifiedLink)]
    return subject, []


def encode(subject: Triangulation | Link) -> dict[str, Any]:
    if isinstance(subject, Link):
        return {"knot": subject.pd_code()}
    return {"triangulation": table_of(subject)}


def encode_link(subject: Triangulation | Link) -> dict[str, Any]:
    return {"link": subject.pd_code()} if isinstance(subject, Link) else encode(subject)


def decode(member: str, value: Any) -> Triangulation | Link:
    return Link.from_pd(value) if member == "knot" else triangulation_of(value)
