"""Connected sums of orientable manifolds with boundary, which are undone by cutting.

Crushing also cuts along discs, so what it leaves are not the summands. But it tells whether there
is a sphere to look for.
"""

from __future__ import annotations

from collections.abc import Sequence

from kneser.angles.strict import has_angle_structure
from kneser.common.run import Run
from kneser.recognition.engine.candidates import spheres_and_discs, two_sided
from kneser.recognition.engine.compression import boundary_complexity, sides_of
from kneser.recognition.engine.content import Content
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.subjects import homology_handlebody_genus
from kneser.recognition.engine.three_sphere import fills_to_sphere
from kneser.recognition.engine.turns import finish
from kneser.recognition.questions.handlebodies import has_free_presentation
from kneser.recognition.questions.sphere import decide_ball
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.triangulation import Triangulation


def is_irreducible_with_boundary(t: Triangulation, run: Run, shortcuts: bool) -> bool:
    """Whether a connected orientable manifold with boundary, real or ideal, is irreducible.

    Crush until each piece is closed, or is irreducible with incompressible boundary. The manifold
    is made from those pieces, from balls and from deleted summands, by connected sums and by
    attaching 1-handles. If no closed piece matters, it remains to count the sums.
    """
    if any(surface.euler_characteristic == 2 for surface in t.boundary_components):
        return decide_ball(Piece(t), run, shortcuts)
    whole = Piece(t)
    if shortcuts:  # angles give every normal surface χ ≤ 0
        whole.cone()
        whole.simplify(run, grow=True)
        if has_angle_structure(whole.t, run):
            return True
        if (homology_handlebody_genus(t, run) or 0) > 1 and has_free_presentation(whole.t, run):
            return True
    whole.make_compact(run)
    waiting, kept = [whole], []
    while waiting:
        piece = waiting.pop()
        if not boundary_complexity(piece.t):
            if not finish(fills_to_sphere(piece, run, shortcuts)):
                return False
        elif (surface := finish(sphere_or_disc(piece, run))) is None:
            kept.append(piece.t)
        else:
            for part in piece.crush(surface):
                part.simplify(run)
                waiting.append(part)
    lost = Content.of([t], run).less(Content.of(kept, run))
    # The handles and the sums join the pieces and balls into a connected graph with `lost.rank`
    # cycles. The handles alone join the boundary surfaces into those of t, and each cycle that they
    # close adds 1 to the genus. The difference of the two Euler characteristics counts the sums.
    sums = (len(kept) - 1 + lost.rank) + (_boundary_euler([t]) - _boundary_euler(kept)) // 2
    return not (sums or lost.twos or lost.threes)


def _boundary_euler(triangulations: Sequence[Triangulation]) -> int:
    """The Euler characteristic of the boundary, less its spheres."""
    eulers = (s.euler_characteristic for t in triangulations for s in t.boundary_components)
    return sum(euler for euler in eulers if euler < 2)


def reducing_sphere(t: Triangulation, run: Run, shortcuts: bool) -> NormalSurface:
    """A normal sphere that bounds no ball, in a compact triangulation that is known to have one."""

    def reduces(surface: NormalSurface) -> bool:
        if surface.euler_characteristic != 2:
            return False
        sides = sorted(sides_of(surface), key=lambda side: side.t.size)
        return not any(decide_ball(side, run, shortcuts) for side in sides)

    return next(filter(reduces, map(two_sided, spheres_and_discs(t, run))))


def split_off_closed(
    t: Triangulation, run: Run, shortcuts: bool
) -> tuple[list[Triangulation], list[Triangulation], int]:
    """Cut a manifold whose boundary holds no sphere, until the pieces with boundary are prime.

    Returns those, which are ideal; the closed pieces; and the number of cuts that did not separate.
    """
    waiting, primes, closed, loops = [t], [], [], 0
    while waiting:
        ideal = simplify(waiting.pop().cone_boundary(), run, grow=True)
        if ideal.is_closed:
            closed.append(ideal)
        elif is_irreducible_with_boundary(ideal, run, shortcuts):
            primes.append(ideal)
        else:
            compact = simplify(ideal.truncate(), run, grow=True)
            parts = reducing_sphere(compact, run, shortcuts).cut().components()
            loops += len(parts) == 1
            waiting += parts
    return primes, closed, loops
