"""Boundary tori of two triangles: layering on them, folding them shut, and gluing them together."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import permutations

from kneser.common.errors import InvalidInput, PreconditionError
from kneser.common.run import Run
from kneser.triangulation.core.builder import Builder
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.peripheral import Flow
from kneser.triangulation.core.perm import CODE, IDENTITY, Perm
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.core.two_manifold import next_boundary_face
from kneser.triangulation.markings.curves import (
    Pair,
    combination,
    face_heights,
    relabelled_flow,
    with_pairs,
)
from kneser.triangulation.markings.seams import Matrix, Slope
from kneser.triangulation.moves.move import Step, result_of
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.operations.layering import Face, check_layers, join_faces
from kneser.triangulation.operations.relabelling import orient_map
from kneser.triangulation.operations.subdivision import truncate


def layer_on(t: T, edge: int) -> tuple[T, int]:
    """Cover a boundary edge with a tetrahedron. Also returns the new edge, the other diagonal.

    The old edges keep their numbers.
    """
    tet, p = t.edges[edge].embeddings[0]
    return result_of(t, [("layer", tet, CODE[p])]), len(t.edges)


def fold_across(t: T, edge: int) -> T:
    """Fold a torus shut across an edge: the Dehn filling along the other diagonal."""
    return folded(t, t.edges[edge].embeddings[0], [])


def fill_along(t: T, edge: int) -> T:
    """The Dehn filling in which an edge of a torus bounds a disc."""
    return fold_across(*layer_on(t, edge))


def folded(t: T, face: Face, pairs: Iterable[Pair]) -> T:
    """Fold a torus shut across the side of a face that joins its first two corners.

    The result has the given curves, which must lie on other boundary components.
    """
    builder = Builder()
    builder.insert(t)
    join_faces(builder, face, next_boundary_face(t._adj, t._perm, *face))
    return with_pairs(builder.build(type(t)), pairs)


def layers_to_fill(t: CellComplex, torus: int, slope: Slope, run: Run) -> tuple[list[Step], Face]:
    """The layerings after which folding at the face fills a torus along a primitive slope.

    Each edge weighs as often as it crosses the slope. The heaviest is flipped until the weights
    are 1, 1, 2; from 0, 1, 1 it is the lightest.
    """
    assert t._curves is not None
    curve = combination(zip(slope, t._curves[torus], strict=True))
    tet, p = _faces(t, torus)[0]
    height = face_heights(curve, tet, p[3])
    check_layers(t.size, height[p[1]] - height[p[0]], height[p[2]] - height[p[1]])
    steps: list[Step] = []
    while True:
        run.tick()
        low, middle, high = sorted(height, key=height.__getitem__)
        a, b, c = low, high, middle
        if height[middle] in (height[low], height[high]):
            a, b, c = (low, middle, high) if height[middle] == height[low] else (middle, high, low)
        d = 6 - a - b - c
        if height[a] + height[b] == 2 * height[c]:
            return steps, (tet, Perm(a, b, c, d))
        steps.append(("layer", tet, CODE[a, b, c, d]))
        tet = t.size + len(steps) - 1  # its face a is unglued, and its corner d is at the old c
        height = {b: height[b], c: height[a] + height[b] - height[c], d: height[c]}


def meridian_crossings(t: CellComplex) -> dict[int, int]:
    """How often each edge of the first boundary torus, of two triangles, crosses its meridian."""
    assert t._curves is not None
    crossings = {}
    for edge in t.boundary_components[0].edges:
        tet, (a, b, _, face) = t.edges[edge].embeddings[0]
        height = face_heights(t._curves[0][0], tet, face)
        crossings[edge] = abs(height[a] - height[b])
    return crossings


def disjoint_union(first: T, *others: CellComplex) -> T:
    """The triangulations side by side, with their tetrahedra and their curves in order."""
    builder = Builder()
    parts: list[CellComplex] = [first, *others]
    pairs = []
    for t in parts:
        offset = builder.insert(t)
        images = [(offset + i, IDENTITY) for i in range(t.size)]
        for pair in t._curves or ():
            pairs.append([relabelled_flow(flow, images.__getitem__) for flow in pair])
    return with_pairs(builder.build(type(first)), pairs)


def glue_tori(t: T, first: int, second: int, matrix: Matrix, run: Run) -> T:
    """Glue together two boundary tori with curves, real or ideal, as a `Seam` describes.

    The other components keep their curves, in order, and all boundary becomes real. If ``t`` is
    oriented, its curves have that orientation and the determinant is -1, the result is oriented
    alike. It is not simplified.
    """
    require(t, "gluing tori")
    (a, b), (c, d) = matrix
    if abs(a * d - b * c) != 1:
        raise InvalidInput(f"a gluing matrix must have determinant 1 or -1, unlike {matrix}")
    marked = t.boundary_components[: len(t._curves or ())]
    tori = {i for i, surface in enumerate(marked) if surface.is_orientable}
    if first == second or not tori >= {first, second}:
        raise PreconditionError("gluing needs two different boundary tori with peripheral curves")
    compact = truncate(t)
    if t.is_oriented:  # truncation keeps the orientation of each component's first tetrahedron
        compact = orient_map(compact).target
    compact = simplify(compact, run, grow=True)

    # An edge has two weights: its intersections with the first torus's curves, or their images.
    # The sign makes up for a gluing that reverses the orientation in which they are counted.
    pair = list(compact._curves or ())[second]
    sign = a * d - b * c
    images = [combination(zip((sign * p, sign * q), pair, strict=True)) for p, q in matrix]
    goal = {sides: face for face, sides in _corner_orders(compact, second, images)}
    (x1, x2), (y1, y2) = next(iter(goal))

    def length(w1: int, w2: int) -> int:
        """A norm that is 1 exactly on the three edges of the second torus."""
        p, q = w1 * y2 - w2 * y1, x1 * w2 - x2 * w1
        return p * p - p * q + q * q

    while True:
        run.tick()
        pairs = list(compact._curves or ())
        orders = list(_corner_orders(compact, first, pairs[first]))
        (tet, p), (longest, _) = max(orders, key=lambda order: length(*order[1][0]))
        if length(*longest) == 1:
            break
        compact = result_of(compact, [("layer", tet, CODE[p])])
    builder = Builder()
    builder.insert(compact)
    for face, sides in orders[0], orders[-1]:
        join_faces(builder, face, goal[sides])
    kept = [pair for i, pair in enumerate(pairs) if i not in (first, second)]
    return with_pairs(builder.build(type(t)), kept)


def _faces(t: CellComplex, torus: int) -> list[Face]:
    """The two faces of a torus."""
    faces = [t._embeddings(2, i)[0] for i in t.boundary_components[torus].triangles]
    assert len(faces) == 2
    return faces


def _corner_orders(
    t: CellComplex, torus: int, curves: Iterable[Flow]
) -> Iterator[tuple[Face, tuple[Slope, Slope]]]:
    """Each face of a torus, with its corners in each order, and the weights of its first two sides
    against two curves. No two have the same weights."""
    for tet, p in _faces(t, torus):
        m, n = (face_heights(curve, tet, p[3]) for curve in curves)
        for a, b, c in permutations(p[:3]):
            yield (
                (tet, Perm(a, b, c, p[3])),
                ((m[b] - m[a], n[b] - n[a]), (m[c] - m[b], n[c] - n[b])),
            )
