"""The maximal admissible faces of a cone.

Rays lie in one admissible face exactly when they are pairwise compatible, because a group forbids
only pairs of columns. So the maximal faces are the maximal cliques of the compatibility graph.
Sets of rays are held as the bits of an integer.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import Point
from kneser.lpcore.polyhedra.rays import extreme_rays


def maximal_faces(cone: ConeRows, run: Run) -> list[tuple[Point, ...]]:
    """Each maximal admissible face other than the origin, as its rays in increasing order."""
    rays = sorted(extreme_rays(cone, "auto", run))
    return [tuple(rays[i] for i in face) for face in compatible_sets(rays, cone.exclusive, run)]


def compatible_sets(
    points: Sequence[Sequence[int]], exclusive: Sequence[Sequence[int]], run: Run
) -> Iterator[list[int]]:
    """The maximal sets of pairwise compatible admissible points, each as increasing indices."""
    grouped = sorted({j for group in exclusive for j in group})
    alike: dict[tuple[int, ...], list[int]] = {}
    for i, point in enumerate(points):
        run.tick()
        alike.setdefault(tuple([j for j in grouped if point[j]]), []).append(i)
    classes = list(alike.values())
    for clique in _maximal_cliques(_compatibility(list(alike), exclusive, run), run):
        yield sorted([i for k in members(clique) for i in classes[k]])


def members(bits: int) -> list[int]:
    """The positions of the set bits, from the highest down."""
    found = []
    while bits:
        top = bits.bit_length() - 1
        found.append(top)
        bits ^= 1 << top
    return found


def _compatibility(
    supports: list[tuple[int, ...]], exclusive: Sequence[Sequence[int]], run: Run
) -> list[int]:
    """For each support, the set of the others that it is compatible with."""
    users = {j: 0 for group in exclusive for j in group}
    clashes = dict(users)
    for i, support in enumerate(supports):
        run.tick()
        for j in support:
            users[j] |= 1 << i
    for group in exclusive:
        anywhere = 0
        for j in group:
            anywhere |= users[j]
        for j in group:
            clashes[j] |= anywhere ^ users[j]
    everything = (1 << len(supports)) - 1
    neighbours = []
    for i, support in enumerate(supports):
        run.tick()
        strangers = 1 << i
        for j in support:
            strangers |= clashes[j]
        neighbours.append(everything ^ strangers)
    return neighbours


def _maximal_cliques(neighbours: list[int], run: Run) -> Iterator[int]:
    """Bron and Kerbosch's search, with the pivot that leaves the fewest branches."""
    stack = [(0, (1 << len(neighbours)) - 1, 0)] if neighbours else []
    while stack:
        run.tick()
        clique, candidates, spent = stack.pop()
        others, pivot, degree = candidates.bit_count() - 1, 0, -1
        shared = 0  # the candidates that are in every maximal clique from here
        for v in members(candidates):
            count = (candidates & neighbours[v]).bit_count()
            if count == others:
                shared, spent = shared | 1 << v, spent & neighbours[v]
            elif count > degree:
                pivot, degree = v, count
        for v in members(spent):
            count = (candidates & neighbours[v]).bit_count()
            if count >= degree:
                pivot, degree = v, count
        clique, candidates = clique | shared, candidates ^ shared
        if not candidates and not spent:
            yield clique
        for v in members(candidates & ~neighbours[pivot]):
            stack.append((clique | 1 << v, candidates & neighbours[v], spent & neighbours[v]))
            candidates, spent = candidates ^ 1 << v, spent | 1 << v
