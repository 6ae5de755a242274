"""The fact that gives the Thurston norm of a leaf's class. ``docs/format/norms.md`` proves it."""

from typing import Any

from ..core.algebra import dot
from ..core.reading import Steps
from ..core.theorems import Theorem
from ..core.values import array, require
from .equations import Equations
from .markings import Marked
from .oriented import PrimitiveClass, reduced
from .reductions import Fact, Leaf
from .sides import crossings
from .surgery import MAX_DISCS, SPARE_DISCS

SEMINORM = Theorem(
    "The Thurston norm",
    "in a compact orientable manifold, the least complexity of a surface dual to a class is "
    "linear on rays and subadditive",
    "Thurston 1986",
)


def _taut(leaf: Leaf, steps: Steps, parts: Any) -> str:
    piece = leaf.piece
    assert isinstance(piece, Marked)
    heights = piece.cocycle(0)
    cls = PrimitiveClass(
        piece, [heights[t][b] - heights[t][a] for t, a, b in piece.first_appearances]
    )
    equations = Equations(piece)
    cone, total, norm, discs = equations.cone("standard"), [0] * len(piece.edges), 0, 0
    for item in array(parts, "the parts"):
        copies, value = array(item, "a part", 2)
        require(type(copies) is int, "the number of copies must be an integer")
        surface = cone.point(value)
        discs += sum(surface)
        require(discs <= MAX_DISCS, f"the surfaces have more than {MAX_DISCS:,} discs")
        steps.spend(sum(surface), "discs", SPARE_DISCS)
        total = [x + copies * y for x, y in zip(total, crossings(piece, surface), strict=True)]
        norm += abs(copies) * max(0, -dot(equations.euler, surface))
    require(reduced(piece, total) == cls.cocycle, "the surfaces are not in the class")
    steps.show(piece, "standard", parts[0][1])
    steps.uses(SEMINORM)
    lower = f" {cls.check_norm_at_least(norm, steps)}" if norm else ""
    leaf.values["norm"] = cls.multiple * norm
    leaf.shown.add(f"norm {cls.multiple * norm}")
    which = "The class" if cls.multiple == 1 else f"The class is {cls.multiple} times one that"
    return f"{which} is dual to two-sided normal surfaces with χ₋ = {norm}.{lower}"


TAUT = {"taut": Fact(1, _taut)}
