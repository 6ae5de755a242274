"""Where the parts, the peripheral curves and the orientation of a triangulation went."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Generic, TypeVar

from kneser.common import markup
from kneser.common.arguments import index_below
from kneser.common.errors import PreconditionError
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.perm import EDGE_ENDS, EDGE_NUMBER, IDENTITY, PERMS, Perm
from kneser.triangulation.markings.curves import (
    component_of,
    components_with_curves,
    other_lift,
    relabelled_flow,
    slope_of,
    with_curves,
)
from kneser.triangulation.markings.seams import Cap, Matrix, Seam, seams_of

Image = TypeVar("Image")

#: A tetrahedron of the source; one of the target that came from its component; and 1 or -1, as
#: their vertices are numbered in the same orientation or not.
Anchor = tuple[int, int, int]

#: Where a pair of curves went: its place among the target's, and its slopes in that pair.
Carried = tuple[int, Matrix] | None


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Map(Generic[T]):
    """The record of an operation that turned ``source`` into ``target``.

    ``new_boundary`` holds the indices of the boundary triangles of ``target`` that the operation
    laid open, as cutting does. A part without a single image, because it was destroyed or
    divided, maps to None.
    """

    source: T
    target: T
    new_boundary: tuple[int, ...]
    _tetrahedra: tuple[tuple[int, Perm] | None, ...]
    _caps: tuple[Cap, ...]

    def __init__(
        self,
        source: T,
        target: T,
        tetrahedra: Iterable[tuple[int, Perm] | None],
        edges: Iterable[tuple[int, int] | None] | None = None,
        vertices: Iterable[int | None] | None = None,
        new_boundary: Iterable[int] = (),
        anchors: Iterable[Anchor | None] | None = None,
        curves: Iterable[Carried] | None = None,
        caps: Iterable[Cap] = (),
    ) -> None:
        """Take the image of each part. What is left out follows the tetrahedra.

        Each component of the target needs an anchor. ``curves`` has an item for each pair of the
        source's curves, and ``caps`` are the faces that a cut has made.
        """
        vars(self).update(
            source=source,
            target=target,
            new_boundary=tuple(sorted(new_boundary)),
            _tetrahedra=tuple(tetrahedra),
            _caps=tuple(caps),
        )
        if edges is not None:
            vars(self)["_edges"] = tuple(edges)
        if vertices is not None:
            vars(self)["_vertices"] = tuple(vertices)
        if anchors is not None:
            vars(self)["_anchors"] = _one_for_each_component(target, anchors)
        if curves is not None:
            vars(self)["_curves"] = tuple(curves)

    def tetrahedron(self, i: int) -> tuple[int, Perm] | None:
        """The image of tetrahedron ``i``, and where its vertices went."""
        return self._tetrahedra[index_below(i, self.source.size, "tetrahedron")]

    def edge(self, i: int) -> tuple[int, int] | None:
        """The image of edge ``i``, with 1 if it points the same way and -1 if not."""
        return self._edges[index_below(i, len(self._edges), "edge")]

    def vertex(self, i: int) -> int | None:
        """The image of vertex ``i``."""
        return self._vertices[index_below(i, len(self._vertices), "vertex")]

    def boundary_component(self, i: int) -> tuple[int, Matrix] | None:
        """The image of boundary component ``i``, and the slopes there of its two curves.

        It is None unless the component has peripheral curves, and goes whole to one that has some.
        """
        i = index_below(i, self.source._boundary_count, "boundary component")
        return self._curves[i] if i < len(self._curves) else None

    def orientation(self, component: int = 0) -> int | None:
        """1 if a component of the target has the orientation that it inherits, and -1 if not.

        Each component is oriented by its lowest tetrahedron. It is None if the source is not
        orientable.
        """
        anchor = self._anchors[index_below(component, len(self._anchors), "component")]
        if anchor is None or not self.source.is_orientable:
            return None
        i, j, sign = anchor
        return self.source._orientation[i] * self.target._orientation[j] * sign

    @cached_property
    def seams(self) -> tuple[Seam, ...]:
        """For a cut: a `Seam` for each closed component of the surface. Other maps have none.

        Their indices and slopes are those of ``target.with_curves()``.
        """
        return seams_of(with_curves(self.target), self._caps) if self._caps else ()

    def __matmul__(self, first: Map[T]) -> Map[T]:
        """The composition that applies ``first``, then this map."""
        if not isinstance(first, Map):
            return NotImplemented
        if not first.target._same_gluings(self.source):
            raise PreconditionError("in m @ n, the target of n must be the source of m")
        tetrahedra = [
            (b[0], b[1] @ a[1]) if a and (b := self._tetrahedra[a[0]]) else None
            for a in first._tetrahedra
        ]
        edges = [
            (d[0], d[1] * c[1]) if c and (d := self._edges[c[0]]) else None for c in first._edges
        ]
        vertices = [None if v is None else self._vertices[v] for v in first._vertices]
        opened = {*self.new_boundary, *self._boundary_images(first.new_boundary)}
        middle, anchors = self.source, []
        for j, k, sign in filter(None, self._anchors):
            if earlier := first._anchors[middle._component_of[j]]:
                between = middle._orientation[earlier[1]] * middle._orientation[j]
                anchors.append((earlier[0], k, earlier[2] * between * sign))
        # The two maps may have different curves on the triangulation that they share.
        same = [(i, IDENTITY) for i in range(middle.size)]
        curves = first._curves
        for onward in Map(first.target, middle, same)._curves, self._curves:
            curves = tuple(
                (y[0], _product(x[1], y[1])) if x and (y := onward[x[0]]) else None for x in curves
            )
        return Map(first.source, self.target, tetrahedra, edges, vertices, opened, anchors, curves)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Map):
            return NotImplemented
        names = ("source", "target", "new_boundary", "_tetrahedra", "_edges", "_vertices")
        return all(getattr(self, name) == getattr(other, name) for name in names)

    def __hash__(self) -> int:
        return hash((self.source, self.target, self._tetrahedra))

    def __repr__(self) -> str:
        return f"<Map from {self.source.size} to {self.target.size} tetrahedra>"

    def _repr_html_(self) -> str:
        rows = (
            (i, image[0], "".join(map(str, image[1]))) if image else (i, "none", "")
            for i, image in enumerate(self._tetrahedra)
        )
        table = markup.table(["tetrahedron", "image", "images of 0123"], rows, self.source.size)
        return markup.card(repr(self)[1:-1], (), table)

    @cached_property
    def _edges(self) -> tuple[tuple[int, int] | None, ...]:
        old, old_perm = self.source._edge_of, self.source._edge_perm
        new, new_perm = self.target._edge_of, self.target._edge_perm
        images: list[set[tuple[int, int]]] = [set() for _ in self.source.edges]
        for i, image in enumerate(self._tetrahedra):
            if image is not None:
                j, p = image
                for e, (a, b) in enumerate(EDGE_ENDS):
                    slot = 6 * j + EDGE_NUMBER[p[a], p[b]]
                    same = p[PERMS[old_perm[6 * i + e]][0]] == PERMS[new_perm[slot]][0]
                    images[old[6 * i + e]].add((new[slot], 1 if same else -1))
        return _single(images)

    @cached_property
    def _vertices(self) -> tuple[int | None, ...]:
        old, new = self.source._vertex_of, self.target._vertex_of
        images: list[set[int]] = [set() for _ in self.source.vertices]
        for i, image in enumerate(self._tetrahedra):
            if image is not None:
                for v in range(4):
                    images[old[4 * i + v]].add(new[4 * image[0] + image[1][v]])
        return _single(images)

    @cached_property
    def _anchors(self) -> tuple[Anchor | None, ...]:
        images = enumerate(self._tetrahedra)
        anchors = ((i, image[0], image[1].sign) for i, image in images if image)
        return _one_for_each_component(self.target, anchors)

    @cached_property
    def _curves(self) -> tuple[Carried, ...]:
        """The images of the curves, under a map that is an isomorphism on some components."""
        theirs = dict(
            zip(
                components_with_curves(self.target),
                enumerate(self.target._curves or ()),
                strict=True,
            )
        )
        images: list[Carried] = []
        for pair in self.source._curves or ():
            m, n = (relabelled_flow(flow, self._tetrahedra.__getitem__) for flow in pair)
            if not m or (name := component_of(self.target, *next(iter(m))[:2])) not in theirs:
                images.append(None)
                continue
            j, basis = theirs[name]
            if slope_of(m, basis) == (0, 0):  # they lie on the other lift of the torus
                m, n = other_lift(m), other_lift(n)
            images.append((j, (slope_of(m, basis), slope_of(n, basis))))
        return tuple(images)

    def _boundary_images(self, triangles: Iterable[int]) -> Iterable[int]:
        """The unglued faces of the target that these unglued faces of the source became."""
        for triangle in triangles:
            tet, p = self.source._embeddings(2, triangle)[0]
            if (image := self._tetrahedra[tet]) is not None:
                slot = 4 * image[0] + image[1][p[3]]
                if self.target._adj[slot] < 0:
                    yield self.target._triangle_of[slot]


def _single(images: Sequence[set[Image]]) -> tuple[Image | None, ...]:
    return tuple(found.pop() if len(found) == 1 else None for found in images)


def kept_in_order(kept: Iterable[bool]) -> list[Carried]:
    """The ``curves`` of a map that keeps these pairs as they are, and drops the others."""
    places = count()
    return [(next(places), ((1, 0), (0, 1))) if keep else None for keep in kept]


def _one_for_each_component(
    target: CellComplex, anchors: Iterable[Anchor | None]
) -> tuple[Anchor | None, ...]:
    found = {target._component_of[anchor[1]]: anchor for anchor in anchors if anchor}
    return tuple(map(found.get, range(target._component_count)))


def _product(first: Matrix, then: Matrix) -> Matrix:
    (a, b), (c, d) = then
    upper, lower = ((p * a + q * c, p * b + q * d) for p, q in first)
    return upper, lower
