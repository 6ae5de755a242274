"""The genus of a knot, from the Thurston norm of its exterior."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.theorems import IN_THE_FORMAT, Theorem
from ..core.triangulation import Triangulation
from ..core.values import require
from ..facts.homology import homology
from ..facts.norm_claims import divisibility, norm_of, with_class
from ..facts.subjects import KNOT

GENUS = Theorem(
    "Genus and norm",
    "in the exterior of a knot of genus g in a homology sphere, a generator of H1 has Thurston "
    "norm 2g - 1, or 0 if g = 0",
    f"Thurston 1986; {IN_THE_FORMAT}",
)


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    require(type(claim.answer) is int, "the answer must be an integer")
    root = with_class(t, steps)
    is_exterior = t.boundary == [0] and homology(t) == (1, ())
    require(is_exterior, "a knot's exterior has one boundary torus, and H1 = Z")
    require(divisibility(root) == 1, "the class must generate H1")
    norm, reason = norm_of(root, steps)
    if (norm + 1) // 2 != claim.answer:
        return None
    steps.uses(GENUS)
    return f"{reason} That is 2g − 1 for a knot of genus g > 0, and 0 for genus 0."


def _statement(claim: Claim) -> str:
    knot = (
        "the knot" if claim.kind == "knot" else "the knot with this exterior, in a homology sphere,"
    )
    return f"{knot} has genus {claim.answer}"


QUESTION = Question((TRIANGULATION, KNOT), _rule, _statement)
