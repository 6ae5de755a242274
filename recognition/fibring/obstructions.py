"""The searches for no. ``docs/format/fibring.md`` proves what each of them shows.

The infinite cyclic cover of a fibred class is the fibre times a line. So its homology over any
field gives the fibre's Euler characteristic, and so does that of any finite cover.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import count, islice
from math import gcd
from typing import NamedTuple

from kneser.common import tuning
from kneser.common.errors import LimitExceeded
from kneser.common.run import Run
from kneser.lpcore.programs import Search
from kneser.lpcore.searches import primitive
from kneser.recognition.engine.covers import actions_in_turns
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.representations import Representation
from kneser.recognition.engine.shortcuts import made_compact
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.three_sphere import fills_to_sphere
from kneser.recognition.engine.turns import Task, searched, within
from kneser.recognition.fibring.levels import on_loops
from kneser.surfaces.oriented.cocycles import boundary_curves, has_fewest_vertices, reduced
from kneser.surfaces.oriented.discs import OrientedDiscs
from kneser.triangulation.algebra.fox import alexander
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.algebra.spine import Spine
from kneser.triangulation.operations.covers import cover


class Polynomial(NamedTuple):
    """What the Alexander polynomial of a piece, or of the cover with this action, says of a fibre.

    ``leading`` is its leading coefficient, or 0 if it vanishes. If that is 1, a fibre of the
    piece's primitive class would have the Euler characteristic ``euler``.
    """

    action: Representation | None
    degree: int
    leading: int
    euler: Fraction


def polynomial_of(piece: MarkedPiece, run: Run, action: Representation | None = None) -> Polynomial:
    """The `Polynomial` of a simplified piece whose class is not 0."""
    t, sheets = piece.t, 1
    values = list(primitive(on_loops(t, piece.classes[0])))
    components = 1  # of the fibre
    if action is not None:
        t = cover(t, action)
        sheets = t.size // piece.t.size
        lifted = MarkedPiece(t, False, [dict(enumerate(values * sheets))], curves=False)
        lifted.simplify(run, grow=True)
        t, values = lifted.t, on_loops(lifted.t, lifted.classes[0])
        components = gcd(*values)
    terms = alexander(t, [dict(enumerate(primitive(values)))], run)
    top = max(terms, default=(0,))
    euler = Fraction(components * (1 + t.is_closed - top[0]), sheets)
    return Polynomial(action, top[0], terms.get(top, 0), euler)


def refutes_by_itself(piece: MarkedPiece, polynomial: Polynomial) -> bool:
    """Whether the polynomial is not monic. For a recording piece, whether that has been proved.

    The homology then has different ranks modulo a prime that divides the leading coefficient, and
    modulo one that does not. The proof fails if the coefficient is hard to factor.
    """
    from flint import fmpz

    leading = polynomial.leading
    if leading == 1 or not piece.recording:
        return leading != 1
    factors = fmpz(leading or 2).factor_smooth(tuning.PRIME_BITS)
    primes = [int(p) for p, _ in factors if p < 1 << 64 and p.is_prime()][:1]
    if primes and leading:
        primes.append(_good_prime(polynomial))
    for prime in primes:
        note_homology(piece, polynomial, prime)
    return bool(primes)


def note_homology(piece: MarkedPiece, polynomial: Polynomial, prime: int | None = None) -> None:
    """Note the homology modulo a prime: by default, one that keeps the polynomial's degree."""
    if piece.recording and polynomial.degree > tuning.MAX_PROVED_DEGREE:
        raise LimitExceeded(
            f"this class is not fibred, but a certificate is limited to an Alexander polynomial of "
            f"degree {tuning.MAX_PROVED_DEGREE:,}; ask about a smaller class in the same face"
        )
    piece.note("fibre-homology", prime or _good_prime(polynomial), polynomial.action)


def _good_prime(polynomial: Polynomial) -> int:
    """The least prime that does not divide the leading coefficient."""
    return next(p for p in count(2) if gcd(p, polynomial.leading) == 1)


def refute_by_covers(piece: MarkedPiece, run: Run, own: Polynomial) -> Task[bool]:
    """No, if the polynomial of some finite cover is not monic, or disagrees with the piece's.

    For a class that is not fibred, that of some cover is 0 (Friedl and Vidussi). For one that is,
    this never returns. Each generator of π₁ multiplies the cost of a degree d by up to d!. So
    before each degree, a triangulation with fewer is sought, for longer than the last degree took.
    """
    seeds, spent = count(run.seed + 1), 0.0
    for degree in count(2):
        yield from _lower_rank(piece, run, seeds, tuning.LOWER_RANK_SHARE * spent)
        spent = 0.0
        for work, action in actions_in_turns(piece.t, degree, run):
            spent += work
            if action is not None:
                polynomial = polynomial_of(piece, run, action)
                if refutes_by_itself(piece, polynomial):
                    return False
                if polynomial.euler != own.euler:
                    note_homology(piece, own)
                    note_homology(piece, polynomial)
                    return False
                yield tuning.COVER_WORK * degree * piece.t.size
            yield work + tuning.ACTION_WORK
        yield tuning.COVER_WORK * piece.t.size
    raise AssertionError("there is no last degree")


def _lower_rank(piece: MarkedPiece, run: Run, seeds: Iterator[int], work: float) -> Task[None]:
    """Try other triangulations for so much work, and keep one whose `Spine` has the least rank."""
    rank, cost = Spine(piece.t, run).rank, tuning.RESPINE_WORK * piece.t.size
    for seed in islice(seeds, int(work / cost)):
        if rank <= 2:
            break
        rival = piece.retriangulated(seed, run)
        if ((lower := Spine(rival.t, run).rank), rival.t.size) < (rank, piece.t.size):
            piece.adopt(rival)
            rank = lower
        yield cost


def refute_by_norm(piece: MarkedPiece, run: Run, own: Polynomial) -> Task[bool | None]:
    """No, if the class has no surface that is as simple as its fibre would be."""
    yield from made_compact(piece, run)
    if own.euler == 2:
        refuted = (yield from sphere_or_disc(piece, run)) is None
    else:
        refuted = yield from _norm_is_above(piece, max(0, -int(own.euler)), run)
    if not refuted:
        return None
    note_homology(piece, own)
    return False


def _norm_is_above(piece: MarkedPiece, bound: int, run: Run) -> Task[bool]:
    """`_bounded_below`, in turns that double. After each, another triangulation gets a turn."""
    search = _bounded_below(piece, bound, run)
    turn = tuning.FIRST_NORM_TURN + piece.t.size**2
    seeds = count(run.seed + 1)
    while (shown := (yield from within(search, turn))) is None:
        rival = piece.retriangulated(next(seeds), run)
        if (yield from within(_bounded_below(rival, bound, run), turn)):
            piece.adopt(rival)
            return True
        turn *= 2
    return shown


def _bounded_below(piece: MarkedPiece, bound: int, run: Run) -> Task[bool]:
    """Whether each oriented normal surface in the primitive class has −χ above the bound."""
    if not has_fewest_vertices(piece.t):
        return False
    cocycle = primitive(list(reduced(piece.t, piece.cocycle())))
    target = bound - (bound - boundary_curves(piece.t, cocycle)) % 2
    search = Search(OrientedDiscs(piece.t, cocycle).bounding(target), run, record=piece.recording)
    yield from searched(search)
    if search.solution is None:
        piece.note("norm-above", bound, proof=[search.tree] if search.tree else [])
    return search.solution is None


def refute_by_summand(piece: MarkedPiece, run: Run, shortcuts: bool) -> Task[bool | None]:
    """No, if crushing splits off a closed summand with b₁ = 0, since a bundle is prime.

    Only a homology sphere gets this far, and it may have no cover of a degree within reach.
    """
    root = piece.unmarked()
    yield from made_compact(root, run)
    parts = [root]
    while parts:
        part = parts.pop()
        yield tuning.SIMPLIFYING_WORK * part.t.size
        if not homology(part.t, run=run).rank:
            if not (yield from fills_to_sphere(part, run, shortcuts)):
                piece.note("summand", proof=root.reduction())
                return False
        elif (surface := (yield from sphere_or_disc(part, run))) is not None:
            for smaller in part.crush(surface):
                smaller.simplify(run)
                parts.append(smaller)
    return None
