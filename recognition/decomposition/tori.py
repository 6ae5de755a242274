"""Cutting an irreducible piece, with incompressible boundary, along an essential torus."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

from kneser.angles.strict import has_angle_structure, has_strict_angles
from kneser.common.run import Run
from kneser.recognition.engine.compression import boundary_compresses
from kneser.recognition.engine.covers import actions
from kneser.recognition.engine.exteriors import make_ideal
from kneser.recognition.engine.marked import Cut, MarkedPiece
from kneser.recognition.engine.subjects import homology_handlebody_genus
from kneser.recognition.questions.essential import is_thickened_torus
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.operations.covers import cover
from kneser.triangulation.triangulation import Triangulation


def cut_along_essential(piece: MarkedPiece, tori: Iterable[NormalSurface], run: Run) -> Cut | None:
    """Cut along the first of these tori that is essential. The parts come back ideal and small.

    A torus that does not separate is essential, since compressing it would give a sphere that does
    not separate. One that separates must compress on neither side, and cut off no T² × I.
    """
    for torus in tori:
        if any(_is_plainly_solid(side, run) for side in torus.cut().components()):
            continue
        trial = piece.fork()
        cut = trial.cut(torus)
        for part in sorted(cut.parts, key=lambda part: part.t.size):
            make_ideal(part, run)
            if len(cut.parts) > 1 and (_compresses(part, piece, run) or is_collar(part, run)):
                break
        else:
            piece.adopt(trial)
            return cut
    return None


def _is_plainly_solid(t: Triangulation, run: Run) -> bool:
    """Whether a side simplifies at once to the one-tetrahedron solid torus, as most sides do.

    That is quicker to see here than in a marked piece, which carries curves.
    """
    return homology_handlebody_genus(t, run) == 1 and simplify(t, run, effort=0).size == 1


def _compresses(part: MarkedPiece, whole: MarkedPiece, run: Run) -> bool:
    """Whether the new torus compresses. The old ones do not, even in the whole.

    It cannot if its rational homology injects. Nor can it if there is an angle structure, which
    gives every normal surface a non-negative area.
    """
    [torus] = set(part.labels) - set(whole.labels)
    values = [part.peripheral_values(shifts)[torus] for shifts in dual_basis(part.t)]
    if any(a * d != b * c for (a, b), (c, d) in combinations(values, 2)):
        return False
    return not has_angle_structure(part.t, run) and boundary_compresses(part.t, run)


def is_collar(part: MarkedPiece, run: Run) -> bool:
    """Whether an irreducible piece is T² × I.

    Most other pieces are quickly ruled out: a torus fails to generate the homology, or a double
    cover has more homology, or there are strict angles.
    """
    basis = dual_basis(part.t) if len(part.labels) == 2 else ()
    if len(basis) != 2:
        return False
    first, second = map(part.peripheral_values, basis)
    for label in part.labels:
        (a, b), (c, d) = first[label], second[label]
        if abs(a * d - b * c) != 1:
            return False
    doubles = (cover(part.t, action) for action in actions(part.t, 2, run))
    if any(homology(double, run=run) != AbelianGroup(2) for double in doubles):
        return False
    return not has_strict_angles(part.t, run) and is_thickened_torus(part.t, run, shortcuts=True)
