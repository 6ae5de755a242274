"""The rays of many parts of one cone, each cut off by one more inequality."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from kneser.common.run import Run
from kneser.lpcore.cone import Cone, Method
from kneser.lpcore.polyhedra._description import Description
from kneser.lpcore.tree.explorer import Explorer, Task
from kneser.lpcore.tree.search import Point

#: The nanoseconds allowed to the whole cone, for each part and each entry of the equations. That
#: is from a tenth to a third of what the parts would take.
PART_WORK = 30


def rays_if_cheaper(cone: Cone, parts: int, method: Method, run: Run) -> list[Point] | None:
    """The whole cone's rays, or None if listing so many parts seems the better way."""
    if method == "double-description":  # it would repeat nearly all its work for each part
        return list(cone._rays(method, run))
    if not run.is_automatic or parts < 2:
        return None
    explorer = Explorer(cone, (), listing=True, record=False)
    budget = PART_WORK * parts * cone.columns * len(cone.equations)
    if explorer.large:
        return None
    root = explorer.state()
    assert root is not None
    [walk], _ = explorer.walk(Task(-1, root), budget, run)
    return None if walk.open else walk.points


def rays_of_parts(
    cone: Cone, forms: Sequence[Point], known: list[Point] | None, method: Method, run: Run
) -> Iterator[tuple[Cone, list[Point]]]:
    """For each form, the part where it is at least 0, and its rays.

    If the cone's own rays are ``known``, each part is one double description step from them.
    """
    for form in forms:
        run.tick()
        bounds = (*cone.inequalities, form)
        part = Cone._trusted(cone.equations, cone.exclusive, bounds, cone.columns)
        if known is None:
            yield part, list(part._rays(method, run))
        else:
            rank = len(cone.equations)
            description = Description(cone.columns, cone.exclusive, len(bounds), run, known, rank)
            description.bound(bounds)
            yield part, description.rays()
