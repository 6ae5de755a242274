"""Whether the boundary of a connected manifold has a compressing disc."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.theorems import Theorem
from ..core.triangulation import IDENTITY, SIGN, SWAP, Table, Triangulation, compose
from ..core.values import boolean, require
from ..facts.compression import compresses
from ..facts.reductions import complexity
from ..facts.subjects import KNOT
from ..facts.wording import name_of_manifold

LOOP = Theorem(
    "The loop theorem",
    "a boundary component of any 3-manifold has a compressing disc exactly when its fundamental "
    "group does not inject",
    "Papakyriakopoulos 1957; Stallings 1960",
)


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    answer = boolean(claim.answer, "the answer")
    require(t.is_connected, "the subject must be connected")
    opening = ""
    if not t.is_orientable:
        opening = "The manifold has the same answer as its orientable double cover. "
        with steps.step() as step:
            t = Triangulation(double_cover(t))
            steps.uses(LOOP)
            step.text, step.size = "Pass to the orientable double cover.", t.size
    if compresses(t, steps) is not answer:
        return None
    if not complexity([t]):
        return f"{opening}No boundary component has positive genus, so none has an essential curve."
    total = (
        f"{opening}The sum of 2g − 1 over the boundary components of genus g > 0 is "
        f"{complexity([t])}. Only a cut along a compressing disc lowers it"
    )
    if answer:
        return f"{total}, and it is lower for the final pieces."
    return (
        f"{total}, and it is the same for the final pieces. So a compressing disc would survive in "
        "one of them, but their boundaries are incompressible."
    )


def double_cover(t: Triangulation) -> Table:
    """Tetrahedron i lifts to i, and to size + i with its vertices 2 and 3 swapped.

    An even gluing changes sheets, so every gluing of the cover is odd.
    """
    names = IDENTITY, SWAP[2][3]
    table: Table = [[None] * 4 for _ in range(2 * t.size)]
    for i, f, j, p in t.glued:
        for sheet in 0, 1:
            beyond = sheet ^ (SIGN[p] > 0)
            gluing = compose(names[beyond], compose(p, names[sheet]))
            table[i + sheet * t.size][names[sheet][f]] = j + beyond * t.size, gluing
    return table


def _statement(claim: Claim) -> str:
    subject = name_of_manifold(claim)
    return f"{subject} has {'a' if claim.answer else 'no'} compressing disc"


QUESTION = Question(
    [TRIANGULATION, KNOT],
    _rule,
    _statement,
    definitions=[
        "a compressing disc is a properly embedded disc whose boundary bounds no disc in the "
        "manifold's boundary, with ideal vertices truncated"
    ],
)
