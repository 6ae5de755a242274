"""The facts that show a piece to be hyperbolic: strict angles, shapes, and a finite cover."""

from typing import Any

from ...core.reading import Steps
from ...core.theorems import Theorem
from ...core.values import require
from ..actions import connected_cover
from ..leaves import strict_angles
from ..marked import History
from ..markings import Marked
from ..reductions import Fact, Leaf, Rules, reduce
from ..theorems import HYPERBOLISATION
from .shapes import FILLS_HYPERBOLIC, check_shapes

COVERS = Theorem(
    "Hyperbolic covers",
    "an orientable manifold, closed or bounded by tori, that has a hyperbolic finite cover is "
    "hyperbolic",
    "Gabai-Meyerhoff-Thurston 2003 if it is closed; Thurston 1982 if not",
)

HYPERBOLIC = "hyperbolic"


def _strict_angles(leaf: Leaf, steps: Steps, value: Any) -> str:
    strict_angles(leaf, steps, value)
    steps.uses(HYPERBOLISATION)
    leaf.shown.add(HYPERBOLIC)
    return "It has a strict angle structure, so it is hyperbolic."


_DIRECT: Rules = {
    "strict-angles": Fact(1, _strict_angles),
    "shapes": Fact(1, check_shapes, once=True),
}


def _cover(leaf: Leaf, steps: Steps, value: Any) -> str:
    piece = leaf.piece
    require(not piece.unglued, "only a closed or an ideal piece may be covered")
    history = History(cover := Marked(connected_cover(piece, value, steps), {}, []))
    names = ["moves", "drill"] if piece.is_closed else ["moves"]
    leaves = reduce(cover, steps, {**_DIRECT, **history.changes(*names)})
    wanted = FILLS_HYPERBOLIC if piece.is_closed else HYPERBOLIC
    require(len(leaves) == 1 and wanted in leaves[0].shown, "the cover is not shown hyperbolic")
    steps.uses(COVERS)
    leaf.shown.add(HYPERBOLIC)
    return f"A cover of it with {cover.size // piece.size} sheets is hyperbolic, and so is it."


HYPERBOLIC_FACTS: Rules = {**_DIRECT, "cover": Fact(1, _cover, once=True)}
