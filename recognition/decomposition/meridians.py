"""The meridian and the longitude of a knot in the 3-sphere, from its exterior alone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count
from typing import TYPE_CHECKING

from kneser.common import tuning
from kneser.common.errors import PreconditionError
from kneser.common.run import Run
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.questions.sphere import decide_sphere
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.markings.curves import (
    Pair,
    combination,
    completed,
    face_heights,
    with_pairs,
)
from kneser.triangulation.markings.seams import Slope
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record


def find_meridian(
    exterior: MarkedPiece, purpose: str, run: Run, *, in_sphere: bool = False
) -> tuple[Slope, list[Record]]:
    """The slope that fills a piece with H₁ = Z to the 3-sphere, and the records that show it.

    Only the unknot has more than one (Gordon and Luecke). If the knot is known to lie
    ``in_sphere``, the search goes on until it succeeds.
    """
    compact = exterior.fork()
    compact.make_compact(run)
    for doublings in count() if in_sphere else [0]:
        slopes = _candidates(compact, tuning.MERIDIANS << doublings)
        for slope, filled in _fillings(compact, slopes, run):
            bare = filled.unmarked()
            if decide_sphere(bare, run, shortcuts=True):
                return slope, [*filled.reduction(), *bare.reduction()]
    raise PreconditionError(
        f"{purpose} needs a knot in the 3-sphere, but none of the {tuning.MERIDIANS} shortest "
        "candidates for the meridian fills this manifold to it; give a diagram if there is one"
    )


def _fillings(
    compact: MarkedPiece, slopes: Iterable[Slope], run: Run
) -> Iterator[tuple[Slope, MarkedPiece]]:
    """The simplified fillings along these slopes, the smallest first, and a tiny one at once.

    The 3-sphere nearly always becomes tiny, whereas it can take long to rule out a large filling.
    """
    large = []
    for slope in slopes:
        filled = compact.fork()
        filled.fill(filled.labels[0], slope, run)
        filled.simplify(run)
        if filled.t.size <= 2:
            yield slope, filled
        else:
            large.append((slope, filled))
    yield from sorted(large, key=lambda filling: filling[1].t.size)


def _candidates(compact: MarkedPiece, most: int) -> Iterator[Slope]:
    """Slopes that meet the longitude once: the piece's own meridian, and the ``most`` shortest.

    The boundary has two triangles. A slope's length is how often it crosses their edges.
    """
    [(a, b)] = compact.peripheral_values(dual_basis(compact.t)[0]).values()
    tet, p = compact.t._embeddings(2, compact.t.boundary_components[0].triangles[0])[0]
    heights = [face_heights(curve, tet, p[3]) for curve in _curves(compact.t)]

    def weights(slope: Slope) -> list[int]:
        level = [slope[0] * heights[0][v] + slope[1] * heights[1][v] for v in p[:3]]
        return [level[i] - level[i - 1] for i in range(3)]

    x = pow(a, -1, abs(b)) if b else a
    y = (1 - a * x) // b if b else 0
    start, step = weights((x, y)), weights((-b, a))
    nearest = -sum(u * v for u, v in zip(start, step, strict=True)) // sum(v * v for v in step)
    twists = range(nearest - most, nearest + most)
    slopes = sorted(
        ((x - k * b, y + k * a) for k in twists), key=lambda s: sum(map(abs, weights(s)))
    )
    if abs(a) == 1:
        yield 1, 0
    yield from (slope for slope in slopes[:most] if slope[1])


def with_meridian(t: Triangulation, meridian: Slope) -> Triangulation:
    """A knot's exterior, oriented, with this slope as meridian, and the longitude that bounds."""
    piece = MarkedPiece(with_pairs(t, [completed(meridian, _curves(t))]))
    [(a, b)] = piece.peripheral_values(dual_basis(piece.t)[0]).values()
    m, n = _curves(piece.t)
    return with_pairs(piece.t, [(m, combination([(1, n), (-a * b, m)]))])


def _curves(t: Triangulation) -> Pair:
    assert t._curves is not None
    return t._curves[0]
