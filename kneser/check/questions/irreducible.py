"""Whether every sphere in a closed manifold bounds a ball."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..core.values import boolean
from ..facts.sums import decompose
from ..facts.wording import yes_or_no


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    parts = decompose(t, steps)
    return parts.why_irreducible() if boolean(claim.answer, "the answer") else parts.why_reducible()


QUESTION = Question(
    [TRIANGULATION],
    _rule,
    yes_or_no("the manifold is {}irreducible"),
    definitions=[
        "irreducible means that every embedded sphere bounds a ball; projective planes are allowed"
    ],
    version=1,
)
