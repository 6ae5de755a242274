"""The Thurston norm, its taut surfaces and its unit ball."""

from __future__ import annotations

from math import gcd
from operator import sub
from typing import TYPE_CHECKING, Unpack

from kneser.common.arguments import flag
from kneser.common.errors import LimitExceeded, SearchTimeout
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.subjects import load_manifold
from kneser.recognition.norms.ball import NormBall
from kneser.recognition.norms.dual_ball import dual_vertices
from kneser.recognition.norms.polytopes import Vector, pairing
from kneser.recognition.norms.subjects import GeneratorPiece, checked_class
from kneser.recognition.norms.summands import (
    norm_of,
    proved_norm,
    taut_summands,
    whole_taut_surface,
)
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.algebra.fox import alexander
from kneser.triangulation.links.link import Link
from kneser.triangulation.markings.classes import combined
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record

PURPOSE = "the Thurston norm"

#: The largest entry of a primitive class whose surface is searched for. Not far beyond it, floating
#: point can no longer guide the search.
MAX_ENTRY = 10**9


def thurston_norm(
    t: object, cls: object = None, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> int:
    """The least total −χ, without spheres and discs, of an oriented surface dual to a class.

    The manifold is orientable, and closed or bounded by tori. ``cls`` is a tuple of integers in the
    basis of `cohomology_basis`: for a link, its values on the meridians. It may be left out where
    b₁ = 1. With ``shortcuts=False`` the lower bound comes from the LP alone, never from the
    Alexander polynomial.

    >>> whitehead = "DT:[(6,8),(2,10,4)]"
    >>> thurston_norm("cPcbbbiht"), thurston_norm(whitehead, (3, -2))
    (1, 5)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load_manifold(t, PURPOSE)
        basis = dual_basis(manifold)
        entries = checked_class(cls, len(basis))
        if entries in ((1,), (-1,)):
            return norm_of(GeneratorPiece(manifold), run, shortcuts)
        if _is_huge(entries):
            return ball_of(manifold, run, shortcuts)(entries)
        piece = MarkedPiece(manifold, False, [combined(entries, basis)], curves=False)
        return norm_of(piece, run, shortcuts)


def prove_norm(
    subject: Triangulation | Link, run: Run, cls: object, shortcuts: bool
) -> tuple[int, list[Record], dict[str, Vector]]:
    manifold = load_manifold(subject, PURPOSE)
    basis = dual_basis(manifold)
    entries = _class_of_a_surface(cls, len(basis))
    return *proved_norm(manifold, combined(entries, basis), run, shortcuts), {"cls": entries}


def taut_surface(
    t: object, cls: object = None, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> NormalSurface:
    """A two-sided surface that is dual to a class and attains its norm. See `thurston_norm`.

    It lies in a simplified triangulation of the same manifold, with real boundary and the same
    peripheral curves. Its curves on each torus are parallel, and no set of its components is
    trivial in homology. The class 0 has the empty surface.

    >>> surface = taut_surface("cPcbbbiht", (3,))
    >>> surface.euler_characteristic, surface.boundary_curves
    (-3, 3)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load_manifold(t, PURPOSE)
        basis = dual_basis(manifold)
        entries = _class_of_a_surface(cls, len(basis))
        piece = MarkedPiece(manifold, False, [combined(entries, basis)])
        piece.make_compact(run)
        if not any(entries):
            return NormalSurface(piece.t, [0] * 3 * piece.t.size)
        return whole_taut_surface(piece, run, shortcuts)


def norm_ball(t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> NormBall:
    """The unit ball of the Thurston norm. See `thurston_norm`.

    >>> ball = norm_ball("DT:[(6,8),(2,10,4)]")  # the Whitehead link
    >>> ball.dual_vertices, ball((3, -2))
    (((-1, -1), (-1, 1), (1, -1), (1, 1)), 5)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        return ball_of(load_manifold(t, PURPOSE), run, shortcuts)


def ball_of(manifold: Triangulation, run: Run, shortcuts: bool) -> NormBall:
    """`norm_ball`, for a manifold that `load_manifold` has given."""
    root = MarkedPiece(manifold, False, dual_basis(manifold), curves=False)
    root.simplify(run, grow=True)
    rank = len(root.classes)
    # The Alexander norm is at most the Thurston norm (McMullen).
    terms = alexander(root.t, root.classes, run) if shortcuts and rank > 1 else ()
    inner = {tuple(map(sub, a, b)) for a in terms for b in terms}
    root.make_compact(run)

    def norm(cls: Vector) -> int:
        piece = root.fork()
        piece.classes, piece.unsimplified = (combined(cls, root.classes),), None
        values = [int(pairing(exponents, cls)) for exponents in terms] or [0]
        low = max(values) - min(values) if terms else None
        return sum(summand.norm for summand in taut_summands(piece, run, shortcuts, low))

    try:
        return NormBall(tuple(dual_vertices(norm, rank, inner, run)), manifold)
    except SearchTimeout as error:
        error.partial = None  # it is about one class, which the caller has not chosen
        raise


def _is_huge(entries: Vector) -> bool:
    return max(map(abs, entries), default=0) > MAX_ENTRY * gcd(*entries)


def _class_of_a_surface(cls: object, rank: int) -> Vector:
    entries = checked_class(cls, rank)
    if _is_huge(entries):
        raise LimitExceeded(
            f"a surface is found only for multiples of classes whose entries are at most "
            f"{MAX_ENTRY:,}; thurston_norm takes any class"
        )
    return entries
