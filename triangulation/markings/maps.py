"""Where the tetrahedra, edges and vertices of one triangulation went in another."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from kneser.common import markup
from kneser.common.arguments import index_below
from kneser.common.errors import PreconditionError
from kneser.triangulation.core.cell_complex import T
from kneser.triangulation.core.perm import EDGE_ENDS, EDGE_NUMBER, PERMS, Perm

Image = TypeVar("Image")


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

    def __init__(
        self,
        source: T,
        target: T,
        tetrahedra: Iterable[tuple[int, Perm] | None],
        edges: Iterable[tuple[int, int] | None] | None = None,
        vertices: Iterable[int | None] | None = None,
        new_boundary: Iterable[int] = (),
    ) -> None:
        """Take the image of each part. By default edges and vertices follow the tetrahedra."""
        vars(self).update(
            source=source,
            target=target,
            new_boundary=tuple(sorted(new_boundary)),
            _tetrahedra=tuple(tetrahedra),
        )
        if edges is not None:
            vars(self)["_edges"] = tuple(edges)
        if vertices is not None:
            vars(self)["_vertices"] = tuple(vertices)

    def tetrahedron(self, i: int) -> tuple[int, Perm] | None:
        """The image of tetrahedron ``i``, and where its vertices went."""
        return self._tetrahedra[index_below(i, self.source.size, "tetrahedron")]

    def edge(self, i: int) -> tuple[int, int] | None:
        """The image of edge ``i``, with 1 if it points the same way and -1 if not."""
        return self._edges[index_below(i, len(self._edges), "edge")]

    def vertex(self, i: int) -> int | None:
        """The image of vertex ``i``."""
        return self._vertices[index_below(i, len(self._vertices), "vertex")]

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
        return Map(first.source, self.target, tetrahedra, edges, vertices, opened)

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
