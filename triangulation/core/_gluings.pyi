from collections.abc import Sequence
from typing import Any, Self, TypeVar

from kneser.triangulation.core.peripheral import PeripheralCurves
from kneser.triangulation.core.perm import Perm

_G = TypeVar("_G", bound=Gluings)

class Gluings:
    _curves: PeripheralCurves | None
    @property
    def size(self) -> int: ...
    @property
    def is_valid(self) -> bool: ...
    @property
    def is_closed(self) -> bool: ...
    @property
    def is_ideal(self) -> bool: ...
    @property
    def has_boundary(self) -> bool: ...
    @property
    def is_orientable(self) -> bool: ...
    @property
    def is_oriented(self) -> bool: ...
    @property
    def is_connected(self) -> bool: ...
    @property
    def _cache(self) -> dict[Any, Any]: ...
    @property
    def _component_count(self) -> int: ...
    @property
    def _real_boundary_count(self) -> int: ...
    @property
    def _boundary_count(self) -> int: ...
    def _count(self, dimension: int) -> int: ...
    def _same_gluings(self, other: Gluings) -> bool: ...
    def _with_curves(self, curves: PeripheralCurves | None) -> Self: ...
    def _embeddings(self, dimension: int, index: int) -> tuple[tuple[int, Perm], ...]: ...

    # The gluings and the skeleton. Vertices, edges and triangles are given by their indices.
    @property
    def _adj(self) -> tuple[int, ...]:
        """At 4t + f: the tetrahedron across face f of tetrahedron t, or -1 if it is unglued."""
    @property
    def _perm(self) -> tuple[int, ...]:
        """At 4t + f: the gluing, as an index into `PERMS`; 0 if the face is unglued."""
    @property
    def _component_of(self) -> tuple[int, ...]:
        """For each tetrahedron, its connected component."""
    @property
    def _orientation(self) -> tuple[int, ...]:
        """For each tetrahedron, 1 or -1: these signs orient an orientable component."""
    @property
    def _vertex_of(self) -> tuple[int, ...]:
        """At 4t + v: the vertex at corner v of tetrahedron t."""
    @property
    def _edge_of(self) -> tuple[int, ...]:
        """At 6t + e: the edge that edge e of tetrahedron t belongs to."""
    @property
    def _triangle_of(self) -> tuple[int, ...]:
        """At 4t + f: the triangle that face f of tetrahedron t belongs to."""
    @property
    def _edge_perm(self) -> tuple[int, ...]:
        """At 6t + e: the code of the Perm from the edge's ends, 0 and 1, to t's vertices."""
    @property
    def _triangle_perm(self) -> tuple[int, ...]:
        """At 4t + f: the code of the Perm from the triangle's vertices to those of t."""
    @property
    def _vertex_start(self) -> tuple[int, ...]:
        """Running totals of the vertices' degrees, from 0."""
    @property
    def _edge_start(self) -> tuple[int, ...]:
        """Running totals of the edges' degrees, from 0."""
    @property
    def _edge_slots(self) -> tuple[int, ...]:
        """From ``_edge_start[i]`` on: the places 6t + e of edge i, in order round it."""
    @property
    def _triangle_slots(self) -> tuple[int, ...]:
        """At 2i and 2i + 1: the places 4t + f of triangle i; the second is -1 if it is unglued."""
    @property
    def _link_euler(self) -> tuple[int, ...]:
        """For each vertex, the Euler characteristic of its link."""
    @property
    def _link_orientable(self) -> tuple[int, ...]:
        """For each vertex, 1 if its link is orientable, or 0."""
    @property
    def _link_bounded(self) -> tuple[int, ...]:
        """For each vertex, 1 if it lies on an unglued face, or 0."""
    @property
    def _edge_bounded(self) -> tuple[int, ...]:
        """For each edge, 1 if it lies on an unglued face, or 0."""
    @property
    def _edge_reversed(self) -> tuple[int, ...]:
        """For each edge, 1 if it is identified with itself in reverse, or 0."""
    @property
    def _boundary_of(self) -> tuple[int, ...]:
        """For each triangle, its real boundary component, or -1."""
    @property
    def _boundary_euler(self) -> tuple[int, ...]:
        """For each real boundary component, its Euler characteristic."""
    @property
    def _boundary_orientable(self) -> tuple[int, ...]:
        """For each real boundary component, 1 if it is orientable, or 0."""

def check_size(size: int) -> None: ...
def from_tables(cls: type[_G], adj: Sequence[int], perm: Sequence[int]) -> _G: ...
