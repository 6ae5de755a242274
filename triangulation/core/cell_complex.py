"""`CellComplex`, the part of a triangulation that the inner layers work with."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

from kneser.triangulation.core._gluings import Gluings
from kneser.triangulation.core.faces import (
    BoundaryComponent,
    Edge,
    Parts,
    Tetrahedron,
    Triangle,
    Vertex,
)
from kneser.triangulation.core.peripheral import PeripheralCurves
from kneser.triangulation.core.perm import PERMS, Perm


class CellComplex(Gluings):
    """Glued tetrahedra with their skeleton and peripheral curves: the base of `Triangulation`."""

    __slots__ = ()

    def gluings(self) -> list[tuple[int, int, int, Perm]]:
        """Each gluing once, from its lower side, as `from_gluings` takes it."""
        pairs = zip(self._adj, self._perm, strict=True)
        return [
            (slot // 4, slot % 4, other, PERMS[code])
            for slot, (other, code) in enumerate(pairs)
            if 4 * other + PERMS[code][slot % 4] > slot
        ]

    @property
    def tetrahedra(self) -> Sequence[Tetrahedron]:
        """The tetrahedra."""
        return Parts(self, Tetrahedron, self.size)

    @property
    def vertices(self) -> Sequence[Vertex]:
        """The vertices, in order of first appearance."""
        return Parts(self, Vertex, self._count(0))

    @property
    def edges(self) -> Sequence[Edge]:
        """The edges, in order of first appearance, where each points to its higher vertex."""
        return Parts(self, Edge, self._count(1))

    @property
    def triangles(self) -> Sequence[Triangle]:
        """The triangles, in order of first appearance among faces 3, 2, 1, 0."""
        return Parts(self, Triangle, self._count(2))

    @property
    def boundary_components(self) -> Sequence[BoundaryComponent]:
        """The surfaces of unglued faces, then the ideal vertices; but those with curves first."""
        return Parts(self, BoundaryComponent, self._boundary_count)

    @property
    def peripheral_curves(self) -> PeripheralCurves | None:
        """The meridian and longitude of each boundary torus, or None if none were chosen."""
        return self._curves


#: A move or an operation returns a value of its argument's class: a `Triangulation`, for a user.
T = TypeVar("T", bound=CellComplex)
