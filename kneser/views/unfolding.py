"""Laying a triangulated surface out in the plane, without overlaps.

A torus or Klein bottle usually has a flat metric in which the triangles join the centres of a
circle packing (Thurston). Developing that metric gives a fundamental domain. Any other surface is
cut open into a net of equilateral triangles, in several patches if one would run into itself.
"""

from __future__ import annotations

import cmath
import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from kneser.common.picture import bounds

#: A triangle and one of its sides, which is opposite the corner with the same number.
Side = tuple[int, int]
#: The points of corners 0, 1 and 2.
Placed = tuple[complex, ...]
Patch = dict[int, Placed]

NEWTON_STEPS = 40

#: Several first triangles are tried, for a compact picture, until about this many have been laid.
EFFORT = 400

#: A packing whose largest circle is more times its smallest than this cannot be read.
MAX_RATIO = 25

#: Points nearer than this are the same, where the sides of triangles are at least 1 long.
TOLERANCE = 1e-5


class Surface(NamedTuple):
    """``across`` gives a side's other triangle and the images of the corners, if it is glued.

    ``vertices`` numbers the three corners of each triangle by their vertex, from 0 without gaps.
    """

    across: Mapping[Side, tuple[int, tuple[int, ...]]]
    vertices: Sequence[tuple[int, ...]]

    def outline(self, patches: Sequence[Patch]) -> list[Side]:
        """The sides that are unglued, or have been cut apart."""
        sides = ((patch, i, side) for patch in patches for i in sorted(patch) for side in range(3))
        return [(i, side) for patch, i, side in sides if not self._meets(patch, i, side)]

    def _meets(self, patch: Patch, i: int, side: int) -> bool:
        """Whether a side lies on the side to which it is glued."""
        j, images = self.across.get((i, side), (-1, ()))
        if j not in patch or j == i:
            return False
        return all(abs(patch[i][k] - patch[j][images[k]]) < TOLERANCE for k in ends(side))


def ends(side: int) -> tuple[int, int]:
    """The corners of a side."""
    return (side + 1) % 3, (side + 2) % 3


def unfold(surface: Surface) -> list[Patch]:
    """Patches that hold each triangle of a connected surface once. Each has its own origin."""
    radii = _packing(surface)
    size = len(surface.vertices)
    firsts = range(min(size, max(1, EFFORT // size)))
    if radii is not None:
        domains = (_develop(surface, radii, first, set(range(size)), None) for first in firsts)
        layouts = [[_levelled(domain)] for domain in domains]
    else:
        layouts = [[_levelled(patch) for patch in _net(surface, first)] for first in firsts]

    def sprawl(patches: list[Patch]) -> tuple[int, int, float]:
        return len(patches), len(surface.outline(patches)), sum(map(_area, patches))

    return min(layouts, key=sprawl)


def _net(surface: Surface, first: int) -> Iterator[Patch]:
    left = set(range(len(surface.vertices)))
    radii = [0.5] * (3 * len(left))
    while left:
        yield _develop(surface, radii, first if first in left else min(left), left, {})


def _area(patch: Patch) -> float:
    _, size = bounds([z for placed in patch.values() for z in placed])
    return round(size.real * size.imag, 3)


def _packing(surface: Surface) -> list[float] | None:
    """Radii, the least 1/2, that give 2π round each vertex; or None if there are no usable ones.

    This is Newton's method in the logarithms of the radii. The derivative of the angle at a by
    that of b is the triangle's inradius over the length of ab (Colin de Verdière).
    """
    import numpy as np

    corners = np.array(surface.vertices)
    count = int(corners.max()) + 1
    if len(surface.across) != corners.size or 2 * count != len(corners):
        return None  # there is boundary, or χ is not 0
    logs = np.zeros(count)
    for _ in range(NEWTON_STEPS):
        r = np.exp(logs)[corners]
        inradius = np.sqrt(r.prod(1) / r.sum(1))
        angles = 2 * np.arctan(inradius[:, None] / r)
        excess = np.bincount(corners.ravel(), angles.ravel()) - math.tau
        if np.abs(excess).max() < 1e-11:
            radii = np.exp(logs - logs.min())
            return [float(x) / 2 for x in radii] if radii.max() <= MAX_RATIO else None
        laplacian = np.ones((count, count))  # the ones fix the scale
        for k in range(3):
            a, b, weight = corners[:, k], corners[:, k - 1], inradius / (r[:, k] + r[:, k - 1])
            for rows, columns, sign in (a, a, 1), (b, b, 1), (a, b, -1), (b, a, -1):
                np.add.at(laplacian, (rows, columns), sign * weight)
        step = np.linalg.solve(laplacian, excess)
        logs += step / max(1, np.abs(step).max())
        if np.ptp(logs) > 3 * math.log(MAX_RATIO):
            break
    return None


#: The corners, as (triangle, corner), that lie on each point of the triangular lattice.
Lattice = dict[tuple[int, int], list[tuple[int, int]]]


def _develop(
    surface: Surface, radii: Sequence[float], first: int, left: set[int], net: Lattice | None
) -> Patch:
    """Grow a patch from the triangles that are ``left``, always nearest to the first one."""
    a, b, c = (radii[v] for v in surface.vertices[first])
    start = 0j, complex(a + b), _third(0j, complex(a + b), a + c, b + c, 1j)
    centre = (start[0] + start[1]) / 2 if net is None else sum(start) / 3
    patch: Patch = {}
    waiting: list[tuple[float, int, int, Placed]] = [(0, 0, first, start)]
    offers = 0
    while waiting:
        _, _, i, placed = heapq.heappop(waiting)
        if i not in left or (net is not None and not _fits(surface, net, i, placed)):
            continue
        left.remove(i)
        patch[i] = placed
        if net is not None:
            for k, point in enumerate(placed):
                net.setdefault(_lattice_point(point), []).append((i, k))
        for j, beside in _neighbours(surface, radii, i, placed):
            offers += 1
            heapq.heappush(waiting, (round(abs(sum(beside) / 3 - centre), 4), offers, j, beside))
    return patch


def _neighbours(
    surface: Surface, radii: Sequence[float], i: int, placed: Placed
) -> Iterator[tuple[int, Placed]]:
    for side in range(3):
        if (i, side) in surface.across:
            j, images = surface.across[i, side]
            a, b = ends(side)
            r = [radii[surface.vertices[j][images[k]]] for k in (a, b, side)]
            apex = _third(placed[a], placed[b], r[0] + r[2], r[1] + r[2], placed[side])
            points = {images[a]: placed[a], images[b]: placed[b], images[side]: apex}
            yield j, (points[0], points[1], points[2])


def _third(a: complex, b: complex, from_a: float, from_b: float, avoid: complex) -> complex:
    """The point at these distances from a and b, across their line from ``avoid``."""
    base = abs(b - a)
    angle = math.acos((base**2 + from_a**2 - from_b**2) / (2 * base * from_a))
    side = ((avoid - a) / (b - a)).imag
    return a + (b - a) / base * cmath.rect(from_a, -math.copysign(angle, side))


def _lattice_point(z: complex) -> tuple[int, int]:
    return round(2 * z.real), round(2 * z.imag / math.sqrt(3))


def _fits(surface: Surface, net: Lattice, i: int, placed: Placed) -> bool:
    """Whether a triangle would touch the net only at its own vertices and along its own gluings."""
    touching = [net.get(_lattice_point(point), []) for point in placed]
    for vertex, there in zip(surface.vertices[i], touching, strict=True):
        if any(surface.vertices[j][k] != vertex for j, k in there):
            return False
    at = [dict(there) for there in touching]
    for side in range(3):
        a, b = ends(side)
        for j in at[a].keys() & at[b].keys():
            other, images = surface.across.get((i, side), (-1, ()))
            if j != other or j in at[side] or (images[a], images[b]) != (at[a][j], at[b][j]):
                return False
    return True


def _levelled(patch: Patch) -> Patch:
    """Turn a patch to be as low as it can, with some side horizontal."""
    points = [z for placed in patch.values() for z in placed]
    sides = [placed[k] - placed[k - 1] for placed in islice(patch.values(), 8) for k in range(3)]

    def height(turn: complex) -> float:
        heights = [(z * turn).imag for z in points]
        return round(max(heights) - min(heights), 4)

    best = min((abs(side) / side for side in sides), key=height)
    return {i: tuple(z * best for z in placed) for i, placed in patch.items()}
