"""The dual ball of a seminorm, from its values. It is a polytope with integer vertices (Thurston).

Each value x(φ) confines the dual ball to the slab |α(φ)| ≤ x(φ), and the slabs cut out an outer
estimate. Take a vertex α of that, and the sum φ of the normals of the slabs' walls through it. No
other point of the estimate is as high on φ, so either x(φ) = α(φ) and α is in the dual ball, or the
new slab cuts α off.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import count, product
from math import gcd

from kneser.common.run import Run
from kneser.recognition.norms.polytopes import (
    Point,
    Vector,
    annihilator,
    direction,
    pairing,
    slab_vertices,
)


def dual_vertices(
    norm: Callable[[Vector], int], rank: int, inner: Iterable[Vector], run: Run
) -> list[Vector]:
    """The sorted vertices. ``inner`` is a symmetric set of points known to be in the dual ball.

    The walls of the known points' hull are measured first: if that hull is the dual ball, they are
    all that is needed. From round ``rank`` on, one more class is measured in each round, in order
    of size. So the walls of the dual ball are measured in the end, whatever else happens.
    """
    known, widths = {(0,) * rank, *inner}, dict[Vector, int]()

    def measure(classes: Iterable[Vector]) -> None:
        for cls in classes:
            if cls not in widths:
                widths[cls] = norm(cls)

    spare = _primitive_classes(rank)
    for rounds in count():
        measure(annihilator(known, rank))
        measure(map(direction, slab_vertices(dict.fromkeys(sorted(known), 1), run)))
        vertices = slab_vertices(widths, run)
        tests = {vertex: _highest_on(vertex, widths) for vertex in vertices if vertex not in known}
        measure(map(direction, tests.values()))
        for vertex, cls in tests.items():
            if pairing(vertex, cls) == gcd(*cls) * widths[direction(cls)]:
                known.add(tuple(map(int, vertex)))
        if all(vertex in known for vertex in vertices):
            break
        if rounds >= rank:
            measure([next(spare)])
    return [tuple(map(int, vertex)) for vertex in vertices] or [()]


def _highest_on(vertex: Point, widths: dict[Vector, int]) -> Vector:
    """A class on which a vertex other than 0 is higher than the rest of the outer estimate."""
    total = [0] * len(vertex)
    for cls, width in widths.items():
        value = pairing(vertex, cls)
        side = (value == width) - (value == -width)
        total = [x + side * y for x, y in zip(total, cls, strict=True)]
    return tuple(total)


def _primitive_classes(rank: int) -> Iterator[Vector]:
    for size in count(1):
        for cls in product(range(size, -size - 1, -1), repeat=rank):
            if max(map(abs, cls)) == size and direction(cls) == cls:
                yield cls
