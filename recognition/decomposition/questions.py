"""The geometric decomposition, and the questions that it answers (Thurston; Perelman)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Unpack

from kneser.angles.enclosure import Bounds
from kneser.common.arguments import integer
from kneser.common.errors import Undecided
from kneser.common.run import LPOptions, Run
from kneser.recognition.decomposition.assembly import assemble
from kneser.recognition.decomposition.merging import holds_essential_torus, merge
from kneser.recognition.decomposition.parts import Block, Parts
from kneser.recognition.decomposition.primes import PROJECTIVE_SPACE, Primes, prime_pieces
from kneser.recognition.decomposition.reading import visible_parts
from kneser.recognition.decomposition.search import find_parts
from kneser.recognition.decomposition.value import Decomposition
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.subjects import require_torus_boundary
from kneser.triangulation.formats.loading import load
from kneser.triangulation.manifolds.matrices import Matrix, signs
from kneser.triangulation.triangulation import Triangulation


def decompose(t: object, *, effort: int = 1, **options: Unpack[LPOptions]) -> Decomposition:
    """The oriented prime summands, their JSJ tori, and the Seifert fibred and hyperbolic pieces.

    The manifold is connected and orientable, and is closed or bounded by real or ideal tori. It has
    the orientation of its tetrahedron 0. The search is conclusive unless a summand is closed and
    holds no essential torus. For such a summand, ``effort`` multiplies the triangulations tried.

    Raises:
        Undecided: if such a summand is shown neither to be Seifert fibred nor to be hyperbolic.

    >>> from kneser import examples
    >>> decompose(examples.figure_eight().fill([(4, 1)]))
    <Decomposition: 1 summand, 2 pieces, 1 torus>
    >>> print(_)
    SFS [D: (2,1) (2,1)] U/m SFS [D: (2,1) (3,1)], m = [ 0,1 | 1,0 ]
    """
    effort = integer(effort, "effort", least=0)
    with Run(**options) as run:
        manifold = load(t)
        root = root_of(manifold, "the geometric decomposition")
        return in_curves_of(manifold, decide_decomposition(root, run, effort))


def is_hyperbolic(t: object, *, effort: int = 1, **options: Unpack[LPOptions]) -> bool:
    """Whether the interior has a complete hyperbolic metric of finite volume.

    The manifold, ``effort`` and `Undecided` are as for `decompose`.

    >>> is_hyperbolic("cPcbbbiht"), is_hyperbolic("cPcbbbadu")
    (True, False)
    """
    effort = integer(effort, "effort", least=0)
    with Run(**options) as run:
        return decide_hyperbolic(root_of(load(t), "the test for hyperbolicity"), run, effort)


def is_seifert(t: object, *, effort: int = 1, **options: Unpack[LPOptions]) -> bool:
    """Whether the manifold is Seifert fibred, as S³, S² × S¹ and RP³ # RP³ are.

    The manifold, ``effort`` and `Undecided` are as for `decompose`.

    >>> is_seifert("cPcbbbiht"), is_seifert("cPcbbbadu")
    (False, True)
    """
    effort = integer(effort, "effort", least=0)
    with Run(**options) as run:
        root = root_of(load(t), "the test for a Seifert fibration")
        if parts := visible_parts(root, run):
            return not merge(parts).joints
        primes = prime_pieces(root, run)
        if primes.total > 1:
            # A piece that crushing leaves is 0-efficient or is L(3,1), and so is not RP³.
            return not primes.pieces and primes.known == [PROJECTIVE_SPACE] * 2
        return all(
            not parts.hyperbolic and all(max(j[:2]) >= 0 for j in merge(parts).joints)
            for parts in parts_of(primes, effort, run)
        )


def is_toroidal(t: object, **options: Unpack[LPOptions]) -> bool:
    """Whether some prime summand holds an incompressible torus not parallel to its boundary.

    The torus is embedded. The manifold is as for `decompose`, and the search is always conclusive.

    >>> is_toroidal("gLALQbccefffemkbemi"), is_toroidal("cPcbbbadu")
    (True, False)
    """
    with Run(**options) as run:
        return decide_toroidal(root_of(load(t), "the search for an essential torus"), run)


def volume(t: object, *, effort: int = 1, **options: Unpack[LPOptions]) -> Bounds:
    """Proven lower and upper bounds on the total volume of the hyperbolic pieces, as fractions.

    The manifold, ``effort`` and `Undecided` are as for `decompose`.

    >>> [float(bound) for bound in volume("cPcbbbiht")]
    [2.0298832128, 2.0298832129]
    """
    volumes = [piece.volume for piece in decompose(t, effort=effort, **options).pieces]
    return sum((v[0] for v in volumes), Fraction()), sum((v[1] for v in volumes), Fraction())


def root_of(t: Triangulation, purpose: str, recording: bool = False) -> MarkedPiece:
    """The piece that a decomposition starts from, once the preconditions are checked."""
    require_torus_boundary(t, purpose)
    return MarkedPiece(t, recording)


def decide_decomposition(root: MarkedPiece, run: Run, effort: int) -> Decomposition:
    """`decompose`, leaving the reason in the piece. The boundary has the curves of the piece."""
    return assemble(witness_all(root, run, effort), effort, run)


def witness_all(root: MarkedPiece, run: Run, effort: int) -> list[Parts]:
    """The parts of each prime summand. The root's reduction then proves its decomposition."""
    if parts := visible_parts(root, run):
        return [parts]
    return list(parts_of(prime_pieces(root, run), effort, run))


def in_curves_of(t: Triangulation, decomposition: Decomposition) -> Decomposition:
    """Restore each longitude that a `MarkedPiece` reversed, for lying in the other orientation."""
    boundary = list(decomposition.boundary)
    for k, (meridian, _) in enumerate(t.peripheral_curves or ()):
        tet, _, _, sheet = min(meridian)
        if sheet != (t._orientation[tet] < 0):
            matrix = signs(1, -1) @ Matrix.of(boundary[k].matrix)
            boundary[k] = replace(boundary[k], matrix=matrix.rows)
    return replace(decomposition, boundary=tuple(boundary))


def decide_hyperbolic(root: MarkedPiece, run: Run, effort: int) -> bool:
    """`is_hyperbolic`, leaving the reason in the piece.

    A proof that a sum is not hyperbolic needs a witness for each summand. A decision does not.
    """
    if visible_parts(root, run):
        return False
    primes = prime_pieces(root, run)
    if primes.total != 1 and not root.recording:
        return False
    found = list(parts_of(primes, effort, run))
    return len(found) == 1 and bool(found[0].hyperbolic) and not found[0].seams


def decide_toroidal(root: MarkedPiece, run: Run) -> bool:
    """`is_toroidal`, within a larger search."""
    if visible_parts(root, run):
        return True
    primes = prime_pieces(root, run)
    if holds_essential_torus(piece.space for piece in primes.known if isinstance(piece, Block)):
        return True
    for prime in primes.pieces:
        try:
            parts = find_parts(prime, 1, run)
        except Undecided:  # only after the complete list of tori held no essential one
            continue
        if parts.seams or holds_essential_torus(merge(parts).spaces.values()):
            return True
    return False


def parts_of(primes: Primes, effort: int, run: Run) -> Iterator[Parts]:
    """The parts of each prime summand, found as they are asked for."""
    yield from (Parts.of(piece) for piece in primes.known)
    yield from (find_parts(prime, effort, run) for prime in primes.pieces)
