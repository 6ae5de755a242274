"""Whether a triangulation has a strict angle structure."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.cones import check_tree
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..facts.equations import angle_cone


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    cone = angle_cone(t)
    if claim.answer is None:
        check_tree(cone, steps, start=range(cone.columns))
        return "A combination of the angle equations shows that no solution is positive everywhere."
    if all(cone.point(claim.answer)):
        return "The given angles are positive, and satisfy the equations."
    return None


def _statement(claim: Claim) -> str:
    return f"the triangulation has {'a' if claim.answer else 'no'} strict angle structure"


QUESTION = Question(
    [TRIANGULATION],
    _rule,
    _statement,
    definitions=[
        "strict angles are positive, equal on opposite edges, and sum to pi at each corner of a "
        "tetrahedron and to 2 pi round each internal edge; boundary edges are not constrained"
    ],
    version=1,
)
