"""Connected sums and pinching: both open a triangle and put a small fixed piece in the gap."""

from __future__ import annotations

from collections.abc import Sequence

from kneser.common.arguments import index_below
from kneser.common.errors import PreconditionError
from kneser.triangulation.core.builder import Builder
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.peripheral import REAL, Flow, Lift, PeripheralCurves, Side
from kneser.triangulation.core.perm import IDENTITY, Perm, swap
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.markings.curves import across, combination, lift_of, lifts, relabelled
from kneser.triangulation.operations.layering import Face, join_faces
from kneser.triangulation.operations.relabelling import orient_map


def connected_sum(first: T, second: T) -> T:
    """Join the two by S² × I, respecting the orientation of each one's tetrahedron 0.

    The tetrahedra of ``first`` keep their numbers, those of ``second`` follow, and six are added:
    two prisms glued along their sides, so that each end is a pillow of two triangles.
    """
    for t in first, second:
        require(t, "a connected sum", connected=True)
    builder = Builder()
    builder.insert(first)
    offset = builder.insert(second)
    prisms = builder.add(3), builder.add(3)
    for i in range(3):  # tetrahedron i of a prism has its vertices i to i + 3
        for face in 1, 2:
            builder.join(prisms[0] + i, face, prisms[1] + i, IDENTITY)
    for prism in prisms:
        for tet in prism, prism + 1:
            builder.join(tet, 0, tet + 1, (3, 0, 1, 2))
    tet, p = _face_to_open(second, -1)
    _insert(builder, _face_to_open(first, 1), *((prism, IDENTITY) for prism in prisms))
    _insert(builder, (offset + tet, p), *((prism + 2, Perm(1, 2, 3, 0)) for prism in prisms))

    moved = second._curves and relabelled(second._curves, lambda i: (offset + i, IDENTITY))
    pairs = [*(first._curves or ()), *(moved or ())]
    result = _with_mended_curves(builder.build(type(first)), pairs, prisms[0])
    return orient_map(result).target if first.is_oriented and second.is_oriented else result


def pinch(t: T, edge: int) -> T:
    """Collapse an internal edge to a point, by adding two tetrahedra beside it.

    They form Weeks's triangular pillow with a tunnel drilled along one side. If the edge is a
    loop, its vertex gains a handle; otherwise the links of its ends are summed. Boundary
    components that the edge does not touch keep their peripheral curves.
    """
    require(t, "pinching an edge")
    pinched = t.edges[index_below(edge, len(t.edges), "edge")]
    if pinched.is_boundary:
        raise PreconditionError(f"edge {pinched.index} is on the boundary, so it cannot be pinched")
    builder = Builder()
    builder.insert(t)
    outer = builder.add(2)
    builder.join(outer, 0, outer + 1, swap(1, 2))
    builder.join(outer, 3, outer + 1, swap(0, 1))
    builder.join(outer + 1, 1, outer + 1, swap(1, 2))
    _insert(builder, pinched.embeddings[0], (outer, Perm(0, 1, 3, 2)), (outer, Perm(0, 2, 3, 1)))

    pairs = [
        pair
        for pair, surface in zip(t._curves or (), t.boundary_components, strict=False)
        if set(pinched.vertices).isdisjoint(surface.vertices)
    ]
    result = _with_mended_curves(builder.build(type(t)), pairs, outer)
    return orient_map(result).target if t.is_oriented else result


def _face_to_open(t: CellComplex, sign: int) -> Face:
    """A face, internal unless there is none, whose corners have the given orientation."""
    tet, p = next((f for f in t.triangles if not f.is_boundary), t.triangles[0]).embeddings[0]
    return tet, p if p.sign * t.tetrahedra[tet].orientation == sign else p @ swap(0, 1)


def _insert(builder: Builder, face: Face, near: Face, far: Face) -> None:
    """Unglue a face; glue it to ``near``, and what was across it to ``far``."""
    tet, p = face
    beyond = builder.unjoin(tet, p[3])
    join_faces(builder, face, near)
    if beyond is not None:
        join_faces(builder, (beyond[0], beyond[1] @ p), far)


def _with_mended_curves(t: T, pairs: Sequence[Sequence[Flow]], old: int) -> T:
    """Attach curves that were drawn before the tetrahedra from ``old`` on were inserted.

    The new tetrahedra fill each slit in a cusp with a disc. Strands that end at the slit are led
    along a spanning tree of that disc to its root, where they meet those from the other side.
    """

    def mended(flow: Flow) -> Flow:
        terms = [(1, flow)]
        towards_root: dict[Lift, Side | None] = {}
        for side, strands in flow.items():
            if side[1] < REAL and (entry := across(t, side)[0])[0] >= old:
                if lift_of(entry) not in towards_root:
                    towards_root |= lifts(t, lift_of(entry), least=old)
                terms.append((-strands, {entry: 1}))
                while (step := towards_root[lift_of(entry)]) is not None:
                    entry, _ = across(t, step)
                    terms.append((-strands, {step: -1, entry: 1}))
        return combination(terms)

    return t._with_curves(PeripheralCurves([*map(mended, pair)] for pair in pairs)) if pairs else t
