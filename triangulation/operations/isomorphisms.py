"""Listing the combinatorial isomorphisms between two triangulations."""

from __future__ import annotations

from collections.abc import Iterator

from kneser.triangulation.core._isosig import encode, split
from kneser.triangulation.core.cell_complex import T
from kneser.triangulation.core.perm import PERMS, Perm
from kneser.triangulation.markings.maps import Map
from kneser.triangulation.operations._rewriting import next_isomorphism
from kneser.triangulation.operations.relabelling import component_members


def isomorphisms(source: T, target: T) -> Iterator[Map[T]]:
    """Yield each isomorphism once. There may be very many, so nothing is listed in advance."""
    if source.size != target.size or source._component_count != target._component_count:
        return
    if source.size == 0:
        yield Map(source, target, ())
        return
    if not source.is_connected and encode(source) != encode(target):
        return  # so from here on, every choice for some components extends to the rest

    pieces, old = split(source), component_members(source)
    goals, new = split(target), component_members(target)
    images: dict[int, tuple[int, Perm]] = {}
    taken: set[int] = set()

    def placements(i: int) -> Iterator[bool]:
        """Write each way to place component i into ``images``, pausing after each."""
        for j, goal in enumerate(goals):
            if j not in taken:
                taken.add(j)
                start = 0
                while (found := next_isomorphism(pieces[i], goal, start)) is not None:
                    for tet, image in zip(old[i], found, strict=True):
                        images[tet] = new[j][image // 24], PERMS[image % 24]
                    yield True
                    start = found[0] + 1
                taken.remove(j)

    stack = [placements(0)]
    while stack:
        if not next(stack[-1], False):
            stack.pop()
        elif len(stack) < len(pieces):
            stack.append(placements(len(stack)))
        else:
            yield Map(source, target, [images[tet] for tet in range(source.size)])
