"""Listing rays up to symmetry, and then taking their images."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter

from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import POSITIVE, ZERO, Point
from kneser.lpcore.tree.cone_problem import ConeProblem
from kneser.lpcore.tree.scheduler import Scheduler
from kneser.lpcore.tree.subtrees import Subtree

#: Lists a whole group of permutations of the columns that keep the cone and its groups.
Symmetries = Callable[[], Sequence[Sequence[int]]]


class _UpToSymmetry:
    """Narrows a search, so that it lists at least one ray from each orbit.

    At most one open node has no positive variable. Let Z be the variables that it holds at 0.
    Every ray that is positive somewhere on Z lies in another node, and a ray that is positive on
    an image of Z is an image of such a ray. So this node may hold all images of Z at 0.
    """

    def __init__(self, cone: ConeRows, symmetries: Symmetries) -> None:
        self.cone, self.symmetries = cone, symmetries
        self.group: Sequence[Sequence[int]] | None = None

    def __call__(self, left: list[Subtree]) -> list[Subtree]:
        if isinstance(state := left[-1].node, bytes) and POSITIVE not in state:
            return [*left[:-1], left[-1]._replace(node=self._with_orbits_at_zero(state))]
        return left

    def _with_orbits_at_zero(self, state: bytes) -> bytes:
        if self.group is None:
            self.group = self.symmetries()
        zeros: set[int] = set()
        for v in range(self.cone.columns):
            if state[v] == ZERO and v not in zeros:
                zeros.update(images[v] for images in self.group)
        return bytes(ZERO if v in zeros else held for v, held in enumerate(state))


def symmetric_rays(cone: ConeRows, symmetries: Symmetries, run: Run) -> Iterator[Point]:
    """The admissible extreme rays. A search that ends in its first walk never needs the group."""
    problem = ConeProblem(cone, listing=True, record=False)
    narrow = _UpToSymmetry(cone, symmetries)
    found = []
    for ray in Scheduler(problem, problem.roots(), run, narrow=narrow).points():
        found.append(ray)
        yield ray
    group = narrow.group
    if group is None or len(group) < 2:
        return
    movers = [itemgetter(*images) for images in group]
    rays: set[Point] = set()
    for ray in found:
        if ray not in rays:
            run.tick()
            rays.update(move(ray) for move in movers)
    run.found += len(rays) - len(found)
    yield from rays.difference(found)
