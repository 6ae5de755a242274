"""The crosscap number of a knot."""

from typing import Any

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..core.values import choice, require
from ..facts import theorems
from ..facts.handlebodies import recognise
from ..facts.homology import homology
from ..facts.leaves import EFFICIENCY, RULES
from ..facts.links import LINK
from ..facts.marked import History
from ..facts.markings import Marked
from ..facts.records import take
from ..facts.reductions import reduce
from ..facts.spanning import SPANNING
from ..facts.subjects import KNOT

DEFINITION = (
    "the crosscap number of a knot in S3 is the least 1 - chi of a connected non-orientable "
    "surface that it bounds, except that the unknot has 0"
)


def _marked_exterior(code: Any, steps: Steps) -> Marked:
    piece: Marked = LINK.parse(code, steps)
    require(len(piece.labels) == 1, "the diagram has more than one component")
    return piece


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    require(type(claim.answer) is int, "the answer must be an integer")
    bare = Triangulation(t.table)
    if claim.answer == 0:
        reason = recognise(bare, steps, True, 1, in_sphere=claim.kind == "knot")
        return reason and f"{reason} So the knot is trivial."
    is_exterior = (
        t.is_connected and t.is_orientable and t.boundary == [0] and homology(t) == (1, ())
    )
    require(is_exterior, "a knot's exterior is connected and orientable, with one torus and H1 = Z")
    [source] = take(steps, "meridian", 1)
    if choice(source, "the meridian's source", ["diagram", "filling"]) == "filling":
        leaves = reduce(bare, steps, {**RULES, **SPANNING})
    else:
        require(isinstance(t, Marked), "the subject is not a diagram")
        assert isinstance(t, Marked)
        changes = History(t).changes("moves", "truncate", "cone")
        leaves = reduce(t, steps, {**changes, **EFFICIENCY, **SPANNING})
    exteriors = [leaf for leaf in leaves if not leaf.is_sphere(steps)]
    if [leaf.values.get("crosscap") for leaf in exteriors] != [claim.answer]:
        return None
    same = "The final piece is the knot's exterior."
    if theorems.CRUSHING in steps.theorems:
        same = f"With H₁ = Z, crushing has lost only spheres and balls: {exteriors[0].name} is it."
    return (
        f"{same} It has a spanning surface that gives {claim.answer}, with a half-twisted band "
        "added if it is orientable, and none that gives less."
    )


def _statement(claim: Claim) -> str:
    knot = "the knot" if claim.kind == "knot" else "the manifold is the exterior of a knot that"
    return f"{knot} has crosscap number {claim.answer}"


#: A knot's diagram, whose exterior keeps the meridian.
MARKED_KNOT = KNOT._replace(parse=_marked_exterior, version=2)

QUESTION = Question((TRIANGULATION, MARKED_KNOT), _rule, _statement, definitions=(DEFINITION,))
