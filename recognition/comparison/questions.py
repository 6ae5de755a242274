"""The homeomorphism problem, and the equivalence of knots."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Unpack

from kneser.common.arguments import flag, integer
from kneser.common.errors import Undecided
from kneser.common.run import LPOptions, Run
from kneser.recognition.comparison.race import Comparison
from kneser.recognition.comparison.sides import Side
from kneser.recognition.comparison.sums import same_summands
from kneser.recognition.decomposition.proving import recorded_root
from kneser.recognition.decomposition.questions import root_of
from kneser.recognition.engine.subjects import exterior_of, load_knot, require_knot_exterior
from kneser.recognition.engine.verdicts import Verdict
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

PURPOSE = "the search for a homeomorphism"


def is_homeomorphic(
    a: object, b: object, *, oriented: bool = False, effort: int = 1, **options: Unpack[LPOptions]
) -> bool:
    """Whether two manifolds are homeomorphic; if ``oriented``, by a map that keeps orientation.

    Each is connected and orientable, and is closed or bounded by real or ideal tori. It has the
    orientation of its tetrahedron 0. A link stands for its exterior, and peripheral curves play no
    part. The search is conclusive for graph manifolds and their sums, wherever `decompose` is.
    With hyperbolic pieces, a search for moves races against invariants, for a time that ``effort``
    multiplies.

    Raises:
        Undecided: if neither side wins that race. It is never a "no".

    >>> is_homeomorphic("L(7,1)", "L(7,2)"), is_homeomorphic("L(7,2)", "L(7,3)")
    (False, True)
    >>> is_homeomorphic("L(7,2)", "L(7,3)", oriented=True)
    False
    """
    oriented, effort = flag(oriented, "oriented"), integer(effort, "effort", least=0)
    with Run(**options) as run:
        return _decide(exterior_of(a)[0], exterior_of(b)[0], oriented, effort, run)


def is_same_knot(
    a: object, b: object, *, mirror: bool = True, effort: int = 1, **options: Unpack[LPOptions]
) -> bool:
    """Whether two knots are isotopic or, if ``mirror`` allows it, are mirror images.

    The direction of a knot plays no part. Knots are determined by their oriented exteriors (Gordon
    and Luecke), so this asks `is_homeomorphic`, with the same ``effort`` and `Undecided`. A
    triangulation is trusted to be the exterior of a knot in S³ if its boundary and homology fit.

    >>> from kneser import Link
    >>> trefoil = Link.torus(2, 3)
    >>> [is_same_knot(trefoil, trefoil.mirror(), mirror=m) for m in (True, False)]
    [True, False]
    """
    mirror, effort = flag(mirror, "mirror"), integer(effort, "effort", least=0)
    with Run(**options) as run:

        def same(*knots: Link | Triangulation, oriented: bool = True) -> bool:
            ours, theirs = (_knot_exterior(knot, run) for knot in knots)
            return _decide(ours, theirs, oriented, effort, run)

        first, second = (load_knot(knot, "comparing knots") for knot in (a, b))
        with suppress(Undecided):
            if (answer := same_summands(first, second, mirror, same, run)) is not None:
                return answer
        return same(first, second, oriented=not mirror)


def prove_homeomorphic(
    subjects: Sequence[Triangulation | Link], run: Run, *, oriented: bool, effort: int
) -> Verdict:
    """The subjects' curves, and then the reasons that the comparison has found."""
    (a, first), (b, second) = (recorded_root(subject, PURPOSE) for subject in subjects)
    comparison = Comparison(Side(a, effort, run), Side(b, effort, run), oriented, run)
    return Verdict(comparison.decide(effort), [*first, *second, *comparison.steps])


def _knot_exterior(knot: Link | Triangulation, run: Run) -> Triangulation:
    t, is_diagram = exterior_of(knot)
    if not is_diagram:
        require_knot_exterior(t, "comparing knots", run, "is_homeomorphic takes other manifolds")
    return t


def _decide(a: Triangulation, b: Triangulation, oriented: bool, effort: int, run: Run) -> bool:
    ours, theirs = (Side(root, effort, run) for root in [root_of(t, PURPOSE) for t in (a, b)])
    return Comparison(ours, theirs, oriented, run).decide(effort)
