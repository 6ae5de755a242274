"""Decompositions and their subjects, as a certificate writes them. It is imported when needed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from kneser.questions._based import read_marked
from kneser.questions._manifolds import table_of
from kneser.questions.subjects import LINK
from kneser.recognition.decomposition.pieces import (
    NO_VOLUME,
    BoundaryTorus,
    GeometricPiece,
    JSJTorus,
)
from kneser.recognition.decomposition.questions import volume
from kneser.recognition.decomposition.value import Decomposition
from kneser.recognition.engine.marked import written_curve
from kneser.triangulation.links.link import Link
from kneser.triangulation.manifolds.seifert import Base, Seifert
from kneser.triangulation.markings.curves import (
    with_curves,
)
from kneser.triangulation.operations.relabelling import oriented
from kneser.triangulation.triangulation import Triangulation


def encode_subject(subject: Triangulation | Link) -> dict[str, Any]:
    """A triangulation with boundary comes with its curves, since the answer speaks of them."""
    if isinstance(subject, Link) or subject.is_closed:
        return LINK.encode(subject)
    return {"marked": _written(subject)}


def decode_subject(member: str, value: Any) -> Any:
    return read_marked(value) if member == "marked" else LINK.decode(member, value)


def encode(decomposition: Decomposition) -> dict[str, Any]:
    return {
        "pieces": [_encode_piece(piece) for piece in decomposition.pieces],
        "tori": [{"sides": t.sides, "matrix": t.matrix} for t in decomposition.tori],
        "boundary": [{"side": t.side, "matrix": t.matrix} for t in decomposition.boundary],
    }


def decode(value: Mapping[str, Any], *_: object) -> Decomposition:
    return Decomposition(
        tuple(map(_decode_piece, value["pieces"])),
        tuple(JSJTorus(_tuples(t["sides"]), _tuples(t["matrix"])) for t in value["tori"]),
        tuple(BoundaryTorus(tuple(t["side"]), _tuples(t["matrix"])) for t in value["boundary"]),
    )


def _tuples(rows: Sequence[Sequence[int]]) -> Any:
    return tuple(map(tuple, rows))


def _encode_piece(piece: GeometricPiece) -> dict[str, Any]:
    space = piece._manifold
    if not isinstance(space, Seifert):
        return {"geometry": piece.geometry, **_written(space)}
    return {
        "geometry": piece.geometry,
        "crosscaps": space.base.crosscaps,
        "orientable": space.base.is_orientable,
        "fibres": space.fibres,
        "b": space.b,
        "tori": space.boundaries,
    }


def _decode_piece(value: Mapping[str, Any]) -> GeometricPiece:
    if value["geometry"] == "H3":
        return GeometricPiece("H3", partial(volume, t := read_marked(value)), t)
    base = Base(value["crosscaps"], "o1" if value["orientable"] else "n2")
    space = Seifert(base, _tuples(value["fibres"]), value["b"], value["tori"])
    return GeometricPiece(value["geometry"], NO_VOLUME, space)


def _written(t: Triangulation) -> dict[str, Any]:
    """The gluings, and the curves in the numbering that orients them."""
    pairs = oriented(with_curves(t), t._orientation)[0]._curves or ()
    return {"triangulation": table_of(t), "curves": [[*map(written_curve, p)] for p in pairs]}
