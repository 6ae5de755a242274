"""A point of a cone that is positive in every column, or the proof that there is none."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

from kneser.common.run import Run
from kneser.lpcore.model.system import FREE, POSITIVE, ZERO
from kneser.lpcore.solvers._solver import primitive
from kneser.lpcore.solvers.simplex._kernel import Kernel
from kneser.lpcore.tree._traversal import Traversal
from kneser.lpcore.tree.explorer import Explorer, Task
from kneser.lpcore.tree.search import Point

if TYPE_CHECKING:
    from kneser.lpcore.cone import Cone

#: For a single LP, ``auto`` prefers HiGHS once the tableau has more entries than this.
MAX_KERNEL_ENTRIES = 400_000

_FREE, _ZERO, _POSITIVE = bytes([FREE]), bytes([ZERO]), bytes([POSITIVE])


def positive_point(cone: Cone, run: Run, *, record: bool = False) -> tuple[Point | None, Point]:
    """A primitive point with no zero entry; or else None and, with ``record``, a Farkas vector y.

    The cone must have no groups. Then yA is at most 0 everywhere and negative in some column, and
    by Stiemke's theorem exactly one of the two exists. Being a cone, it is one LP: all x >= 1.
    """
    equations, slacks = cone._heights
    state = _POSITIVE * cone._columns + _FREE * slacks + _ZERO
    large = (equations + slacks) * len(state) > MAX_KERNEL_ENTRIES
    run.tick()
    if large or not run.is_automatic:
        explorer = Explorer(cone, (), listing=False, record=record)
        explorer.large, explorer.limit = large, 0
        walks, _ = explorer.walk(Task(-1, state), 0, run)
    else:  # an `Explorer` would add a fifth to the time of a tiny LP
        kernel = Kernel(cone.equations, cone.inequalities, (), cone._columns, run, record=record)
        walks, _ = Traversal(
            kernel,
            (),
            cone._columns,
            len(state),
            listing=False,
            record=record,
            order=(),
            audit=None,
        ).explore(-1, 1, state, 0, 0, run)
    if walks and walks[0].points:
        run.found += 1
        if run.audit:
            from kneser.lpcore.solvers.ppl import audit_point

            audit_point(explorer.system(-1), walks[0].points[0], run)
        return walks[0].points[0], ()
    return None, primitive(json.loads(walks[0].proof[:-1])) if record else ()
