"""From quad to standard vertex surfaces, and from quad-oct to almost normal ones (Burton, 2009).

A solution with triangles is a point q of the closed cone without them, together with the number
λ_v of triangles at the root corner of each vertex. Corner j of v then has t_j(q) + λ_v triangles.
So in the variables (q, λ), the standard cone is the closed cone times an orthant, cut down by one
inequality for each corner: a few double description steps from rays that are cheap to list.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.polyhedra._description import Description
from kneser.surfaces.coordinates import WIDTH, Vector
from kneser.surfaces.equations import matching_cone, triangle_forms
from kneser.triangulation.triangulation import Triangulation

#: Each coordinate system with triangles, and the one that leaves them out.
REDUCED = {"standard": "quad", "almost-normal": "quad-oct"}
FULL = {reduced: full for full, reduced in REDUCED.items()}


class Conversion:
    """The passage between ``coords``, which has triangles, and the variables (q, λ)."""

    def __init__(self, t: Triangulation, coords: str, run: Run, *, embedded: bool = True) -> None:
        self.closed_cone = matching_cone(t, REDUCED[coords], closed=True, embedded=embedded)
        self.width = WIDTH[coords]
        self.quads = self.closed_cone.columns
        self.vertices = t._count(0)
        self._run = run
        links = [self._unit(self.quads + v)[self.quads :] for v in range(self.vertices)]
        forms = zip(triangle_forms(t, REDUCED[coords]), t._vertex_of, strict=True)
        self.corners: list[Vector] = []
        #: Each coordinate of ``coords`` as a form in (q, λ).
        self.image: list[Vector] = []
        block = self.width - 4
        walls: dict[Vector, None] = {}
        for i in range(t.size):
            run.tick()
            four = [form + links[v] for form, v in islice(forms, 4)]
            walls.update((corner, None) for corner in four if min(corner) < 0)
            self.corners += four
            self.image += four
            self.image += map(self._unit, range(block * i, block * (i + 1)))
        self.walls = list(walls)

    def _unit(self, j: int) -> Vector:
        return (0,) * j + (1,) + (0,) * (self.quads + self.vertices - j - 1)

    def pull_back(self, form: Sequence[int]) -> Vector:
        """A form on the coordinates with triangles, in the variables (q, λ)."""
        total = [0] * (self.quads + self.vertices)
        for a, coordinate in zip(form, self.image, strict=True):
            if a:
                self._run.tick()
                total = [b + a * c for b, c in zip(total, coordinate, strict=True)]
        return tuple(total)

    def split(
        self, equations: Iterable[Vector], inequalities: Iterable[Vector]
    ) -> tuple[Cone, list[Vector], list[Vector]]:
        """The closed cone with all that rows in (q, λ) say of q alone, and the rows that remain."""
        n, rows, pivots = self.quads, list(equations), []
        for j in range(n, n + self.vertices if rows else n):
            if pivot := next((row for row in rows if row[j]), None):
                self._run.tick()
                pivots.append(pivot)
                rows = [
                    tuple(pivot[j] * a - row[j] * b for a, b in zip(row, pivot, strict=True))
                    if row[j]
                    else row
                    for row in rows
                ]
        bounds = list(inequalities)
        cone = Cone._trusted(
            self.closed_cone.equations + tuple(row[:n] for row in rows if any(row)),
            self.closed_cone.exclusive,
            tuple(row[:n] for row in bounds if not any(row[n:])),
            n,
        )
        return cone, pivots, [row for row in bounds if any(row[n:])]

    def rays(
        self,
        cone: Cone,
        known: Iterable[Vector],
        equations: Sequence[Vector] = (),
        inequalities: Sequence[Vector] = (),
    ) -> list[Vector]:
        """The sorted rays with triangles, from what `split` gave and that cone's ``known`` rays."""
        no_links = (0,) * self.vertices
        start = [ray + no_links for ray in known]
        start += map(self._unit, range(self.quads, self.quads + self.vertices))
        held = [row + no_links for row in cone.inequalities]
        slacks = len(held) + len(self.walls) + len(inequalities)
        rank = len(cone.equations)
        description = Description(
            self.quads + self.vertices, cone.exclusive, slacks, self._run, start, rank
        )
        description.bound(held)
        description.intersect(equations)
        description.bound([*self.walls, *inequalities])
        return description.rays(self.image)
