"""The vertex normal or almost normal surfaces of a triangulation."""

from ..core.algebra import dot
from ..core.claims import TRIANGULATION, Claim, Question
from ..core.cones import check_list
from ..core.reading import Steps
from ..core.theorems import Theorem
from ..core.triangulation import Triangulation
from ..core.values import array, boolean, choice, require
from ..facts.conversion import WITHOUT_TRIANGLES, with_triangles
from ..facts.equations import COORDINATES, Equations
from ..facts.lists import complete_list

CONVERSION = Theorem(
    "Conversion",
    "the double description method, started from the vertex links and the closed quad vertex "
    "surfaces, gives exactly the standard vertex surfaces, and likewise with octagons",
    "Burton 2009",
)


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    coords = choice(claim.options["coords"], "coords", COORDINATES)
    embedded = boolean(claim.options["embedded"], "embedded")
    equations = Equations(t)
    if closed := boolean(claim.options["closed"], "closed"):
        cone = equations.closed_surface_cone(coords, embedded=embedded)
    else:
        cone = equations.cone(coords, closed=False, embedded=embedded)
    if coords not in WITHOUT_TRIANGLES:
        return complete_list(cone, claim.answer, steps, "the matching equations' cone")

    name, items = steps.take()
    require(name == "from-quads", "a list with triangles must start from the list without them")
    fewer = WITHOUT_TRIANGLES[coords]
    reduced = equations.cone(fewer, embedded=embedded)
    known = check_list(reduced, array(items, "the record", 1)[0], steps)
    stated = [cone.point(item) for item in array(claim.answer, "the answer")]
    rays = with_triangles(equations, fewer, reduced, known)
    steps.uses(CONVERSION)
    if closed:  # the closed surfaces are a face of the cone
        rays = [ray for ray in rays if not any(dot(row, ray) for row in cone.equations)]
    if sorted(rays) != sorted(stated):
        return None
    return (
        f"A search tree shows that a list in {fewer} coordinates, of length {len(known):,}, is "
        "complete. The checker converts that list itself, and gets exactly the answer."
    )


def _statement(claim: Claim) -> str:
    things = f"{'closed ' * claim.options['closed']}{claim.options['coords']} vertex surfaces"
    things += "" if claim.options["embedded"] else ", embedded or not,"
    return f"the triangulation's {things} are exactly the {len(claim.answer)} listed"


QUESTION = Question(
    [TRIANGULATION],
    _rule,
    _statement,
    options=("coords", "closed", "embedded"),
    definitions=[
        "a vertex surface is the least integer vector on an extreme ray; it may be one-sided, may "
        "have several octagons of one type, and unless closed may spin in quad coordinates"
    ],
    version=1,
)
