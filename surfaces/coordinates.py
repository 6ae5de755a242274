"""The four coordinate systems, and `Discs`, the form that does not depend on them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import chain
from operator import add
from typing import Any, NamedTuple

from kneser.common.arguments import integer
from kneser.common.errors import InvalidInput, PreconditionError
from kneser.common.wording import abbreviated
from kneser.surfaces._discs import first_clash, quad_failure, standard_failure
from kneser.surfaces._equations import LinkForest
from kneser.triangulation.triangulation import Triangulation

Vector = tuple[int, ...]
Slope = tuple[int, int]

#: The number of coordinates for each tetrahedron: 4 triangles, 3 quads, 3 octagons, in that order.
WIDTH = {"quad": 3, "standard": 7, "quad-oct": 6, "almost-normal": 10}
COORDS = tuple(WIDTH)
WITH_TRIANGLES = ("standard", "almost-normal")
WITH_OCTAGONS = ("quad-oct", "almost-normal")


def quad_pairing(a: int, b: int) -> int:
    """The quad that keeps vertices a and b on the same side. In face b, its arc goes round a."""
    return (a ^ b) - 1


def corners_by_vertex(t: Triangulation) -> list[list[int]]:
    """The corners 4t + v at each vertex, in increasing order."""
    corners: list[list[int]] = [[] for _ in range(t._count(0))]
    for corner, vertex in enumerate(t._vertex_of):
        corners[vertex].append(corner)
    return corners


def reoriented(vector: Vector, coords: str, signs: Sequence[int]) -> Vector:
    """Quad or standard coordinates, once each tetrahedron of sign −1 has exchanged its vertices 2
    and 3. That is how a triangulation is oriented, and doing it again undoes it."""
    exchanged = {"quad": (0, 2, 1), "standard": (0, 1, 3, 2, 4, 6, 5)}[coords]
    width = WIDTH[coords]
    return tuple(
        vector[width * tet + j]
        for tet, sign in enumerate(signs)
        for j in (range(width) if sign > 0 else exchanged)
    )


class Discs(NamedTuple):
    """The discs of a surface, indexed by 4t + v for triangles and by 3t + k otherwise.

    ``octagons`` is empty if there are none. ``spun`` lists the vertices that have infinitely many
    triangles; their corners hold 0.
    """

    triangles: Vector
    quads: Vector
    octagons: Vector = ()
    spun: Vector = ()

    @property
    def turns(self) -> Vector:
        """The quads, with each octagon counted as the two quads whose arcs it has."""
        octagons = self.octagons
        if not octagons:
            return self.quads
        return tuple(
            q + sum(octagons[j - j % 3 : j - j % 3 + 3]) - octagons[j]
            for j, q in enumerate(self.quads)
        )

    def scaled(self, factor: int) -> Discs:
        triangles, quads, octagons = (tuple([factor * x for x in part]) for part in self[:3])
        if factor == 0:
            return Discs(triangles, quads)
        return Discs(triangles, quads, octagons, self.spun)

    def vector(self, coords: str) -> Vector:
        """The coordinates in one of the four systems."""
        parts = [(self.quads, 3)]
        if coords in WITH_TRIANGLES:
            if self.spun:
                raise PreconditionError(
                    f"the surface spins into vertex {self.spun[0]}, so its {coords} coordinates "
                    "are infinite; use quad or quad-oct"
                )
            parts.insert(0, (self.triangles, 4))
        if coords in WITH_OCTAGONS:
            parts.append((self.octagons or (0,) * len(self.quads), 3))
        elif self.octagons:
            raise PreconditionError(
                f"the surface has octagons, which {coords} coordinates cannot hold; "
                "use quad-oct or almost-normal"
            )
        return _interleave([part[k::step] for part, step in parts for k in range(step)])


def _interleave(columns: Sequence[Vector]) -> Vector:
    return tuple(chain.from_iterable(zip(*columns, strict=True)))


def _stated_discs(vector: Vector, coords: str) -> Discs:
    """The discs that a vector lists. There are no triangles if it has no place for them."""
    if coords == "quad":
        return Discs((), vector)
    width, skip = WIDTH[coords], 4 * (coords in WITH_TRIANGLES)
    columns = [vector[k::width] for k in range(width)]
    octagons = _interleave(columns[skip + 3 :])
    return Discs(
        _interleave(columns[:skip]),
        _interleave(columns[skip : skip + 3]),
        octagons if any(octagons) else (),
    )


def discs_of(t: Triangulation, vector: Vector, coords: str) -> Discs:
    """The discs of a solution of the matching equations."""
    discs = _stated_discs(vector, coords)
    return discs if coords in WITH_TRIANGLES else with_least_triangles(t, discs)


def with_least_triangles(t: Triangulation, discs: Discs) -> Discs:
    """The same quads and octagons, with the triangles that leave no vertex-linking component."""
    triangles, spun = LinkForest(t).least_triangles(discs.turns)
    return Discs(triangles, discs.quads, discs.octagons, spun)


def add_discs(t: Triangulation, a: Discs, b: Discs) -> Discs:
    """The sum. At a vertex into which either surface spins, it has as few triangles as it can."""
    both = a.octagons and b.octagons
    total = Discs(
        tuple(map(add, a.triangles, b.triangles)),
        tuple(map(add, a.quads, b.quads)),
        tuple(map(add, a.octagons, b.octagons)) if both else a.octagons or b.octagons,
    )
    spun = {*a.spun, *b.spun}
    if not spun:
        return total
    least = with_least_triangles(t, total)
    corners = zip(t._vertex_of, least.triangles, total.triangles, strict=True)
    return least._replace(triangles=tuple(few if v in spun else many for v, few, many in corners))


def checked_discs(t: Triangulation, vector: Vector, coords: str, embedded: bool) -> Discs:
    """`discs_of` for a user's vector, which may be no surface."""
    discs = _stated_discs(vector, coords)
    if embedded:
        _check_embedded(discs)
    if coords in WITH_TRIANGLES:
        _check_standard_equations(t, discs)
        return discs
    _check_quad_equations(t, discs)
    return with_least_triangles(t, discs)


def checked_counts(entries: Any, size: int, coords: str) -> Vector:
    """A user's coordinates for ``size`` tetrahedra, as non-negative integers."""
    if isinstance(entries, str | bytes | Mapping | Set) or not isinstance(entries, Iterable):
        raise InvalidInput(f"the vector must be a list of integers, not {type(entries).__name__}")
    vector, width = tuple(entries), WIDTH[coords]
    if len(vector) != width * size:
        fitting = [name for name in COORDS if WIDTH[name] * size == len(vector)]
        raise InvalidInput(
            f"{coords} coordinates for {size} tetrahedra have {width * size} entries, not "
            f"{len(vector)}" + "".join(f"; did you mean coords={name!r}?" for name in fitting)
        )
    if set(map(type, vector)) == {int} and min(vector) >= 0:
        return vector
    return tuple(
        integer(x, f"entry {j} of the vector (tetrahedron {j // width})", least=0)
        for j, x in enumerate(vector)
    )


def _check_embedded(discs: Discs) -> None:
    remedy = "embedded=False allows that"
    if (tet := first_clash(discs.quads, discs.octagons)) is not None:
        raise InvalidInput(
            f"tetrahedron {tet} holds two types of quad or octagon, which must cross; {remedy}"
        )
    tets = [j // 3 for j, count in enumerate(discs.octagons) if count]
    if len(tets) > 1:
        raise InvalidInput(
            f"tetrahedron {tets[0]} and tetrahedron {tets[1]} both hold octagons, but an almost "
            f"normal surface has one type at most; {remedy}"
        )


def _check_quad_equations(t: Triangulation, discs: Discs) -> None:
    if failure := quad_failure(t, discs.turns):
        row, edge, up, down = failure
        raise InvalidInput(
            f"matching equation {row} fails: round edge {edge}, the quads that slope up number "
            f"{abbreviated(up)} and those that slope down {abbreviated(down)}"
        )


def _check_standard_equations(t: Triangulation, discs: Discs) -> None:
    if failure := standard_failure(t, discs.triangles, discs.turns):
        row, triangle, here, there = failure
        (a, p), (b, q) = t.triangles[triangle].embeddings
        raise InvalidInput(
            f"matching equation {row} fails: on triangle {triangle}, the arcs round vertex "
            f"{p[row % 3]} of tetrahedron {a} number {abbreviated(here)}, and those round vertex "
            f"{q[row % 3]} of tetrahedron {b} number {abbreviated(there)}"
        )
