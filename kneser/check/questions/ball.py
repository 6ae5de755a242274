"""Whether a manifold is the 3-ball."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..core.values import boolean
from ..facts.handlebodies import recognise
from ..facts.wording import yes_or_no


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    return recognise(t, steps, boolean(claim.answer, "the answer"), genus=0)


QUESTION = Question([TRIANGULATION], _rule, yes_or_no("the manifold is {}the 3-ball"), version=1)
