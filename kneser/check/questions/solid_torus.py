"""Whether a manifold, or the exterior of a knot, is a solid torus."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..core.values import boolean
from ..facts.handlebodies import recognise
from ..facts.subjects import KNOT
from ..facts.wording import yes_or_no


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    answer = boolean(claim.answer, "the answer")
    return recognise(t, steps, answer, genus=1, in_sphere=claim.kind == "knot")


def _statement(claim: Claim) -> str:
    if claim.kind == "knot":
        return yes_or_no("the knot is {}the unknot")(claim)
    name = "the exterior of the unknot" if claim.question == "unknot" else "a solid torus"
    return yes_or_no("the manifold is {}" + name)(claim)


QUESTION = Question([TRIANGULATION, KNOT], _rule, _statement, version=1)
