"""The parts of a triangulation: small views that read its compiled skeleton."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import TYPE_CHECKING, ClassVar, TypeVar, cast, overload

from kneser.common import markup
from kneser.common.arguments import index_below
from kneser.common.errors import InvalidInput
from kneser.common.wording import abbreviated
from kneser.triangulation.core import two_manifold
from kneser.triangulation.core._gluings import Gluings
from kneser.triangulation.core.memo import remembered
from kneser.triangulation.core.peripheral import corners_with_curves
from kneser.triangulation.core.perm import EDGE_NUMBER, PERMS, Perm

if TYPE_CHECKING:
    from kneser.triangulation.core.abelian import AbelianGroup

#: The most embeddings of one face that are displayed.
SHOWN_EMBEDDINGS = 24


class Part:
    """A numbered part of one triangulation."""

    __slots__ = ("_index", "_owner")

    #: The properties that the notebook display lists.
    _facts: ClassVar[tuple[str, ...]]

    def __init__(self, owner: Gluings, index: int) -> None:
        self._owner = owner
        self._index = index

    @property
    def index(self) -> int:
        """The part's number in its triangulation."""
        return self._index

    def __index__(self) -> int:
        return self._index

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Part) or type(other) is not type(self):
            return NotImplemented
        same_owner = self._owner is other._owner or self._owner == other._owner
        return self._index == other._index and same_owner

    def __hash__(self) -> int:
        return hash((self._index, self._owner.size))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._owner, self._index)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._index}>"

    def _repr_html_(self) -> str:
        facts = [(_heading(name), self._shown(name)) for name in self._facts]
        return markup.card(f"{type(self).__name__} {self._index}", facts)

    def _shown(self, name: str) -> object:
        """A property as the notebook display gives it."""
        value = getattr(self, name)
        return ", ".join(map(str, value)) if isinstance(value, tuple) else value

    def _row(self, table: tuple[int, ...], width: int) -> tuple[int, ...]:
        return table[width * self._index : width * (self._index + 1)]


class Tetrahedron(Part):
    """A tetrahedron. Face f is opposite vertex f; edges 0 to 5 are 01, 02, 03, 12, 13, 23."""

    __slots__ = ()
    _facts = ("gluings", "orientation", "vertices", "edges", "triangles")

    @property
    def gluings(self) -> tuple[tuple[int, Perm] | None, ...]:
        """For each face, the tetrahedron across it and where the vertices go; None if unglued."""
        pairs = zip(self._row(self._owner._adj, 4), self._row(self._owner._perm, 4), strict=True)
        return tuple([None if other < 0 else (other, PERMS[code]) for other, code in pairs])

    def _shown(self, name: str) -> object:
        if name == "gluings":
            return ", ".join(f"{g[0]} ({_digits(g[1])})" if g else "boundary" for g in self.gluings)
        return super()._shown(name)

    @property
    def orientation(self) -> int:
        """1 or -1. In an orientable component, these signs orient all tetrahedra alike."""
        return self._owner._orientation[self._index]

    @property
    def vertices(self) -> tuple[int, ...]:
        """The indices of the four vertices."""
        return self._row(self._owner._vertex_of, 4)

    @property
    def edges(self) -> tuple[int, ...]:
        """The indices of the six edges."""
        return self._row(self._owner._edge_of, 6)

    @property
    def triangles(self) -> tuple[int, ...]:
        """The indices of the four triangles."""
        return self._row(self._owner._triangle_of, 4)

    def edge(self, a: int, b: int) -> tuple[int, int]:
        """The index of the edge from vertex ``a`` to ``b``, and 1 if it points that way, or -1."""
        a, b = index_below(a, 4, "vertex"), index_below(b, 4, "vertex")
        if a == b:
            raise InvalidInput(f"an edge joins two different vertices, not {a} and {b}")
        slot = 6 * self._index + EDGE_NUMBER[a, b]
        tail = PERMS[self._owner._edge_perm[slot]][0]
        return self._owner._edge_of[slot], 1 if tail == a else -1


class Face(Part):
    """A vertex, edge or triangle: a class of parts of tetrahedra that the gluings identify."""

    __slots__ = ()
    _dimension: ClassVar[int]
    _facts: ClassVar[tuple[str, ...]] = ("degree", "is_boundary", "embeddings")

    @property
    def embeddings(self) -> tuple[tuple[int, Perm], ...]:
        """Each appearance, as a tetrahedron and a Perm from this face's vertices to its own.

        Those of an edge come in order round it: after ``(tet, p)``, the one across face ``p[2]``.
        """
        return self._owner._embeddings(self._dimension, self._index)

    @property
    def degree(self) -> int:
        """The number of embeddings."""
        return len(self.embeddings)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._index} of degree {self.degree}>"

    def _shown(self, name: str) -> object:
        if name != "embeddings":
            return super()._shown(name)
        first = self.embeddings[:SHOWN_EMBEDDINGS]
        words = [f"{tet}\u00a0({_digits(p[: self._dimension + 1])})" for tet, p in first]
        return ", ".join(words) + ", …" * (self.degree > len(first))

    def _corners(self) -> tuple[int, ...]:
        tet, p = self.embeddings[0]
        vertex_of = self._owner._vertex_of
        return tuple([vertex_of[4 * tet + v] for v in p[: self._dimension + 1]])


class Vertex(Face):
    """A vertex of a triangulation."""

    __slots__ = ()
    _dimension = 0
    _facts = ("degree", "link", "is_boundary", "embeddings")

    @property
    def is_boundary(self) -> bool:
        """The vertex lies on an unglued face, or is ideal."""
        return self._bounded or self._euler != 2

    @property
    def is_ideal(self) -> bool:
        """The link is closed and is not a sphere."""
        return not self._bounded and self._euler != 2

    @property
    def is_valid(self) -> bool:
        """The link is closed or is a disc."""
        return not self._bounded or self._euler == 1

    @property
    def link(self) -> two_manifold.TwoManifold:
        """The surface round the vertex.

        Its triangle i cuts the corner off embedding i, ``(tet, p)``, and has its vertex k on the
        edge from ``p[0]`` to ``p[k + 1]``.
        """
        return two_manifold.vertex_link(self._owner, self._index)

    @property
    def _bounded(self) -> bool:
        return bool(self._owner._link_bounded[self._index])

    @property
    def _euler(self) -> int:
        return self._owner._link_euler[self._index]


class Edge(Face):
    """An edge of a triangulation."""

    __slots__ = ()
    _dimension = 1
    _facts = ("degree", "vertices", "is_boundary", "embeddings")

    @property
    def degree(self) -> int:
        """The number of embeddings."""
        start = self._owner._edge_start
        return start[self._index + 1] - start[self._index]

    @property
    def is_boundary(self) -> bool:
        """The edge lies on an unglued face."""
        return bool(self._owner._edge_bounded[self._index])

    @property
    def is_valid(self) -> bool:
        """The edge is not identified with itself in reverse."""
        return not self._owner._edge_reversed[self._index]

    @property
    def vertices(self) -> tuple[int, ...]:
        """The indices of the tail and the head."""
        return self._corners()


class Triangle(Face):
    """A triangle of a triangulation."""

    __slots__ = ()
    _dimension = 2

    @property
    def is_boundary(self) -> bool:
        """The triangle is an unglued face."""
        return self._owner._boundary_of[self._index] >= 0

    @property
    def vertices(self) -> tuple[int, ...]:
        """The indices of the three vertices."""
        return self._corners()

    @property
    def edges(self) -> tuple[int, ...]:
        """The indices of the edges opposite the three vertices."""
        tet, (a, b, c, _) = self.embeddings[0]
        edge_of = self._owner._edge_of
        return tuple([edge_of[6 * tet + EDGE_NUMBER[ends]] for ends in ((b, c), (a, c), (a, b))])


class BoundaryComponent(Part):
    """A surface of unglued faces, or an ideal vertex.

    Real components come first, in the order of their lowest triangles; then the ideal vertices.
    But those with peripheral curves come before all others, in the order of their curves.
    """

    __slots__ = ()
    _facts = ("is_ideal", "is_orientable", "genus", "triangles", "vertices")

    @property
    def is_ideal(self) -> bool:
        """The component is an ideal vertex."""
        return self._number >= self._owner._real_boundary_count

    @property
    def triangles(self) -> tuple[int, ...]:
        """The indices of the triangles, ascending; none if ideal."""
        return _boundary_members(self._owner)[self._number][0]

    @property
    def edges(self) -> tuple[int, ...]:
        """The indices of the edges, ascending; none if ideal."""
        return tuple(sorted({e for i in self.triangles for e in Triangle(self._owner, i).edges}))

    @property
    def vertices(self) -> tuple[int, ...]:
        """The indices of the vertices, ascending; just one if ideal."""
        triangles, ideal = _boundary_members(self._owner)[self._number]
        return ideal or tuple(
            sorted({v for i in triangles for v in Triangle(self._owner, i).vertices})
        )

    @property
    def euler_characteristic(self) -> int:
        """That of the surface, which for an ideal vertex is its link."""
        return self._read(self._owner._boundary_euler, self._owner._link_euler)

    @property
    def is_orientable(self) -> bool:
        """The surface is orientable."""
        return bool(self._read(self._owner._boundary_orientable, self._owner._link_orientable))

    @property
    def genus(self) -> int:
        """The number of handles, or of cross-caps if the surface is non-orientable."""
        return (2 - self.euler_characteristic) // (2 if self.is_orientable else 1)

    @property
    def surface(self) -> two_manifold.TwoManifold:
        """The component as a triangulated surface: its `triangles` in order, or the link."""
        if self.is_ideal:
            return two_manifold.vertex_link(self._owner, self.vertices[0])
        return two_manifold.boundary_surface(self._owner, self._number, self.triangles)

    def homology(self) -> AbelianGroup:
        """The first homology of the surface."""
        return two_manifold.first_homology(self.euler_characteristic, self.is_orientable, True)

    def __repr__(self) -> str:
        return f"<BoundaryComponent {self._index}: {self._name()}>"

    def _name(self) -> str:
        name = two_manifold.surface_name(self.genus, self.is_orientable, 0)
        return f"{'ideal' if self.is_ideal else 'real'} {name}"

    def _read(self, if_real: tuple[int, ...], if_ideal: tuple[int, ...]) -> int:
        return if_ideal[self.vertices[0]] if self.is_ideal else if_real[self._number]

    @property
    def _number(self) -> int:
        """The component's place in the skeleton's order, which ignores peripheral curves."""
        t = self._owner
        return self._index if t._curves is None else _boundary_order(t)[self._index]


@remembered
def _boundary_members(t: Gluings) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """For each boundary component in the skeleton's order, its triangles and its ideal vertex."""
    real: list[list[int]] = [[] for _ in range(t._real_boundary_count)]
    for triangle, component in enumerate(t._boundary_of if real else ()):
        if component >= 0:
            real[component].append(triangle)
    ideal = [v for v in range(t._count(0)) if Vertex(t, v).is_ideal] if t.is_ideal else []
    return [(tuple(members), ()) for members in real] + [((), (v,)) for v in ideal]


@remembered
def _boundary_order(t: Gluings) -> list[int]:
    """The skeleton's numbers for the boundary components, those with curves first."""
    number_at = {
        vertex: number
        for number, (triangles, ideal) in enumerate(_boundary_members(t))
        for vertex in ideal or (v for i in triangles for v in Triangle(t, i).vertices)
    }
    vertex_of = t._vertex_of
    marked = corners_with_curves(t._curves) if t._curves else []
    first = [number_at[vertex_of[4 * tet + v]] for tet, v in marked]
    return list(dict.fromkeys([*first, *range(t._boundary_count)]))


P = TypeVar("P", bound=Part)


class Parts(Sequence[P]):
    """All parts of one kind, as a sequence that makes each on demand."""

    __slots__ = ("_count", "_kind", "_owner")

    def __init__(self, owner: Gluings, kind: type[P], count: int) -> None:
        self._owner = owner
        self._kind = kind
        self._count = count

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[P]:
        return map(self._kind, repeat(self._owner), range(self._count))

    @overload
    def __getitem__(self, index: int) -> P: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[P, ...]: ...
    def __getitem__(self, index: int | slice) -> P | tuple[P, ...]:
        try:
            chosen = range(self._count)[index]
        except IndexError:
            part = f"{self._kind.__name__} {abbreviated(operator.index(cast(int, index)))}"
            raise IndexError(f"there is no {part}: there are {self._count}") from None
        if isinstance(chosen, range):
            return tuple([self._kind(self._owner, i) for i in chosen])
        return self._kind(self._owner, chosen)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Parts | tuple | list):
            return NotImplemented
        return tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> tuple[object, ...]:
        return Parts, (self._owner, self._kind, self._count)

    def __repr__(self) -> str:
        rest = f", ... and {self._count - 8:,} more" if self._count > 8 else ""
        return f"[{', '.join(map(repr, self[:8]))}{rest}]"

    def _repr_html_(self) -> str:
        names = ("index", *self._kind._facts)
        rows = ([part._shown(name) for name in names] for part in self)
        return markup.table([_heading(name) for name in names], rows, self._count)


def _heading(name: str) -> str:
    return name.removeprefix("is_").replace("_", " ")


def _digits(vertices: Sequence[int]) -> str:
    return "".join(map(str, vertices))
