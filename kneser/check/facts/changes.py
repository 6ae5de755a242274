"""The usual changes of a reduction: moves, truncating, coning and crushing."""

from typing import Any

from ..core.reading import Steps
from ..core.triangulation import Table, Triangulation
from ..core.values import require
from . import surgery, theorems
from .moves import replay
from .reductions import Change, Rules, pieces_of
from .surfaces import Surface

Result = tuple[list[Triangulation], str]


def _moves(piece: Triangulation, steps: Steps, log: Any) -> Result:
    steps.uses(theorems.MOVES)
    parts = _parts(piece, replay(piece, log), steps)
    return parts, f"Make {len(log):,} local move{'s' * (len(log) != 1)}."


def _truncate(piece: Triangulation, steps: Steps) -> Result:
    steps.uses(theorems.TRUNCATION)
    return _parts(piece, surgery.truncate(piece), steps), "Truncate the ideal vertices."


def _cone(piece: Triangulation, steps: Steps) -> Result:
    parts = _parts(piece, surgery.cone(piece), steps)
    return parts, "Cone each real boundary component to a point."


def _crush(piece: Triangulation, steps: Steps, coords: Any, ray: Any) -> Result:
    surface = crushable(piece, steps, coords, ray)
    parts = _parts(piece, surgery.crush(piece, surface.vector), steps)
    return parts, f"Crush a normal {surface.name()}."


def crushable(piece: Triangulation, steps: Steps, coords: Any, ray: Any) -> Surface:
    """The surface of a record, if the crushing theorem covers it."""
    allowed = piece.is_closed or (piece.is_orientable and not piece.ideal)
    require(allowed, "only a closed or a compact orientable triangulation may be crushed")
    surface = Surface.exhibited(piece, steps, coords, ray)
    require(surface.spoils_efficiency(steps), "the surface is no sphere, disc or one-sided plane")
    steps.uses(theorems.CRUSHING if piece.is_orientable else theorems.NON_ORIENTABLE_CRUSHING)
    return surface


def _parts(piece: Triangulation, table: Table, steps: Steps) -> list[Triangulation]:
    parts = pieces_of(table, steps)
    require(not piece.is_closed or all(p.is_closed for p in parts), "the result is not closed")
    return parts


CHANGES: Rules = {
    "moves": Change(1, _moves, version=1, rewrites=True),
    "truncate": Change(0, _truncate, version=1, rewrites=True),
    "cone": Change(0, _cone, version=1, rewrites=True),
    "crush": Change(2, _crush, version=1),
}
