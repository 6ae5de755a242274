"""A knot's diagram as the subject of a certificate."""

from typing import Any

from ..core.claims import SubjectKind
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from . import theorems
from .knots import arcs_of, octahedra, strand_of
from .reidemeister import after_moves
from .wording import compact_json


def _exterior(code: Any, steps: Steps) -> Triangulation:
    strands = after_moves([strand_of(code)], steps)
    with steps.step() as step:
        piece = Triangulation(octahedra(arcs_of(strands)))
        steps.uses(theorems.OCTAHEDRA)
        step.text, step.size = "Triangulate the knot's exterior from its diagram.", piece.size
    return piece


KNOT = SubjectKind(
    "knot", _exterior, lambda code: f"the knot with PD code {compact_json(code)}", version=1
)
