"""The filtered double description method: a cone's rays without linear programming.

Start from the orthant, whose rays are the unit vectors, and impose one row at a time. The new rays
are the old ones that satisfy the row, and the points where it cuts an edge between two old ones
(Motzkin and others, 1953). Only admissible rays are kept (Burton, 2010). Even so, the cones on the
way can have far more rays than the last, which is why the tree traversal wins on large problems.
"""

from __future__ import annotations

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import Point
from kneser.lpcore.polyhedra._description import Description


def rays(cone: ConeRows, run: Run) -> list[Point]:
    """The admissible extreme rays, as primitive vectors in increasing order."""
    run.tick()
    inequalities = cone.inequalities
    description = Description(cone.columns, cone.exclusive, len(inequalities), run)
    description.intersect(cone.equations)
    description.bound(inequalities)
    found = description.rays()
    run.found += len(found)
    return found


def preferred(cone: ConeRows, run: Run) -> bool:
    """Whether ``method="auto"`` means this method. Asking for a solver or an audit rules it out."""
    limit = (
        tuning.DESCRIPTION_COLUMNS if cone.exclusive else tuning.DESCRIPTION_COLUMNS_WITHOUT_GROUPS
    )
    return cone.columns <= limit and run.is_automatic
