"""Numbering the merged pieces of all the summands, as a `Decomposition`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from kneser.common.run import Run
from kneser.recognition.decomposition.merging import Merged, geometry_of, merge
from kneser.recognition.decomposition.parts import Parts
from kneser.recognition.decomposition.pieces import (
    NO_VOLUME,
    BoundaryTorus,
    GeometricPiece,
    JSJTorus,
    Side,
)
from kneser.recognition.decomposition.value import Decomposition
from kneser.recognition.decomposition.volumes import cusped_volume
from kneser.triangulation.manifolds.matrices import UNIT
from kneser.triangulation.manifolds.seifert import Seifert

#: A piece with the ends of joints that belong to it: its key, or the labels of its cusps.
_Owner = tuple[GeometricPiece, Sequence[int]]


def assemble(summands: Sequence[Parts], effort: int, run: Run) -> Decomposition:
    """Merge each summand and find its volumes. The simplest summands and pieces come first."""
    return assemble_with_labels(summands, effort, run)[0]


def assemble_with_labels(
    summands: Sequence[Parts], effort: int, run: Run
) -> tuple[Decomposition, list[int]]:
    """`assemble`, and for each JSJ torus the label that its first side had in the search."""
    merged = [merge(parts) for parts in summands]
    owners = [
        sorted(_pieces(parts, graph, effort, run), key=lambda owner: _key(owner[0]))
        for parts, graph in zip(summands, merged, strict=True)
    ]
    pieces: list[GeometricPiece] = []
    tori: dict[int, JSJTorus] = {}
    boundary: dict[int, BoundaryTorus] = {}
    for k in sorted(range(len(summands)), key=lambda k: [_key(piece) for piece, _ in owners[k]]):
        places: dict[int, Side] = {}
        for piece, ends in owners[k]:
            places |= {end: (len(pieces), component) for component, end in enumerate(ends)}
            pieces.append(piece)
        tori |= _tori(merged[k], places, boundary)
    outer = tuple(boundary[label] for label in sorted(boundary))
    return Decomposition(tuple(pieces), tuple(tori.values()), outer), list(tori)


def _pieces(parts: Parts, graph: Merged, effort: int, run: Run) -> Iterator[_Owner]:
    for key, space in graph.spaces.items():
        yield GeometricPiece("Sol" if graph.is_sol else geometry_of(space), NO_VOLUME, space), [key]
    for t, labels, volume in parts.hyperbolic:
        yield GeometricPiece("H3", volume or cusped_volume(t, effort, run), t), labels


def _key(piece: GeometricPiece) -> tuple[object, ...]:
    """Sorts Seifert pieces by their invariants, and after them hyperbolic pieces by volume."""
    space = piece._manifold
    if not isinstance(space, Seifert):
        return round(piece.volume[0], 6), ()
    orders = [alpha for alpha, _ in space.fibres]
    return 0, (space.base, space.boundaries, len(orders), orders, space.fibres, space.b)


def _tori(
    graph: Merged, places: dict[int, Side], boundary: dict[int, BoundaryTorus]
) -> dict[int, JSJTorus]:
    """The JSJ tori of a summand, by their first labels. Its others are added to ``boundary``.

    The boundary components of a Seifert piece are alike, so they are handed out in turn.
    """
    used: Counter[int] = Counter()

    def side(end: int) -> Side:
        piece, component = places[end]
        used[end] += 1
        return piece, component + used[end] - 1

    def rank(end: int) -> tuple[bool, Side]:
        return end not in places, places.get(end, (end, 0))

    tori = {}
    forwards = (
        (j, labels[0]) if rank(j.left) <= rank(j.right) else (j.reversed(), labels[1])
        for j, labels in zip(graph.joints, graph.labels, strict=True)
    )
    for (left, right, matrix), label in sorted(forwards, key=lambda x: [*map(rank, x[0][:2])]):
        if right in places:
            tori[label] = JSJTorus((side(left), side(right)), matrix.rows)
        else:
            boundary[right] = BoundaryTorus(side(left), matrix.rows)
    for end, at in places.items():
        if end >= 0 and end not in used:  # a cusp that no joint uses
            boundary[end] = BoundaryTorus(at, UNIT.rows)
    return tori
