"""The vertex surfaces with triangles follow from those without (Burton, 2009)."""

from math import gcd

from ..core.algebra import dot
from ..core.cones import Cone
from ..core.values import Vector
from .equations import Equations, written

WITHOUT_TRIANGLES = {"standard": "quad", "almost-normal": "quad-oct"}

#: Each ray by its support, which has a bit for each imposed column on which it is not zero.
Rays = dict[int, Vector]


def with_triangles(
    equations: Equations, coords: str, cone: Cone, known: list[Vector]
) -> list[Vector]:
    """All rays with triangles, given all rays of the closed ``cone`` in quad or quad-oct.

    If only the quads and the root corners have to be non-negative, the rays are the known ones and
    the vertex links. The other corners are imposed one at a time. Until the end, the triangles
    stand after all the quads.
    """
    piece, first = equations.piece, cone.columns
    forms = [written(equations.triangle_forms[j], coords) for j in range(4 * piece.size)]
    start = [q + tuple(dot(form, q) for form in forms) for q in known]
    start += [
        (0,) * first + tuple(int(v == w) for w in piece.vertex) for v in range(len(piece.corners))
    ]
    imposed = [*range(first), *(first + j for j, form in enumerate(forms) if not form)]
    rays = {sum(1 << j for j in imposed if ray[j]): ray for ray in start}
    siblings = [sum(1 << k for k in set().union(*cone.groups_of[j]) - {j}) for j in range(first)]
    for corner in equations.triangle_forms:
        rays = _impose(rays, first + corner, siblings)
    blocks = [
        range(t * first // piece.size, (t + 1) * first // piece.size) for t in range(piece.size)
    ]
    order = [
        j
        for t, block in enumerate(blocks)
        for j in (*range(first + 4 * t, first + 4 * t + 4), *block)
    ]
    return [tuple(ray[j] for j in order) for ray in rays.values()]


def _impose(rays: Rays, j: int, siblings: list[int]) -> Rays:
    """Require x_j ≥ 0. A new ray appears on each admissible edge of the cone that crosses x_j = 0.

    Two rays span an edge when no third lies in the least face that holds them.
    """
    result = {support | (ray[j] > 0) << j: ray for support, ray in rays.items() if ray[j] >= 0}
    for low_support, low in rays.items():
        if low[j] >= 0:
            continue
        barred = 0
        for entry, columns in zip(low, siblings, strict=False):
            barred |= columns if entry else 0
        compatible = [support for support in rays if not support & barred]
        for high_support in compatible:
            high, face = rays[high_support], low_support | high_support
            if high[j] > 0 and not any(
                other | face == face and other not in (low_support, high_support)
                for other in compatible
            ):
                ray = [high[j] * a - low[j] * b for a, b in zip(low, high, strict=True)]
                common = gcd(*ray)
                result[face] = tuple(entry // common for entry in ray)
    return result
