"""A knot's exterior, triangulated so that a boundary edge is the meridian."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.decomposition.meridians import find_meridian
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.turns import finish
from kneser.recognition.questions.efficient_exteriors import efficient_piece
from kneser.recognition.questions.sphere import decide_sphere
from kneser.surfaces.slopes import peripheral_pairs
from kneser.triangulation.links.exterior import raw_exterior
from kneser.triangulation.links.link import Link
from kneser.triangulation.markings.curves import completed, with_curves, with_pairs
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
    t = with_curves(piece.t)
    slope, _ = find_meridian(MarkedPiece(t), purpose, run, in_sphere=is_diagram)
    piece.t = with_pairs(t, [completed(slope, peripheral_pairs(t)[0])])
    meridian = _layer_to_meridian(piece, run)
    if not recording:
        return Suitable(root, piece, meridian, [])
    filled = Piece(fill_along(piece.t, meridian), recording)
    is_sphere = decide_sphere(filled, run, shortcuts=True)
    assert is_sphere
    return Suitable(root, piece, meridian, filled.reduction())


def _carried(knot: Link, run: Run, recording: bool) -> Suitable | None:
    """The result of moves alone, if they reach a 0-efficient triangulation."""
    root = MarkedPiece(raw_exterior(knot._strands, curves=True), recording)
    for attempt in range(tuning.MERIDIAN_ATTEMPTS):
        piece = root.fork()
        piece.make_compact(run, run.seed + attempt)
        if piece.t.size == 1:  # the solid torus
            return None
        if finish(sphere_or_disc(piece, run)) is None:
            return Suitable(piece, piece, _layer_to_meridian(piece, run), None)
    return None


def _layer_to_meridian(piece: Piece, run: Run) -> int:
    """Layer on the boundary until an edge is the meridian of ``piece.t``, and return that edge.

    Each layer is a step of Euclid's algorithm on the three edges' crossings of the meridian.
    """
    while all((crossings := meridian_crossings(piece.t)).values()):
        run.tick()
        piece.layer(max(crossings, key=crossings.__getitem__))
    return min(crossings, key=crossings.__getitem__)
