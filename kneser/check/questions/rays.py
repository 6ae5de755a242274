"""The admissible extreme rays of a cone."""

from ..core.claims import CONE, Claim, Question
from ..core.cones import Cone
from ..core.reading import Steps
from ..facts.lists import complete_list


def _rule(cone: Cone, claim: Claim, steps: Steps) -> str:
    return complete_list(cone, claim.answer, steps, "the cone")


def _statement(claim: Claim) -> str:
    return f"the cone's admissible extreme rays are exactly the {len(claim.answer)} listed"


QUESTION = Question([CONE], _rule, _statement, version=1)
