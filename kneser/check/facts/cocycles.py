"""Cocycles on an oriented triangulation and on its boundary.

The boundary is made of triangles (t, k): for k < 4 the one that cuts off the ideal vertex k of
tetrahedron t, and for k ≥ 4 the unglued face k - 4. Its corners are the three numbers other than
k mod 4, and side s is opposite corner s. A curve is kept as the cocycle that counts its crossings.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ..core.triangulation import INVERSE, PERMS, SIGN, Perm, Table, Triangulation, compose, walk
from ..core.values import array, index, require, vector

Triangle = tuple[int, int]
#: A cocycle on the boundary's edges. Each triangle has a height at each corner, and the value on
#: an edge is the rise along it. A triangle that is left out is flat.
Heights = dict[Triangle, Sequence[int]]
#: A meridian and a longitude.
Pair = tuple[Heights, Heights]
#: A cocycle on the dual graph: at 4t + f, the gain on leaving t by face f. Zeros may be left out.
Shifts = dict[int, int]
#: (p, q) is p meridians and q longitudes.
Slope = tuple[int, int]

REAL = 4
FLAT = (0, 0, 0, 0)

#: For each k, the corners of triangle (t, k) in the order that orients the boundary.
AROUND = [
    next(p[1:] for p in PERMS if p[0] == k % 4 and SIGN[p] == (1 if k >= REAL else -1))
    for k in range(2 * REAL)
]


def sides(k: int) -> list[tuple[int, int, int]]:
    """Each side of triangle (t, k), with its tail and its head."""
    x, y, z = AROUND[k]
    return [(x, y, z), (y, z, x), (z, x, y)]


def vertex_of(piece: Triangulation, triangle: Triangle) -> int:
    """A vertex on the boundary component that holds a triangle."""
    t, k = triangle
    return piece.vertex[4 * t + (k if k < REAL else AROUND[k][0])]


def across(table: Table, t: int, k: int, s: int) -> tuple[Triangle, Perm]:
    """The triangle beyond side s, and the map to its corners, which takes s to its side."""
    if k < REAL:
        to = table[t][s]
        assert to  # every face at an ideal vertex is glued
        return (to[0], to[1][k]), to[1]
    a, b = (v for v in AROUND[k] if v != s)
    u, a_there, b_there, c, d = walk(table, (t, a, b, s, k - REAL))[0][-1]
    return (u, REAL + c), compose((a_there, b_there, d, c), INVERSE[a, b, s, k - REAL])


def rise(curve: Mapping[Triangle, Sequence[int]], triangle: Triangle, tail: int, head: int) -> int:
    height = curve.get(triangle, FLAT)
    return height[head] - height[tail]


def intersection(first: Heights, second: Heights) -> int:
    """The intersection number of two curves: the signed area that the pairs of heights sweep."""
    twice = 0
    for triangle in first.keys() & second.keys():
        x, y, z = AROUND[triangle[1]]
        twice += rise(first, triangle, x, y) * rise(second, triangle, x, z)
        twice -= rise(first, triangle, x, z) * rise(second, triangle, x, y)
    return twice // 2


def slope_along(pair: Pair, path: Iterable[tuple[Triangle, int, int]]) -> Slope:
    """The slope of a closed path, given as steps from corner to corner within triangles."""
    p = q = 0
    for step in path:
        p, q = p - rise(pair[1], *step), q + rise(pair[0], *step)
    return p, q


def parse_curve(piece: Triangulation, value: Any) -> Heights:
    """Read items [t, k, s, n]: so many strands enter triangle (t, k) by its side s."""

    def entries() -> Iterator[tuple[int, int, int, int]]:
        for item in array(value, "a curve"):
            t, k, s, n = vector(item, "a crossing of a curve", 4)
            index(t, "a tetrahedron", piece.size)
            require(s in AROUND[index(k, "a triangle", 2 * REAL)], "a curve crosses no side")
            if k < REAL:
                require(piece.vertex[4 * t + k] in piece.ideal, "a curve leaves the boundary")
            else:
                require(not piece.table[t][k - REAL], "a curve leaves the boundary")
            yield t, k, s, n

    return curve_through(piece.table, entries())


def curve_through(table: Table, entries: Iterable[tuple[int, int, int, int]]) -> Heights:
    """The closed curve of which, for each (t, k, s, n), n strands enter (t, k) by side s."""
    leaving: Counter[tuple[Triangle, int]] = Counter()
    for t, k, s, n in entries:
        behind, p = across(table, t, k, s)
        leaving[(t, k), s] -= n
        leaving[behind, p[s]] += n
    curve: Heights = {}
    for triangle in {triangle for triangle, _ in leaving}:
        x, y, z = AROUND[triangle[1]]
        require(not sum(leaving[triangle, s] for s in (x, y, z)), "a curve is not closed")
        curve[triangle] = height = [0] * 4
        height[y], height[z] = leaving[triangle, z], -leaving[triangle, y]
    return curve


def crossings(curve: Heights) -> Iterator[tuple[int, int, int, int]]:
    """Each (t, k, s, n) such that n > 0 strands leave triangle (t, k) by its side s."""
    for (t, k), height in curve.items():
        for s, tail, head in sides(k):
            if height[head] > height[tail]:
                yield t, k, s, height[head] - height[tail]


def require_closed_curve(table: Table, curve: Heights) -> None:
    for t, k in curve:
        for s, tail, head in sides(k):
            other, p = across(table, t, k, s)
            agree = rise(curve, (t, k), tail, head) == rise(curve, other, p[tail], p[head])
            require(agree, "a curve is not closed")


def require_closed_class(piece: Triangulation, shifts: Shifts) -> None:
    require(not any(shifts.get(4 * t + f) for t, f in piece.unglued), "an unglued face has a shift")
    loops = [[4 * t + f, 4 * u + p[f]] for t, f, u, p in piece.glued]
    loops += [[4 * t + c for t, _, _, c, _ in wedges] for wedges in piece.internal_edges]
    closed = not any(sum([shifts.get(slot, 0) for slot in loop]) for loop in loops)
    require(closed, "a class is not a cocycle")


def gain_across(table: Table, shifts: Shifts, t: int, k: int, s: int) -> int:
    """What a class gains from triangle (t, k) of the boundary to the one beyond its side s."""
    if k < REAL:
        return shifts.get(4 * t + s, 0)
    a, b = (v for v in AROUND[k] if v != s)
    wedges, _ = walk(table, (t, a, b, s, k - REAL))
    return sum(shifts.get(4 * u + c, 0) for u, _, _, c, _ in wedges[:-1])
