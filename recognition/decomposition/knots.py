"""The prime factors and the type of a knot, from the decomposition of its exterior.

A knot is composite exactly when the piece at its boundary is Seifert fibred and has two or more
other tori. The fibre is then the meridian, and one prime factor lies behind each of those tori
(Schubert; Jaco and Shalen). ``docs/format/knots.md`` has the argument.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Literal, Unpack

from kneser.common.run import LPOptions, Run
from kneser.recognition.decomposition.assembly import assemble
from kneser.recognition.decomposition.meridians import find_meridian, with_meridian
from kneser.recognition.decomposition.names import glued, name_of_prime
from kneser.recognition.decomposition.pieces import NO_VOLUME, BoundaryTorus
from kneser.recognition.decomposition.proving import recorded_root
from kneser.recognition.decomposition.questions import decompose
from kneser.recognition.decomposition.search import find_parts
from kneser.recognition.decomposition.value import Decomposition
from kneser.recognition.engine.diagrams import shown_summands
from kneser.recognition.engine.exteriors import make_ideal
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.subjects import (
    exterior_of,
    load_knot,
    load_manifold,
    require_knot_exterior,
)
from kneser.recognition.engine.verdicts import Verdict
from kneser.recognition.naming.lookup import BUDGET
from kneser.recognition.questions.handlebodies import decide_solid_torus
from kneser.triangulation.links.link import Link
from kneser.triangulation.manifolds.matrices import Matrix, signs
from kneser.triangulation.manifolds.seifert import Seifert
from kneser.triangulation.triangulation import Triangulation

KnotType = Literal["unknot", "torus", "satellite", "hyperbolic"]


def knot_factors(knot: object, **options: Unpack[LPOptions]) -> tuple[Triangulation, ...]:
    """The exteriors of a knot's prime factors, smallest first. The unknot has none.

    The knot is a diagram, or an exterior in the 3-sphere, which has the orientation of its
    tetrahedron 0. Each factor is ideal and oriented, and has its meridian and longitude. So the
    factors of a sum of diagrams have the chirality and direction of those diagrams' exteriors.

    Raises:
        PreconditionError: if a triangulation is not found to be the exterior of such a knot.

    >>> square_knot = Link.from_braid([1, 1, 1, -2, -2, -2])
    >>> sorted(decompose(t.fill([(1, 1)])).pieces[0].geometry for t in knot_factors(square_knot))
    ['S3', 'SL2R']
    """
    with Run(**options) as run:
        return factors_of(knot, run)


def factors_of(knot: object, run: Run) -> tuple[Triangulation, ...]:
    """`knot_factors`, within a larger search."""
    purpose, factors = "factorising a knot", list[Triangulation]()
    for summand in shown_summands(load_knot(knot, purpose)):
        root = _knot(summand, purpose, run)
        exterior, pieces = root.t, _decomposed(root, run)
        if _is_composite(pieces):
            factors += _factors(pieces, run)
        elif _type(pieces) != "unknot":
            factors.append(exterior)
    return tuple(sorted(factors, key=lambda t: (t.size, t.isosig())))


def is_prime(knot: object, **options: Unpack[LPOptions]) -> bool:
    """Whether a knot has exactly one prime factor, so the unknot is not prime.

    The knot is as for `knot_factors`.

    >>> is_prime("cPcbbbiht"), is_prime(Link.from_braid([1, 1, 1, 2, 2, 2]))
    (True, False)
    """
    with Run(**options) as run:
        subject = load_knot(knot, purpose := "the test for a prime knot")
        if _is_visibly_composite(subject, run):
            return False
        return _is_prime(_decomposed(_knot(subject, purpose, run), run))


def knot_type(knot: object, **options: Unpack[LPOptions]) -> KnotType:
    """``"unknot"``, ``"torus"``, ``"satellite"`` or ``"hyperbolic"``, which exclude each other.

    The knot is as for `knot_factors`. A composite knot is a satellite.

    >>> knot_type("cPcbbbiht"), knot_type(Link.torus(3, 5))
    ('hyperbolic', 'torus')
    """
    with Run(**options) as run:
        subject = load_knot(knot, purpose := "the type of a knot")
        if _is_visibly_composite(subject, run):
            return "satellite"
        return _type(_decomposed(_knot(subject, purpose, run), run))


def prove_prime(subject: Triangulation | Link, run: Run) -> Verdict:
    purpose = "the test for a prime knot"
    root, steps = recorded_root(load_knot(subject, purpose), purpose)
    if isinstance(subject, Triangulation):
        require_knot_exterior(subject, purpose, run)
        steps += find_meridian(root, purpose, run)[1]
    make_ideal(root, run)
    answer = _is_prime(_decomposed(root, run))
    return Verdict(answer, [*steps, *root.reduction()])


def name_of_factor(exterior: Triangulation) -> str:
    """T(p,q), or the name of the exterior, with a minus sign if that names its mirror image."""
    pieces = decompose(exterior)
    if _type(pieces) == "torus":
        p, q = (alpha for alpha, _ in pieces.pieces[0].fibres or ())
        (_, b), (_, d) = pieces.boundary[0].matrix  # the fibre has the slope -d / b = ±pq
        return f"T({p},{q if b * d < 0 else -q})"
    form, sign = name_of_prime(pieces.pieces, pieces.tori, BUDGET, Run()).name
    return "-" * (sign < 0) + form.name


def _is_visibly_composite(knot: Link | Triangulation, run: Run) -> bool:
    """Whether two of the `shown_summands` are knotted. False proves nothing."""
    summands = shown_summands(knot)
    exteriors = (Piece(exterior_of(summand)[0]) for summand in summands)
    knotted = (
        piece
        for piece in exteriors
        if not decide_solid_torus(piece, run, shortcuts=True, from_diagram=True)
    )
    return len(summands) > 1 and len(list(islice(knotted, 2))) == 2


def _knot(knot: object, purpose: str, run: Run) -> MarkedPiece:
    """The exterior, ideal and small, with its true meridian and longitude."""
    subject = load_knot(knot, purpose)
    root = MarkedPiece(load_manifold(subject, purpose))
    make_ideal(root, run)
    if isinstance(subject, Link):
        return root
    require_knot_exterior(root.t, purpose, run)
    return MarkedPiece(with_meridian(root.t, find_meridian(root, purpose, run)[0]))


def _decomposed(root: MarkedPiece, run: Run) -> Decomposition:
    """The decomposition, without volumes. A knot's exterior is irreducible (Alexander)."""
    parts = find_parts(root, 1, run)
    parts.hyperbolic = [piece._replace(volume=NO_VOLUME) for piece in parts.hyperbolic]
    return assemble([parts], 1, run)


def _type(pieces: Decomposition) -> KnotType:
    space = pieces.pieces[0]._manifold
    if pieces.tori:
        return "satellite"
    if not isinstance(space, Seifert):
        return "hyperbolic"
    return "torus" if len(space.fibres) > 1 else "unknot"


def _is_composite(pieces: Decomposition) -> bool:
    """Whether the piece at the boundary is Seifert fibred, with two or more other tori."""
    outer = pieces.pieces[pieces.boundary[0].side[0]]._manifold
    return isinstance(outer, Seifert) and outer.boundaries > 2


def _is_prime(pieces: Decomposition) -> bool:
    return not _is_composite(pieces) and _type(pieces) != "unknot"


def _factors(pieces: Decomposition, run: Run) -> Iterator[Triangulation]:
    """Cut out the outer piece, and glue together what lies behind each of its other tori."""
    [boundary] = pieces.boundary
    outer, direction = boundary.side[0], boundary.matrix[0][0]
    inner, holes = [], []
    for torus in pieces.tori:
        (first, second), matrix = torus.sides, Matrix.of(torus.matrix)
        if first[0] == outer:
            first, second, matrix = second, first, matrix.inverse()
        if second[0] == outer:
            holes.append(BoundaryTorus(first, (signs(direction, 1) @ matrix).rows))
        else:
            inner.append(torus)
    for factor in Decomposition(pieces.pieces, tuple(inner), tuple(holes)).summands:
        for hole in factor.boundary:
            t = with_meridian(glued(factor.pieces, factor.tori, run), hole.matrix[0])
            piece = MarkedPiece(t)
            make_ideal(piece, run)
            yield piece.t
