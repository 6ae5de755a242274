"""Listing rays up to symmetry, and then taking their images."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import TYPE_CHECKING

from kneser.common.run import Run
from kneser.lpcore.model.system import POSITIVE, ZERO
from kneser.lpcore.tree.explorer import Explorer
from kneser.lpcore.tree.search import Point, walk_rays

if TYPE_CHECKING:
    from kneser.lpcore.cone import Cone

#: Lists a whole group of permutations of the columns that keep the cone and its groups.
Symmetries = Callable[[], Sequence[Sequence[int]]]


def symmetric_rays(cone: Cone, symmetries: Symmetries, run: Run) -> Iterator[Point]:
    """The admissible extreme rays. A search that ends in its first walk never asks for the group.

    At most one open node has no positive variable. Up to symmetry, the other nodes hold every ray
    that is not 0 on all of its set Z. So it needs only the rays that are 0 on all images of Z.
    """
    group: Sequence[Sequence[int]] | None = None

    def narrow(state: bytes) -> bytes:
        nonlocal group
        if POSITIVE in state:
            return state
        if group is None:
            group = symmetries()
        narrowed = bytearray(state)
        zeros: set[int] = set()
        for v in range(cone.columns):
            if state[v] == ZERO and v not in zeros:
                zeros.update(images[v] for images in group)
        for v in zeros:
            narrowed[v] = ZERO
        return bytes(narrowed)

    explorer = Explorer(cone, (), listing=True, record=False)
    found = []
    for ray in walk_rays(explorer, explorer.state(), run, narrow=narrow):
        found.append(ray)
        yield ray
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
