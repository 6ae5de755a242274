"""Prime decomposition and irreducibility (Jaco and Rubinstein; Burton)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Unpack

from kneser.common import tuning
from kneser.common.arguments import flag
from kneser.common.errors import PreconditionError
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.content import Content
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.three_sphere import efficient_piece_is_sphere
from kneser.recognition.engine.turns import finish
from kneser.recognition.engine.verdicts import Verdict, by_reduction
from kneser.recognition.questions.sphere_cuts import is_irreducible_with_boundary, split_off_closed
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.triangulation import Triangulation

#: The summands that crushing may delete.
SPHERE_BUNDLE, TWISTED_BUNDLE = "cMcabbjaj", "cPcbbbajs"
PROJECTIVE_SPACE, LENS_3_1 = "cMcabbgqw", "cMcabbjak"

#: The summand that a sphere in the boundary stands for.
BALL = "baa"


def summands(
    t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> tuple[Triangulation, ...]:
    """The prime summands of a connected manifold, smallest first. The 3-sphere has none.

    Each closed one is 0-efficient, except for RP³ and the sphere bundles, which cannot be. In a
    non-orientable manifold every sphere bundle is given as the twisted one, which makes the same
    sum. Summands are unoriented, so L(3,1) # L(3,1) and L(3,1) # −L(3,1) give the same answer;
    `decompose` tells them apart.

    A manifold with boundary must be orientable. Its summands have real boundary if it has any, and
    otherwise cusps, without peripheral curves. Each sphere in the boundary gives a ball.

    Raises:
        PreconditionError: if a two-sided projective plane stops the decomposition, which can
            happen only in a non-orientable manifold.

    >>> [str(s.homology()) for s in summands(load("cMcabbjaj").connected_sum("cMcabbjak"))]
    ['Z', 'Z_3']
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        if manifold.is_closed:
            return decide_summands(Piece(manifold), run, shortcuts)
        return _summands_with_boundary(manifold, run, shortcuts)


def is_irreducible(t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether every embedded sphere in a connected manifold bounds a ball.

    A manifold with boundary, real or ideal, must be orientable.

    Raises:
        PreconditionError: as `summands` does.

    >>> is_irreducible("cMcabbgqw"), is_irreducible("cMcabbjaj")
    (True, False)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        if manifold.is_closed:
            return decide_irreducible(Piece(manifold), run, shortcuts)
        purpose = "the test for irreducibility of a manifold with boundary"
        require(manifold, purpose, connected=True, orientable=True)
        return is_irreducible_with_boundary(manifold, run, shortcuts)


def _summands_with_boundary(
    t: Triangulation, run: Run, shortcuts: bool
) -> tuple[Triangulation, ...]:
    require(t, "prime decomposition of a manifold with boundary", connected=True, orientable=True)
    primes, closed, loops = split_off_closed(t._with_curves(None), run, shortcuts)
    if t.has_boundary:
        primes = [simplify(prime.truncate(), run, grow=True) for prime in primes]
    for piece in closed:
        primes += decide_summands(Piece(piece), run, shortcuts)
    balls = sum(surface.euler_characteristic == 2 for surface in t.boundary_components)
    primes += map(Triangulation.from_isosig, [SPHERE_BUNDLE] * loops + [BALL] * balls)
    return _in_order(primes)


def _in_order(primes: list[Triangulation]) -> tuple[Triangulation, ...]:
    return tuple(sorted(primes, key=lambda s: (s.size, s.isosig())) if len(primes) > 1 else primes)


def prove_summands(t: Triangulation, run: Run, shortcuts: bool) -> Verdict:
    require(t, "a certificate for the summands", connected=True, closed=True)
    return by_reduction(decide_summands, t, run, shortcuts)


def prove_irreducible(t: Triangulation, run: Run, shortcuts: bool) -> Verdict:
    require(t, "a certificate for irreducibility", connected=True, closed=True)
    return by_reduction(decide_irreducible, t, run, shortcuts)


def decide_summands(piece: Piece, run: Run, shortcuts: bool) -> tuple[Triangulation, ...]:
    """`summands` for a closed piece, leaving the reason in the piece."""
    t = piece.t
    require(t, "prime decomposition", connected=True, closed=True)
    pieces = _efficient_pieces(piece, run, shortcuts)
    kept = [p.t for p in pieces if not efficient_piece_is_sphere(p, run)]
    lost = Content.of([t], run).less(Content.of(kept, run))
    signatures = (
        [SPHERE_BUNDLE if t.is_orientable else TWISTED_BUNDLE] * lost.rank
        + [PROJECTIVE_SPACE] * lost.twos
        + [LENS_3_1] * lost.threes
    )
    kept += map(Triangulation.from_isosig, signatures)
    return _in_order(kept)


def decide_irreducible(piece: Piece, run: Run, shortcuts: bool) -> bool:
    """`is_irreducible` for a closed piece, leaving the reason in the piece."""
    require(piece.t, "the test for irreducibility", connected=True, closed=True)
    return irreducible_core(piece, run, shortcuts) is not None


def irreducible_core(piece: Piece, run: Run, shortcuts: bool) -> list[Piece] | None:
    """None if a closed piece is reducible. Otherwise a list of one 0-efficient piece of the same
    manifold, or an empty list if crushing has deleted it all, as it may for S³, RP³ and L(3,1)."""
    whole = Content.of([piece.t], run)
    pieces = list(_efficient_pieces(piece, run, shortcuts))
    lost = whole.less(Content.of([p.t for p in pieces], run))
    room = 1 - lost.twos - lost.threes
    if lost.rank or room < 0:
        return None
    # A 0-efficient piece is irreducible, so the largest need not be told from S³ if it is alone.
    pieces.sort(key=lambda p: p.t.size)
    factors: list[Piece] = []
    for p in pieces:
        alone = p is pieces[-1] and len(factors) < room
        if alone or not efficient_piece_is_sphere(p, run):
            factors.append(p)
        if len(factors) > room:
            return None
    return factors


def _efficient_pieces(piece: Piece, run: Run, shortcuts: bool) -> Iterator[Piece]:
    """Crush a closed piece until all that is left is 0-efficient.

    The manifold is the connected sum of these pieces and of sphere bundles, RP³ and L(3,1). A crush
    that leaves an invalid edge has met a two-sided projective plane, and is taken back.
    """
    pieces, retries = [piece], tuning.CRUSH_RETRIES
    while pieces:
        piece = pieces.pop()
        piece.simplify(run)
        if shortcuts and piece.t.size == 1 and piece.t.homology().is_trivial:
            continue
        surface = finish(sphere_or_disc(piece, run))
        if surface is None:
            yield piece
            continue
        crushed = piece.fork()
        parts = crushed.crush(surface)
        if all(part.t.is_valid and part.t.is_closed for part in parts):
            piece.adopt(crushed)
            pieces += parts
        elif retries:
            retries -= 1
            piece.scramble(run.seed + retries)
            pieces.append(piece)
        else:
            raise PreconditionError(
                "the manifold contains a two-sided projective plane, which stopped every attempt "
                "to decompose it; try another seed, or its orientable double_cover()"
            )
