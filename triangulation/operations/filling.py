"""Dehn filling of tori and Klein bottles, real or ideal.

The slope is recorded as heights at the corners of the boundary triangles: the rise along an edge
is its intersection number with the slope. Each vertex but one is then absorbed, by attaching a
tetrahedron that shrinks an edge of the boundary, and the last two triangles get a layered torus.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import permutations

from kneser.common.errors import InvalidInput, PreconditionError
from kneser.common.run import Run
from kneser.triangulation.core.builder import Builder
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.faces import BoundaryComponent
from kneser.triangulation.core.peripheral import Flow
from kneser.triangulation.core.perm import Perm, swap
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.core.two_manifold import next_boundary_face
from kneser.triangulation.markings.curves import combination, corners, face_heights, with_pairs
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.operations.layering import (
    Face,
    Square,
    coprime_pair,
    fill_square,
    fold,
    layer,
)
from kneser.triangulation.operations.relabelling import orient_map
from kneser.triangulation.operations.subdivision import truncate

#: A corner of a boundary triangle: its vertex and its height.
Corner = tuple[int, int]


def fill(t: T, slopes: Iterable[Sequence[int] | None]) -> T:
    """Fill the boundary components that have a slope, and simplify. The rest keep their curves."""
    require(t, "Dehn filling")
    chosen = _checked_slopes(t, slopes)
    if not chosen:
        return t
    surfaces = [t.boundary_components[i] for i in chosen]
    compact = truncate(t, {surface.vertices[0] for surface in surfaces if surface.is_ideal})
    curves = list(compact._curves or ())
    builder = Builder()
    builder.insert(compact)
    for i, slope in chosen.items():
        flow = combination(zip(slope, curves[i], strict=True))
        _Surface(builder, compact, compact.boundary_components[i], flow).fill()
    kept = [pair for i, pair in enumerate(curves) if i not in chosen]
    filled = with_pairs(builder.build(type(t)), kept)
    with Run() as run:
        return simplify(orient_map(filled).target if t.is_oriented else filled, run)


def _checked_slopes(
    t: CellComplex, slopes: Iterable[Sequence[int] | None]
) -> dict[int, tuple[int, int]]:
    """The slope of each boundary component that has one."""
    surfaces = t.boundary_components
    given = list(slopes) if isinstance(slopes, Iterable) else None
    if given is None or len(given) != len(surfaces):
        raise InvalidInput(
            "fill takes a list with a slope or None for each boundary component, such as [(5, 1)] "
            f"for one; this triangulation has {len(surfaces)}, and it was given {slopes!r}"
        )
    chosen = {i: coprime_pair(s, "a slope") for i, s in enumerate(given) if s is not None}
    for i, slope in chosen.items():
        if surfaces[i].euler_characteristic != 0:
            raise PreconditionError(
                f"boundary component {i} ({surfaces[i].surface}) is no torus or Klein bottle, "
                "so it cannot be filled; give None for it"
            )
        if i >= len(t._curves or ()):
            raise PreconditionError(
                f"boundary component {i} has no peripheral curves, so a slope means nothing: "
                "with_curves() picks some, Link.exterior() has the link's, and a SnapPy object or "
                "a name such as 'm004(0,0)' has SnapPy's"
            )
        if not surfaces[i].is_orientable and slope[1] != 0:
            raise PreconditionError(
                f"boundary component {i} is a Klein bottle, whose only filling is (1, 0)"
            )
    return chosen


class _Surface:
    """One boundary component while tetrahedra are attached to it."""

    def __init__(
        self, builder: Builder, t: CellComplex, component: BoundaryComponent, slope: Flow
    ) -> None:
        self.builder = builder
        #: The corners of each unglued (tetrahedron, face), by their numbers in the tetrahedron.
        self.faces: dict[tuple[int, int], dict[int, Corner]] = {}
        vertex_of = t._vertex_of
        for triangle in component.triangles:
            tet, (*_, face) = t._embeddings(2, triangle)[0]
            height = face_heights(slope, tet, face)
            self.faces[tet, face] = {v: (vertex_of[4 * tet + v], h) for v, h in height.items()}
        #: The vertices that have become one, each with what must be added to its heights.
        self.merged = {component.vertices[0]: 0}

    def fill(self) -> None:
        while len(self.faces) > 2:
            for key in list(self.faces):
                if key in self.faces:
                    self._absorb_a_vertex(*key)
        # Only the choice of the first diagonal matters in a Klein bottle, which cannot be turned.
        tet, face = next(iter(self.faces))
        squares = [self._square((tet, Perm(*order, face))) for order in permutations(corners(face))]
        fill_square(self.builder, next(s for s in squares if s.x * s.y > 0 or s.x + s.y == 0))

    def _absorb_a_vertex(self, tet: int, face: int) -> None:
        """If a side of this face joins the merged vertex to another, shrink it to a point.

        A layer on that side puts its ends opposite a new diagonal. They are distinct, so folding
        there only zips up a disc of the boundary, and leaves the manifold as it was.
        """
        at = self.faces[tet, face]
        for a, b, c in permutations(at):
            new, height = at[c]
            if at[a][0] in self.merged and new not in self.merged:
                square = self._square((tet, Perm(a, b, c, face)))
                if square.upper[0] == tet and square.upper[1][3] == face:
                    # Two sides of the face are one edge. Flipping the third separates them.
                    loop = (a, c, b) if at[b][0] in self.merged else (b, a, c)
                    self._layer(self._square((tet, Perm(*loop, face))))
                else:
                    self.merged[new] = self._level(at[a]) - height
                    top = self._layer(square)
                    self._remove(top.lower)
                    self._remove(top.upper)
                    fold(self.builder, top)
                return

    def _square(self, lower: Face) -> Square:
        """The square whose diagonal joins the first and third corners of a face."""
        tet, p = lower
        other, q = next_boundary_face(self.builder.adj, self.builder.perm, tet, p @ swap(1, 2))
        at = self.faces[tet, p[3]]
        h0, h1, h2 = (self._level(at[v]) for v in p[:3])
        return Square(lower, (other, q @ swap(1, 2)), h1 - h0, h2 - h1)

    def _layer(self, square: Square) -> Square:
        origin, right, far = self._remove(square.lower)
        same_origin, (vertex, height), _ = self._remove(square.upper)
        shift = self._level(origin) - self._level(same_origin)
        points = [origin, right, (vertex, height + shift), far]
        top = layer(self.builder, square)
        for tet, p in top.lower, top.upper:
            self.faces[tet, p[3]] = {v: points[v] for v in p[:3]}
        return top

    def _level(self, corner: Corner) -> int:
        vertex, height = corner
        return height + self.merged.get(vertex, 0)

    def _remove(self, face: Face) -> list[Corner]:
        tet, p = face
        at = self.faces.pop((tet, p[3]))
        return [at[v] for v in p[:3]]
