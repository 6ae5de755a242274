"""Making the forms of `sphere_search` exact at vertices whose links have χ < 0.

There the forms take the root to have no triangles. That overstates χ whenever another corner would
then have fewer than none, since copies of the link must be added. So give each such vertex a column
m for the triangles at its root, add χ(link) m to the forms, and ask that t(j) + m ≥ 0 at its
corners j. Few of these bounds matter, so each is added only once a point has broken it.
"""

from __future__ import annotations

from operator import mul

from kneser.lpcore.cone import Cone
from kneser.surfaces._equations import LinkForest
from kneser.surfaces.coordinates import Vector, corners_by_vertex
from kneser.triangulation.triangulation import Triangulation


class CuspBounds:
    """The closed cone with the bounds at ``corners``. Until there are any, it has no columns m."""

    def __init__(self, t: Triangulation, closed_cone: Cone, octagons: bool) -> None:
        self.corners: list[int] = []
        self.cone = self._closed = closed_cone
        self._t, self._octagons = t, octagons
        self._cusps = [v for v, euler in enumerate(t._link_euler) if euler < 0]
        self._rows: dict[int, Vector] = {}

    def extended(self, form: Vector) -> Vector:
        """A sphere form, on the columns of ``cone``."""
        return form + tuple(self._t._link_euler[v] for v in self._cusps if self.corners)

    def cut_off(self, point: Vector) -> bool:
        """Add the bound that a point breaks most at each vertex. Return whether there was one."""
        before = len(self.corners)
        for v in self._cusps:
            corners = corners_by_vertex(self._t)[v]
            count, corner = min((sum(map(mul, self._row(j), point)), j) for j in corners)
            self.corners += [corner] if count < 0 else []
        if len(self.corners) == before:
            return False
        closed, padding = self._closed, (0,) * len(self._cusps)
        self.cone = Cone._trusted(
            tuple(row + padding for row in closed.equations),
            closed.exclusive,
            tuple(map(self._row, self.corners)),
            closed.columns + len(padding),
        )
        return True

    def _row(self, corner: int) -> Vector:
        """The bound t(corner) + m ≥ 0, on the columns of ``cone``."""
        if not self._rows:
            forest, t = LinkForest(self._t), self._t
            for j, vertex in enumerate(t._vertex_of):
                if vertex in self._cusps:
                    roots = tuple(int(v == vertex) for v in self._cusps)
                    self._rows[j] = forest.triangle_form(j, self._octagons) + roots
        return self._rows[corner]
