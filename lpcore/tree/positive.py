"""A point of a cone that is positive in every column, or the proof that there is none."""

from __future__ import annotations

from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import FREE, POSITIVE, ZERO, Point
from kneser.lpcore.solvers.selection import decide_node

_FREE, _ZERO, _POSITIVE = bytes([FREE]), bytes([ZERO]), bytes([POSITIVE])


def positive_point(cone: ConeRows, run: Run, *, record: bool = False) -> tuple[Point | None, Point]:
    """A primitive point with no zero entry; or else None and, with ``record``, a Farkas vector y.

    The cone must have no groups. Then yA is at most 0 everywhere and negative in some column, and
    by Stiemke's theorem exactly one of the two exists. Being a cone, it is one LP: all x >= 1.
    """
    state = _POSITIVE * cone._columns + _FREE * cone._heights[1] + _ZERO
    point, farkas, _ = decide_node(cone, state, run, explain=record)
    run.nodes += 1
    if run.audit:
        from kneser.lpcore.solvers.ppl import Referee, audit_leaf, audit_point

        if point is None:
            audit_leaf(Referee(cone._system(), run), state, None)
        else:
            audit_point(cone._system(), point[: cone._columns], run)
    if point is None:
        return None, tuple(farkas)
    run.found += 1
    return tuple(point[: cone._columns]), ()
