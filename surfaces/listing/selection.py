"""The keywords that lists and searches share, checked, and turned into linear forms.

``closed``, ``embedded``, ``equations`` and ``inequalities`` define the cone. The others select
surfaces, and `Query.accepts` is their definition; their linear forms only spare work.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from kneser.common.arguments import flag, integer, one_of
from kneser.common.errors import InvalidInput, PreconditionError
from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.searches import integer_rows, listed
from kneser.surfaces.coordinates import COORDS, WIDTH, Slope, Vector, quad_pairing
from kneser.surfaces.equations import matching_cone
from kneser.surfaces.listing.conversion import FULL, Conversion
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.triangulation import Triangulation

Euler = int | tuple[int | None, int | None] | None
Slopes = Slope | Sequence[Slope | None] | None
Surfaces = NormalSurface | Iterable[NormalSurface] | None


class Query:
    """Which surfaces of a valid triangulation are wanted."""

    def __init__(
        self,
        t: Triangulation,
        coords: str,
        closed: bool = False,
        embedded: bool = True,
        equations: Any = (),
        inequalities: Any = (),
        euler: Euler = None,
        slopes: Slopes = None,
        max_weight: int | None = None,
        compatible_with: Surfaces = None,
        *,
        run: Run,
    ) -> None:
        require(t, "normal surface theory")
        self.t, self.coords = t, one_of(coords, COORDS, "coords")
        self._run = run
        #: The same system with triangle coordinates.
        self.full = FULL.get(coords, coords)
        self.closed, self.embedded = flag(closed, "closed"), flag(embedded, "embedded")
        columns = WIDTH[coords] * t.size
        self.equations = _rows(equations, "equations", columns)
        self.inequalities = _rows(inequalities, "inequalities", columns)
        self.low, self.high = _euler_range(euler)
        self.max_weight = math.inf
        if max_weight is not None:
            self.max_weight = integer(max_weight, "max_weight", least=0)
        #: Whether the selection speaks of what only a compact surface has.
        self.compact = euler is not None or max_weight is not None
        self.slopes = {} if slopes is None else _slopes(t, slopes)
        self.neighbours = _neighbours(t, compatible_with)
        self.selects = self.compact or bool(self.slopes or self.neighbours)

    def accepts(self, surface: NormalSurface) -> bool:
        if self.compact and not (
            surface.is_compact
            and sum(surface.edge_weights) <= self.max_weight
            and self.low <= surface.euler_characteristic <= self.high
        ):
            return False
        if not all(map(surface.is_compatible, self.neighbours)):
            return False
        found = surface.boundary_slopes() if self.slopes else ()
        return all(_parallel(found[i], slope) for i, slope in self.slopes.items())

    def select(self, vectors: Iterable[Vector], run: Run) -> Iterator[Vector]:
        for x in vectors:
            run.tick()
            if not self.selects or self.accepts(NormalSurface._trusted(self.t, x, self.coords)):
                yield x

    @cached_property
    def conversion(self) -> Conversion:
        return Conversion(self.t, self.full, self._run, embedded=self.embedded)

    def cone(self) -> Cone:
        """The cone whose rays are the vertex surfaces."""
        cone = matching_cone(self.t, self.coords, closed=self.closed, embedded=self.embedded)
        walls, floors = self.boundary_rows(), []
        if not (walls or self.equations or self.inequalities):
            return cone  # a large one stays sparse
        if walls and self.coords != self.full:
            # A root on the boundary has no triangles, so nothing can make up for a negative form.
            bounded, corners = self.t._link_bounded, self.t._vertex_of
            forms = [f for f, v in zip(self.conversion.corners, corners, strict=True) if bounded[v]]
            floors = [form[: cone.columns] for form in dict.fromkeys(forms) if min(form) < 0]
            walls = list(map(self.lowered, walls))
        return Cone._trusted(
            (*cone.equations, *filter(any, walls), *self.equations),
            cone.exclusive,
            (*floors, *self.inequalities),
            cone.columns,
        )

    # Forms on the coordinates with triangles

    def full_form(self, terms: Iterable[tuple[int, int, int]]) -> Vector:
        """The sum of terms (tetrahedron, disc, coefficient), where discs 4 to 6 are the quads.
        An octagon counts as the two quads whose arcs it has."""
        width = WIDTH[self.full]
        form = [0] * (width * self.t.size)
        for tet, disc, coefficient in terms:
            form[width * tet + disc] += coefficient
            for octagon in range(7, width) if disc >= 4 else ():
                form[width * tet + octagon] += coefficient * (octagon != disc + 3)
        return tuple(form)

    def arcs_form(self, tet: int, face: int, corner: int) -> Vector:
        """The form that counts the arcs at a corner of a face."""
        return self.full_form([(tet, corner, 1), (tet, 4 + quad_pairing(corner, face), 1)])

    def raised(self, form: Vector) -> Vector:
        """A form in the query's coordinates, on those with triangles."""
        if self.coords == self.full:
            return form
        block = WIDTH[self.coords]
        return tuple(
            a for j in range(0, len(form), block) for a in (0, 0, 0, 0, *form[j : j + block])
        )

    def lowered(self, form: Vector) -> Vector:
        """A form with triangles, in the query's coordinates, where the root corners have none."""
        if self.coords == self.full:
            return form
        width = WIDTH[self.full]
        if any(any(form[v::width]) for v in range(4)):
            return self.conversion.pull_back(form)[: self.conversion.quads]
        return tuple(a for j in range(0, len(form), width) for a in form[j + 4 : j + width])

    def boundary_rows(self) -> list[Vector]:
        """If ``closed``, equations that keep every disc off the unglued faces."""
        if not (self.closed and self.t.has_boundary):
            return []
        faces = [divmod(face, 4) for face, other in enumerate(self.t._adj) if other < 0]
        corners = sorted({(tet, v) for tet, f in faces for v in range(4) if v != f})
        quads = self.full_form((tet, disc, 1) for tet, _ in faces for disc in (4, 5, 6))
        return [quads, *(self.full_form([(tet, v, 1)]) for tet, v in corners)]

    def clash_rows(self) -> list[Vector]:
        """An equation that rules out the discs that would cross those of ``compatible_with``."""
        if not self.neighbours:
            return []
        width = WIDTH[self.full]
        form = [0] * (width * self.t.size)
        for surface in self.neighbours:
            for first, counts in (4, surface._discs.quads), (7, surface._discs.octagons):
                for tet, kind in (divmod(j, 3) for j, count in enumerate(counts) if count):
                    for disc in range(4, width):
                        form[width * tet + disc] |= disc != first + kind
        return [tuple(form)]

    def slope_rows(self, component: int) -> tuple[list[Vector], list[Vector]] | None:
        """Equations that the slope wanted on a component implies, and forms of which one must then
        be positive, if there are any. None where the slope is not linear."""
        from kneser.surfaces.slopes import is_cusp, peripheral_pairs, spin_forms
        from kneser.triangulation.core.peripheral import REAL
        from kneser.triangulation.markings.curves import combination, corners

        (m, n), (meridian, longitude) = self.slopes[component], peripheral_pairs(self.t)[component]
        if is_cusp(meridian):
            x, y = (
                self.full_form((j // 3, 4 + j % 3, a) for j, a in enumerate(form))
                for form in spin_forms(self.t, meridian, longitude)
            )
            signs = [1, -1]  # a surface may spin either way
        else:
            torus = self.t.boundary_components[component]
            if len(torus.vertices) > 1 or not torus.is_orientable:
                return None
            # On a torus of two triangles, the arcs in one of them are a multiple of the slope's,
            # plus the same number at each corner. The slope's arcs at a corner are a constant,
            # less its crossings of the opposite side.
            tet, k, _, sheet = next(iter(meridian))
            flow = combination([(m, meridian), (n, longitude)])
            first, *others = corners(k)

            def excess(v: int) -> tuple[Vector, int]:
                arcs, base = (self.arcs_form(tet, k - REAL, corner) for corner in (v, first))
                crossings = [abs(flow.get((tet, k, side, sheet), 0)) for side in (first, v)]
                return _mixed(1, arcs, -1, base), crossings[0] - crossings[1]

            (x, m), (y, n) = map(excess, others)
            signs = [1]
        if m == n == 0:
            return [x, y], []
        return [_mixed(n, x, -m, y)], [_mixed(sign * m, x, sign * n, y) for sign in signs]


def _mixed(a: int, x: Vector, b: int, y: Vector) -> Vector:
    return tuple(a * p + b * q for p, q in zip(x, y, strict=True))


def _parallel(found: Slope, wanted: Slope) -> bool:
    return any(found) == any(wanted) and found[0] * wanted[1] == found[1] * wanted[0]


def _rows(matrix: Any, name: str, columns: int) -> tuple[Vector, ...]:
    if matrix is None or (type(matrix) is tuple and not matrix):
        return ()
    return integer_rows(matrix, name, columns)[0]


def _euler_range(euler: Any) -> tuple[float, float]:
    """The least and greatest value: integers, or infinite."""
    if euler is None:
        return -math.inf, math.inf
    if not isinstance(euler, tuple | list):
        return (value := integer(euler, "euler, unless it is a pair (low, high),")), value
    if len(euler) != 2:
        raise InvalidInput(f"euler must be an integer or a pair (low, high), not {euler!r}")
    low, high = (
        open_end
        if end is None or (isinstance(end, float) and end == open_end)
        else integer(end, "each end of euler")
        for end, open_end in zip(euler, (-math.inf, math.inf), strict=True)
    )
    if low > high:
        raise InvalidInput(f"euler={euler!r} is an empty range; give (low, high)")
    return low, high


def _slopes(t: Triangulation, slopes: Any) -> dict[int, Slope]:
    """The slope wanted on each boundary component that has one."""
    from kneser.surfaces.slopes import peripheral_pairs

    entries, count = listed(slopes, "slopes"), len(peripheral_pairs(t))
    if len(entries) == 2 and all(hasattr(entry, "__index__") for entry in entries):
        entries = [entries]
    if len(entries) < count or len(entries) > len(t.boundary_components):
        raise InvalidInput(
            f"slopes needs a pair (m, l) or None for each boundary component; there are "
            f"{len(t.boundary_components)}, and it has {len(entries)}"
        )
    wanted = {}
    for i, entry in enumerate(entries):
        if entry is not None:
            pair = [integer(a, "each entry of a slope") for a in listed(entry, "a slope")]
            if len(pair) != 2:
                raise InvalidInput(f"a slope is a pair (m, l), not {entry!r}")
            if i >= count:
                raise PreconditionError(
                    f"boundary component {i} has no peripheral curves; give None"
                )
            wanted[i] = pair[0], pair[1]
    return wanted


def _neighbours(t: Triangulation, surfaces: Any) -> list[NormalSurface]:
    if surfaces is None:
        return []
    found = list(surfaces) if isinstance(surfaces, Iterable) else [surfaces]
    for surface in found:
        if not isinstance(surface, NormalSurface):
            raise InvalidInput(f"compatible_with takes normal surfaces, not {surface!r:.60}")
        if not t._same_gluings(surface.triangulation):
            raise PreconditionError(
                "compatible_with needs a surface in the same triangulation, numbered alike"
            )
        surface._require_embedded("compatible_with")
    return found
