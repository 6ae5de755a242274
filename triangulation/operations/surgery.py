"""Connected sums and pinching: both open a triangle and put a small fixed piece in the gap."""

from __future__ import annotations

from collections.abc import Sequence

from kneser.common.arguments import index_below
from kneser.common.errors import PreconditionError
from kneser.triangulation.core.builder import Builder
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.peripheral import REAL, Flow, Lift, PeripheralCurves, Side
from kneser.triangulation.core.perm import IDENTITY, PERMS, Perm, swap
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.markings.classes import Shifts
from kneser.triangulation.markings.curves import (
    across,
    chosen_pairs,
    combination,
    completed,
    component_of,
    components_with_curves,
    flow_of_path,
    lift_of,
    lifts,
    other_lift,
    relabelled,
    slope_of,
    with_pairs,
)
from kneser.triangulation.markings.maps import Map, kept_in_order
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

    They form Weeks's triangular pillow with a tunnel drilled along one side, glued in as the step
    "pinch" of a log is, so the old tetrahedra keep their numbers and their orientation. If the edge
    is a loop, its vertex gains a handle; otherwise the links of its ends are summed. Boundary
    components that the edge does not touch keep their peripheral curves.
    """
    require(t, "pinching an edge")
    pinched = t.edges[index_below(edge, len(t.edges), "edge")]
    if pinched.is_boundary:
        raise PreconditionError(f"edge {pinched.index} is on the boundary, so it cannot be pinched")
    tet, p = pinched_face(t, edge)
    a, b, c, d = p
    builder = Builder()
    builder.insert(t)
    outer = builder.add(2)
    builder.join(outer + 1, a, outer, swap(b, c))
    builder.join(outer + 1, b, outer, Perm(b, c, d, a) @ p.inverse())
    builder.join(outer + 1, c, outer + 1, swap(c, d))
    _insert(builder, (tet, p), (outer, swap(b, d) @ p), (outer, p))
    pairs = [pair for pair, kept in zip(t._curves or (), _missed(t, edge), strict=True) if kept]
    return _with_mended_curves(builder.build(type(t)), pairs, outer)


def pinch_map(t: T, edge: int) -> Map[T]:
    """`pinch`, with the record of where each part went. The edge itself has no image."""
    target = pinch(t, edge)
    made = Map(t, target, [(i, IDENTITY) for i in range(t.size)])
    edges = [None if i == edge else image for i, image in enumerate(made._edges)]
    curves = kept_in_order(_missed(t, edge))
    return Map(t, target, made._tetrahedra, edges, made._vertices, curves=curves)


def drill(t: T, edge: int) -> T:
    """Pinch an edge loop at an internal vertex, and mark the new cusp with its meridian.

    The meridian circles the tunnel. It is the only essential loop within the two new tetrahedra.
    """
    require(t, "drilling an edge")
    loop = t.edges[index_below(edge, len(t.edges), "edge")]
    tail, head = loop.vertices
    if tail != head or t.vertices[tail].is_boundary:
        raise PreconditionError(
            f"drilling needs an edge that is a loop at an internal vertex, but edge {loop.index} "
            f"{'has two different ends' if tail != head else 'ends on the boundary'}; pinch() "
            "takes any internal edge"
        )
    drilled, outer = pinch(t, edge), t.size
    tet, (a, _, c, d) = pinched_face(t, edge)
    cusp = component_of(drilled, outer, d)
    (pair,) = (
        pair
        for pair in chosen_pairs(drilled, components_with_curves(drilled))
        if component_of(drilled, *next(iter(pair[0]))[:2]) == cusp
    )
    sheet = int(drilled._orientation[tet] < 0)
    exits = [(outer + 1, d, a, sheet), (outer, d, c, sheet), (outer + 1, c, d, sheet)]
    meridian = flow_of_path(drilled, exits)
    if drilled._link_orientable[-1 - cusp]:  # a Klein bottle has only one meridian
        if slope_of(meridian, pair) == (0, 0):
            meridian = other_lift(meridian)
        pair = meridian, completed(slope_of(meridian, pair), pair)[1]
    return with_pairs(drilled, [*(drilled._curves or ()), pair])


def pinched_face(t: CellComplex, edge: int) -> Face:
    """The face that `pinch` opens, with the ends of the edge first. It is Regina's choice."""
    tet, p = t.edges[edge].embeddings[0]
    return t._adj[4 * tet + p[3]], PERMS[t._perm[4 * tet + p[3]]] @ p


def pinched_class(t: CellComplex, edge: int, shifts: Shifts) -> Shifts:
    """A class of ``t`` in ``pinch(t, edge)``: the opened face keeps its shift on the far side."""
    tet, p = pinched_face(t, edge)
    near, far = 4 * tet + p[3], 4 * t.size + p[3]
    return {far if slot == near else slot: shift for slot, shift in shifts.items()}


def _missed(t: CellComplex, edge: int) -> list[bool]:
    """For each boundary component with curves, whether the edge has no end on it."""
    ends = set(t.edges[edge].vertices)
    return [ends.isdisjoint(b.vertices) for b in t.boundary_components[: len(t._curves or ())]]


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
