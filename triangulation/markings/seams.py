"""How the new boundary of a cut was glued, and where it meets the old boundary.

Each disc of the surface leaves two *caps*, which are triangulated as fans, not always by the same
diagonals. But they have the same points. So a curve goes from one side to the other as the heights
of those points (see `curves.heights`).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from kneser.common import markup
from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.core.partition import Partition
from kneser.triangulation.core.peripheral import REAL, Flow, Side
from kneser.triangulation.core.perm import Perm
from kneser.triangulation.markings._flows import draw_level_lines
from kneser.triangulation.markings.curves import (
    Pair,
    across,
    component_of,
    components_with_curves,
    heights,
    slope_of,
)

Slope = tuple[int, int]
#: The slopes of the images of a meridian and a longitude.
Matrix = tuple[Slope, Slope]

#: A triangle in a cap: its tetrahedron; the vertices at its three points, and then its face; and
#: names for those points. The first is the hub of the fan. The other copy of point x is x ^ 1.
Cap = tuple[int, Perm, tuple[int, int, int]]


@dataclass(frozen=True, slots=True)
class Seam:
    """Two boundary components that were glued together before a cut.

    They are one and the same if the surface was one-sided. For tori, the rows of ``matrix`` are
    the slopes on ``second`` of the meridian and the longitude of ``first``. Otherwise it is None.
    """

    first: int
    second: int
    matrix: Matrix | None

    def _repr_html_(self) -> str:
        facts: list[tuple[str, object]] = [("first", self.first), ("second", self.second)]
        if self.matrix:
            facts += zip(("meridian goes to", "longitude goes to"), self.matrix, strict=True)
        return markup.card("Seam between boundary components", facts)


def seams_of(t: CellComplex, caps: Sequence[Cap]) -> tuple[Seam, ...]:
    """A seam for each closed component of the surface. Every torus of ``t`` must have curves."""
    place = {
        t._boundary_of[surface.triangles[0]]: i
        for i, surface in enumerate(t.boundary_components)
        if not surface.is_ideal
    }
    own: dict[int, list[Cap]] = {}
    holder = {}
    for cap in caps:
        name = component_of(t, cap[0], REAL + cap[1][3])
        own.setdefault(name, []).append(cap)
        holder[cap[2][1]] = holder[cap[2][2]] = holder[cap[2][0]] = name
    triangles, seams = Counter(t._boundary_of), []
    for name, held in own.items():
        first, second = place[name], place[holder[held[0][2][1] ^ 1]]
        if len(held) == triangles[name] and first <= second:
            matrix = None
            if t._curves and t._boundary_euler[name] == 0 and t._boundary_orientable[name]:
                matrix = gluing_matrix(caps, t._curves[first], t._curves[second])
            seams.append(Seam(first, second, matrix))
    return tuple(sorted(seams, key=lambda seam: seam.first))


def gluing_matrix(caps: Iterable[Cap], first: Pair, second: Pair) -> Matrix:
    """The `Seam.matrix` between two tori that are made of caps and were glued together."""
    at = {(cap[0], REAL + cap[1][3]): cap for cap in caps}
    visited = {(tet, k, sheet) for flow in second for tet, k, _, sheet in flow}

    def carried_across(flow: Flow) -> Slope:
        height = {}
        for tet, k, sheet in {(tet, k, sheet) for tet, k, _, sheet in flow}:
            own, (_, p, (_, x, y)) = heights(flow, tet, k, sheet), at[tet, k]
            height[x ^ 1], height[y ^ 1] = own[p[1]] - own[p[0]], own[p[2]] - own[p[0]]
        image: dict[Side, int] = {}  # only where it can meet the second torus's curves
        for tet, k, sheet in visited:
            _, p, points = at[tet, k]
            draw_level_lines(
                image, tet, k, sheet, {p[i]: height.get(points[i], 0) for i in range(3)}
            )
        return slope_of(image, second)

    (a, b), (c, d) = map(carried_across, first)
    sign = a * d - b * c  # level lines run backwards if the gluing reverses the orientation
    return (sign * a, sign * b), (sign * c, sign * d)


def rim_slopes(t: CellComplex, caps: Sequence[Cap]) -> dict[int, Slope]:
    """For each pair of curves of an oriented ``t``, the slope along which caps meet old boundary.

    These *rims* are disjoint simple paths of edges. A slope has the greater of its two signs, and
    is (0, 0) if every rim on that torus is inessential. Tori with no rim are left out.
    """
    faces = {(tet, REAL + p[3]) for tet, p, _ in caps}
    place = {name: i for i, name in enumerate(components_with_curves(t))}
    pairs = list(t._curves or ())
    paths, sides = Partition(), []
    for tet, p, _ in caps:
        k, (a, b, c) = REAL + p[3], p[:3] if p.sign > 0 else p[2::-1]
        for tail, head, side in (a, b, c), (b, c, a), (c, a, b):
            if across(t, (tet, k, side, 0))[0][:2] not in faces:
                paths.join(t._vertex_of[4 * tet + tail], t._vertex_of[4 * tet + head])
                sides.append((tet, k, tail, head))
    totals: dict[tuple[int, object], Slope] = {}
    for tet, k, tail, head in sides:
        if (i := place.get(component_of(t, tet, k))) is not None:
            m, n = (heights(flow, tet, k, 0) for flow in pairs[i])
            path = i, paths.root(t._vertex_of[4 * tet + tail])
            x, y = totals.get(path, (0, 0))
            totals[path] = x - n[head] + n[tail], y + m[head] - m[tail]
    slopes: dict[int, Slope] = {}
    for (i, _), (x, y) in totals.items():
        slopes[i] = max(slopes.get(i, (0, 0)), (x, y), (-x, -y))
    return slopes
