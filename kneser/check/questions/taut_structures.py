"""The taut angle structures of a triangulation."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..facts.equations import angle_cone
from ..facts.lists import complete_list


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str:
    name = "the angle cone, where a tetrahedron may have only one angle that is not 0"
    return complete_list(angle_cone(t, taut=True), claim.answer, steps, name)


def _statement(claim: Claim) -> str:
    return f"the triangulation's taut structures are exactly the {len(claim.answer)} listed"


QUESTION = Question(
    [TRIANGULATION],
    _rule,
    _statement,
    definitions=[
        "a taut structure is an angle structure whose angles are 0 or pi; it need not be "
        "transverse, as Lackenby's are"
    ],
    version=1,
)
