"""The facts that show a piece to be hyperbolic: strict angles, shapes, and a finite cover."""

from typing import Any

from ...core.reading import Steps
from ...core.theorems import Theorem
from ...core.triangulation import Table
from ...core.values import require
from ..leaves import FACTS, parse_action
from ..marked import History
from ..markings import Marked
from ..reductions import Fact, Leaf, Rules, pieces_of, reduce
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
    angles = FACTS["strict-angles"]
    assert isinstance(angles, Fact)
    angles.check(leaf, steps, value)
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
    degree, action = parse_action(piece, value)
    table: Table = [[None] * 4 for _ in range(degree * piece.size)]
    for t, f, u, p in piece.glued:
        for sheet, beyond in enumerate(action[t, f]):
            table[sheet * piece.size + t][f] = beyond * piece.size + u, p
    require(len(pieces_of(table, steps)) == 1, "the cover is not connected")
    history = History(cover := Marked(table, {}, []))
    names = ["moves", "drill"] if piece.is_closed else ["moves"]
    leaves = reduce(cover, steps, {**_DIRECT, **history.changes(*names)})
    wanted = FILLS_HYPERBOLIC if piece.is_closed else HYPERBOLIC
    require(len(leaves) == 1 and wanted in leaves[0].shown, "the cover is not shown hyperbolic")
    steps.uses(COVERS)
    leaf.shown.add(HYPERBOLIC)
    return f"A cover of it with {degree} sheets is hyperbolic, and so is it."


HYPERBOLIC_FACTS: Rules = {**_DIRECT, "cover": Fact(1, _cover, once=True)}
