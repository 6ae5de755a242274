"""Whether a closed orientable manifold is Haken."""

from ..core.claims import TRIANGULATION, Question
from ..core.values import boolean
from ..facts.haken import why_haken
from ..facts.wording import yes_or_no

QUESTION = Question(
    [TRIANGULATION],
    lambda t, claim, steps: why_haken(t, steps, boolean(claim.answer, "the answer")),
    yes_or_no("the manifold is {}Haken"),
    definitions=[
        "Haken means irreducible, with a two-sided incompressible surface that is not a sphere"
    ],
    version=1,
)
