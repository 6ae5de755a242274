"""A knot's exterior, triangulated so that a boundary edge is the meridian."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import islice
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from kneser.common import tuning
from kneser.common.errors import PreconditionError
from kneser.common.run import Run
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.turns import finish
from kneser.recognition.questions.essential import efficient_piece
from kneser.recognition.questions.sphere import decide_sphere
from kneser.triangulation.links.exterior import raw_exterior
from kneser.triangulation.links.link import Link
from kneser.triangulation.operations.tori import fill_along, meridian_crossings
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record


class Suitable(NamedTuple):
    """A 0-efficient ``piece`` with one vertex, whose boundary edge ``meridian`` is the meridian.

    It is a leaf of the reduction of ``root``. Unless a diagram gave the meridian, ``filling`` is
    the reduction that shows that filling along it gives the 3-sphere.
    """

    root: Piece
    piece: Piece
    meridian: int
    filling: list[Record] | None


def suitable_exterior(
    knot: Link | Triangulation, run: Run, purpose: str, *, recording: bool = False
) -> Suitable | None:
    """The exterior of a knot, or None for the unknot.

    A diagram's meridian is carried through the moves. Crushing would lose it, so that is the last
    resort. Then, as for a bare exterior, it is found as the only slope that fills to the 3-sphere
    (Gordon and Luecke). Layering makes it an edge, and keeps 0-efficiency.

    Raises:
        PreconditionError: if the triangulation is not the exterior of a knot in the 3-sphere.
    """
    is_diagram = isinstance(knot, Link)
    if isinstance(knot, Link):
        if carried := _carried(knot, run, recording):
            return carried
        knot = raw_exterior(knot._strands)
    root = Piece(knot, recording)
    piece = efficient_piece(root, run, purpose)
    if piece is None:
        return None
    limit = None if is_diagram else tuning.MERIDIANS
    for layered, edge in islice(_slopes_meeting_longitude_once(piece.fork(), run), limit):
        filled = Piece(fill_along(layered.t, edge), recording)
        if decide_sphere(filled, run, shortcuts=True):
            piece.adopt(layered)
            return Suitable(root, piece, edge, filled.reduction())
    raise PreconditionError(
        f"{purpose} needs a knot in the 3-sphere, but none of the {limit} shortest candidates for "
        "the meridian fills this manifold to it; give a diagram if there is one"
    )


def _carried(knot: Link, run: Run, recording: bool) -> Suitable | None:
    """The result of moves alone, if they reach a 0-efficient triangulation."""
    root = MarkedPiece(raw_exterior(knot._strands, curves=True), recording)
    for attempt in range(tuning.MERIDIAN_ATTEMPTS):
        piece = root.fork()
        piece.make_compact(run, run.seed + attempt)
        if piece.t.size == 1:  # the solid torus
            return None
        if finish(sphere_or_disc(piece, run)) is None:
            while all((crossings := meridian_crossings(piece.t)).values()):
                run.tick()
                piece.layer(max(crossings, key=crossings.__getitem__))
            return Suitable(piece, piece, min(crossings, key=crossings.__getitem__), None)
    return None


def _slopes_meeting_longitude_once(piece: Piece, run: Run) -> Iterator[tuple[Piece, int]]:
    """Each such slope, as an edge after as few layerings as it needs, in order of that number.

    Layering is a step of Euclid's algorithm on the three edges' intersections with the longitude.
    These slopes lie on the way down to the longitude, and round it.
    """
    edges = piece.t.boundary_components[0].edges
    yield from ((piece, edge) for edge in edges if _meets_longitude(piece.t, edge) == 1)
    queue = deque([(piece, -1)])
    while queue:
        run.tick()
        piece, latest = queue.popleft()
        for edge in piece.t.boundary_components[0].edges:
            if edge != latest:
                layered = piece.fork()
                new = layered.layer(edge)
                crossings = _meets_longitude(layered.t, new)
                if crossings == 1:
                    yield layered, new
                if crossings == 1 or crossings < _meets_longitude(piece.t, edge):
                    queue.append((layered, new))


def _meets_longitude(t: Triangulation, edge: int) -> int:
    """How often a boundary edge crosses the longitude, which is the order of H₁ after filling."""
    group = fill_along(t, edge).homology()
    return 0 if group.rank else prod(group.torsion)
