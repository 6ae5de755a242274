"""Small manifolds, which have no closed essential surface. ``docs/format/small.md`` has the proofs.

A closed manifold is left to the Haken test. One with boundary is decided by its closed vertex
surfaces if it is hyperbolic, and by its geometric decomposition if it is not.
"""

from __future__ import annotations

from itertools import count
from typing import Unpack

from kneser.angles.strict import has_strict_angles
from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.recognition.decomposition.merging import holds_essential_torus, merge
from kneser.recognition.decomposition.primes import prime_pieces
from kneser.recognition.decomposition.proving import recorded_root
from kneser.recognition.decomposition.questions import parts_of, root_of
from kneser.recognition.decomposition.reading import is_visibly_haken
from kneser.recognition.engine.incompressible import has_incompressible_ray
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.turns import finish
from kneser.recognition.engine.verdicts import Verdict
from kneser.recognition.questions.haken import decide_haken
from kneser.recognition.questions.summands import decide_irreducible
from kneser.surfaces.listing.lists import list_vertex_surfaces
from kneser.triangulation.formats.loading import load
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

PURPOSE = "the test for smallness"


def is_small(t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether a manifold has no closed essential surface.

    Such a surface is a sphere that bounds no ball, or else is two-sided, incompressible and not
    parallel to the boundary. The manifold is connected and orientable, and is closed or bounded by
    any number of real or ideal tori. With ``shortcuts=False`` every candidate is cut open and
    searched, even one that plainly compresses.

    >>> is_small("4_1"), is_small("8_16")
    (True, False)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        return decide_small(load(t), run, shortcuts)


def decide_small(t: Triangulation, run: Run, shortcuts: bool) -> bool:
    return bool(_decide(t, root_of(t, PURPOSE), run, shortcuts).answer)


def prove_small(subject: Triangulation | Link, run: Run, shortcuts: bool) -> Verdict:
    root, curves = recorded_root(subject, PURPOSE)
    answer, steps = _decide(root.t if isinstance(subject, Link) else subject, root, run, shortcuts)
    if steps[0] == ("by-decomposition",):
        steps[1:1] = curves
    return Verdict(answer, steps)


def _decide(t: Triangulation, root: MarkedPiece, run: Run, shortcuts: bool) -> Verdict:
    """`is_small` for ``t``, whose marked piece is ``root``. The caller records its curves."""
    piece = Piece(t, root.recording)
    if t.is_closed:
        if shortcuts and not root.recording and (seen := is_visibly_haken(t, run)) is not None:
            return Verdict(not seen, [])
        if not decide_irreducible(piece, run, shortcuts):
            return Verdict(False, piece.reduction())
        is_haken, steps = decide_haken(Piece(t, root.recording), run, shortcuts)
        return Verdict(not is_haken, piece.reduction() + steps)

    piece.cone()
    piece.simplify(run, grow=True)
    if not has_strict_angles(piece.t, run):
        if (answer := _by_decomposition(root, run)) is not None:
            return Verdict(answer, [("by-decomposition",), *root.reduction()])
        others = (piece.retriangulated(seed, run) for seed in count(1))
        piece = next(other for other in others if has_only_negative_rays(other.t, run))
    is_large = finish(has_incompressible_ray(piece, run, shortcuts))
    return Verdict(not is_large, [("by-surfaces",), *piece.reduction()])


def _by_decomposition(root: MarkedPiece, run: Run) -> bool | None:
    """Whether a manifold with boundary is small, or None if it is hyperbolic."""
    primes = prime_pieces(root, run)
    if primes.total > 1 and not root.recording:
        return False
    parts, *others = parts_of(primes, 1, run)
    if others or parts.seams:
        return False
    return None if parts.hyperbolic else not holds_essential_torus(merge(parts).spaces.values())


def has_only_negative_rays(t: Triangulation, run: Run) -> bool:
    """Whether every vertex is a cusp, and every closed quad vertex surface has χ < 0.

    Strict angles imply that, and are quicker to find than the list.
    """
    if len(t.vertices) != len(t.boundary_components):
        return False
    return has_strict_angles(t, run) or all(
        surface.euler_characteristic < 0
        for surface in list_vertex_surfaces(t, "quad", run, closed=True)
    )
