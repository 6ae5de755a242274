"""The rays of many parts of one cone, each cut off by one more inequality."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeVar

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import Point
from kneser.lpcore.polyhedra._description import Description
from kneser.lpcore.polyhedra.rays import Method, extreme_rays
from kneser.lpcore.tree.cone_problem import ConeProblem

AnyCone = TypeVar("AnyCone", bound=ConeRows)


def rays_if_cheaper(cone: ConeRows, parts: int, method: Method, run: Run) -> list[Point] | None:
    """The whole cone's rays, or None if listing so many parts seems the better way."""
    if method == "double-description":  # it would repeat nearly all its work for each part
        return list(extreme_rays(cone, method, run))
    if not run.is_automatic or parts < 2:
        return None
    problem = ConeProblem(cone, listing=True, record=False)
    if problem.large:
        return None
    budget = tuning.PART_WORK * parts * cone.columns * len(cone.equations)
    [walk] = problem.explore(problem.roots()[0], budget, run).walks
    return None if walk.open else walk.points


def rays_of_parts(
    cone: AnyCone, forms: Sequence[Point], known: list[Point] | None, method: Method, run: Run
) -> Iterator[tuple[AnyCone, list[Point]]]:
    """For each form, the part where it is at least 0, and its rays.

    If the cone's own rays are ``known``, each part is one double description step from them.
    """
    for form in forms:
        run.tick()
        bounds = (*cone.inequalities, form)
        part = cone._trusted(cone.equations, cone.exclusive, bounds, cone.columns)
        if known is None:
            yield part, list(extreme_rays(part, method, run))
        else:
            rank = len(cone.equations)
            description = Description(cone.columns, cone.exclusive, len(bounds), run, known, rank)
            description.bound(bounds)
            yield part, description.rays()
