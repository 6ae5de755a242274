"""Vertex links and boundary components as triangulated surfaces."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from kneser.common import markup
from kneser.common.wording import noun_for
from kneser.triangulation.core._gluings import Gluings
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.core.perm import PERMS, Perm, swap

#: (triangle, side, other triangle, the images of vertices 0, 1, 2). Side k is opposite vertex k.
SideGluing = tuple[int, int, int, tuple[int, ...]]

_NAMES = {
    (0, True, 0): "sphere",
    (0, True, 1): "disc",
    (0, True, 2): "annulus",
    (1, True, 0): "torus",
    (1, False, 0): "projective plane",
    (1, False, 1): "Möbius band",
    (2, False, 0): "Klein bottle",
}


@dataclass(frozen=True, repr=False, eq=False)
class TwoManifold:
    """A connected triangulated surface, from `Vertex.link` or `BoundaryComponent.surface`.

    ``size`` is the number of triangles. Two surfaces are equal if their gluings are.
    """

    size: int
    euler_characteristic: int
    is_orientable: bool
    is_closed: bool
    _owner: Gluings
    #: The vertex whose link this is, or else the boundary triangles that it consists of.
    _place: int | Sequence[int]

    def _list_gluings(self) -> Iterator[SideGluing]:
        if isinstance(self._place, int):
            return _link_gluings(self._owner, self._place)
        return _boundary_gluings(self._owner, self._place)

    def gluings(self) -> list[SideGluing]:
        """Each gluing once, as (triangle, side, other triangle, images of vertices 0, 1, 2).

        Side k is opposite vertex k.
        """
        return sorted(g for g in self._list_gluings() if g[:2] < (g[2], g[3][g[1]]))

    @cached_property
    def punctures(self) -> int:
        """The number of boundary circles."""
        if self.is_closed:
            return 0
        across = {(i, side): (j, images) for i, side, j, images in self._list_gluings()}
        unseen = {(i, side) for i in range(self.size) for side in range(3)} - across.keys()
        circles = 0
        while unseen:
            circles += 1
            i, side = next(iter(unseen))
            pivot = (side + 1) % 3
            while (i, side) in unseen:
                unseen.remove((i, side))
                side = 3 - side - pivot  # turn round the pivot to the next unglued side
                while (i, side) in across:
                    i, images = across[i, side]
                    pivot, side = images[pivot], images[3 - side - pivot]
                pivot = 3 - side - pivot
        return circles

    @property
    def genus(self) -> int:
        """The number of handles, or of cross-caps if the surface is non-orientable."""
        return (2 - self.euler_characteristic - self.punctures) // (2 if self.is_orientable else 1)

    def homology(self) -> AbelianGroup:
        """The first homology group."""
        return first_homology(self.euler_characteristic, self.is_orientable, self.is_closed)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, TwoManifold):
            return NotImplemented
        return self.size == other.size and self.gluings() == other.gluings()

    def __hash__(self) -> int:
        return hash((self.size, self.euler_characteristic))

    def __str__(self) -> str:
        return surface_name(self.genus, self.is_orientable, self.punctures)

    def __repr__(self) -> str:
        return f"<TwoManifold: {self}, {self.size} {noun_for(self.size, 'triangle')}>"

    def _repr_html_(self) -> str:
        facts = [("triangles", self.size), ("Euler characteristic", self.euler_characteristic)]
        return markup.card(self, facts)


def surface_name(genus: int, orientable: bool, punctures: int) -> str:
    """The usual name of a compact connected surface."""
    name = f"{'' if orientable else 'non-'}orientable surface of genus {genus}"
    if punctures:
        name += f" with {punctures} {noun_for(punctures, 'puncture')}"
    return _NAMES.get((genus, orientable, punctures), name)


def first_homology(euler: int, orientable: bool, closed: bool) -> AbelianGroup:
    """H₁ of a compact connected surface."""
    if closed and orientable:
        return AbelianGroup(2 - euler)
    return AbelianGroup(1 - euler, (2,) if closed else ())


def vertex_link(t: Gluings, vertex: int) -> TwoManifold:
    """The link of a vertex. Its gluings are worked out only on demand."""
    start = t._vertex_start
    return TwoManifold(
        start[vertex + 1] - start[vertex],
        t._link_euler[vertex],
        bool(t._link_orientable[vertex]),
        not t._link_bounded[vertex],
        t,
        vertex,
    )


def boundary_surface(t: Gluings, component: int, triangles: Sequence[int]) -> TwoManifold:
    """The real boundary component that consists of ``triangles``."""
    return TwoManifold(
        len(triangles),
        t._boundary_euler[component],
        bool(t._boundary_orientable[component]),
        True,
        t,
        triangles,
    )


def next_boundary_face(
    adj: Sequence[int], perm: Sequence[int], tet: int, p: Perm
) -> tuple[int, Perm]:
    """Go from the unglued face ``p[3]`` of ``tet``, over its edge ``p[0] p[1]``, to the next one.

    The result describes that face and the same edge, in the same way and the same direction.
    """
    turn = swap(2, 3)
    while adj[slot := 4 * tet + p[2]] >= 0:
        tet, p = adj[slot], PERMS[perm[slot]] @ p @ turn
    return tet, p @ turn


def _link_gluings(t: Gluings, vertex: int) -> Iterator[SideGluing]:
    adj, perm = t._adj, t._perm
    corners = t._embeddings(0, vertex)
    place = {(tet, p[0]): i for i, (tet, p) in enumerate(corners)}
    for i, (tet, p) in enumerate(corners):
        for side in range(3):
            slot = 4 * tet + p[side + 1]
            if adj[slot] >= 0:
                moved = PERMS[perm[slot]] @ p
                j = place[adj[slot], moved[0]]
                yield i, side, j, tuple(corners[j][1].index(v) - 1 for v in moved[1:])


def _boundary_gluings(t: Gluings, triangles: Sequence[int]) -> Iterator[SideGluing]:
    adj, perm = t._adj, t._perm
    faces = [t._embeddings(2, triangle)[0] for triangle in triangles]
    place = {(tet, p[3]): i for i, (tet, p) in enumerate(faces)}
    for i, (tet, p) in enumerate(faces):
        for side in range(3):
            other, q = next_boundary_face(adj, perm, tet, p @ swap(side, 2))
            j = place[other, q[3]]
            yield i, side, j, (faces[j][1].inverse() @ q @ swap(side, 2))[:3]
