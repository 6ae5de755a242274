"""A 0-efficient triangulation of a manifold that is bounded by one torus."""

from __future__ import annotations

from kneser.common.errors import PreconditionError
from kneser.common.run import Run
from kneser.recognition.engine.compression import (
    boundary_complexity,
    incompressible_pieces,
)
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.three_sphere import fills_to_sphere
from kneser.recognition.engine.turns import finish
from kneser.recognition.questions.handlebodies import decide_solid_torus
from kneser.triangulation.algebra.homology import homology


def efficient_piece(root: Piece, run: Run, purpose: str) -> Piece | None:
    """Crush a manifold bounded by a torus to a compact 0-efficient piece; None for a solid torus.

    It has one vertex, and so two boundary triangles.

    Raises:
        PreconditionError: if the manifold is reducible, or its boundary is not one torus.
    """
    t = root.t
    if [b.euler_characteristic for b in t.boundary_components] != [0]:
        raise PreconditionError(
            f"{purpose} needs a knot exterior, but the boundary of this manifold is not one torus"
        )
    pieces = finish(incompressible_pieces(root, run))
    if pieces is None:
        if decide_solid_torus(Piece(t), run, shortcuts=True):
            return None
    else:
        (exterior,) = (piece for piece in pieces if boundary_complexity(piece.t))
        others = (piece for piece in pieces if not boundary_complexity(piece.t))
        if homology(exterior.t, run=run) == homology(t, run=run) and all(
            finish(fills_to_sphere(piece, run, shortcuts=True)) for piece in others
        ):
            return exterior
    raise PreconditionError(f"{purpose} needs a knot exterior, but this manifold is reducible")
