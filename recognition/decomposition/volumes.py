"""Proven bounds on the volume of a cusped manifold that is known to be hyperbolic."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from kneser.angles.enclosure import Bounds, rounded_outwards
from kneser.angles.hyperbolic import complete_structure
from kneser.angles.strict import strict_angles
from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine.covers import some_actions
from kneser.triangulation.moves.simplify import scramble, simplify
from kneser.triangulation.operations.covers import cover
from kneser.triangulation.triangulation import Triangulation

#: Just above the volume of the regular ideal tetrahedron, which is the greatest of any.
TETRAHEDRON = Fraction("1.0149416065")

#: Just below twice that, the least volume of an orientable cusped manifold (Cao and Meyerhoff).
LEAST = Fraction("2.0298832128")


def cusped_volume(t: Triangulation, effort: int, run: Run) -> Bounds:
    """Bounds on the volume of an oriented ideal triangulation.

    They are sharp if a triangulation of it, or of a cover, is found to have positive shapes.
    Otherwise they say only that straightening the tetrahedra covers the manifold.
    """
    t = t._with_curves(None)
    for degree, candidate in _candidates(t, effort, run):
        angles = strict_angles(candidate, run)
        if angles is not None and (structure := complete_structure(candidate, angles, run)):
            low, high = structure.volume
            return rounded_outwards(low / degree, high / degree)
    return LEAST, t.size * TETRAHEDRON


def _candidates(t: Triangulation, effort: int, run: Run) -> Iterator[tuple[int, Triangulation]]:
    """Triangulations of the manifold, and then of its covers, each with the number of sheets."""
    yield from (
        (1, other) for other in _retriangulations(t, 1 + tuning.SHAPE_ATTEMPTS * effort, run)
    )
    for degree in range(2, 2 * effort + 2):
        for action in some_actions(t, degree, run):
            yield from (
                (degree, other)
                for other in _retriangulations(cover(t, action), tuning.COVER_SHAPE_ATTEMPTS, run)
            )


def _retriangulations(t: Triangulation, count: int, run: Run) -> Iterator[Triangulation]:
    """This many small triangulations of one manifold, of which ``t`` is the first."""
    for seed in range(run.seed << 20, (run.seed << 20) + count):
        yield t
        t = simplify(scramble(t, t.size, seed), run, seed=seed, grow=True)
