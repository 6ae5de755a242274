"""Whether a triangulation is 0-efficient."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..core.values import boolean
from ..facts.leaves import FACTS
from ..facts.reductions import EFFICIENT, INEFFICIENT, reduce
from ..facts.wording import yes_or_no


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    [leaf] = reduce(t, steps, FACTS)  # the claim is about t itself, so nothing may change it
    if boolean(claim.answer, "the answer"):
        if EFFICIENT in leaf.shown and 2 not in t.boundary:
            return "No boundary component is a sphere, and no normal sphere or disc has a quad."
    elif 2 in t.boundary:
        return "A boundary component is a sphere, which the definition excludes."
    elif INEFFICIENT in leaf.shown:
        return "The surface below, or its double, is a normal sphere or disc and no vertex link."
    return None


QUESTION = Question(
    [TRIANGULATION],
    _rule,
    yes_or_no("the triangulation is {}0-efficient"),
    definitions=[
        "0-efficient means, as in Regina, that every compact normal sphere or disc is a vertex "
        "link and that no boundary component is a sphere; Jaco and Rubinstein allow some balls"
    ],
    version=1,
)
