"""Moves as users and logs name them: by the index of a face, or as a step."""

from kneser.triangulation.core._gluings cimport Gluings, Skeleton
from kneser.triangulation.moves._boundary cimport *
from kneser.triangulation.moves._carrier cimport Carrier
from kneser.triangulation.moves._classes cimport ClassCarrier
from kneser.triangulation.moves._interior cimport *
from kneser.triangulation.moves._mesh cimport *

from kneser.triangulation.moves._mesh import KINDS


cdef Reason attempt(Mesh m, Kind kind, Flag f, bint perform) except? NULL:
    """Test a step, and make it if it is legal and `perform` is set."""
    cdef Reason reason
    if kind <= ONE_FOUR:
        reason = why_not_pachner(m, f, kind)
        if perform and not reason:
            pachner(m, f, kind)
    elif kind == TWO_ZERO:
        reason = why_not_two_zero(m, f)
        if perform and not reason:
            two_zero(m, f)
    elif kind == COLLAPSE:
        reason = why_not_collapse(m, f)
        if perform and not reason:
            collapse(m, f)
    elif kind == SHELL:
        reason = why_not_shell(m, f.tet)
        if perform and not reason:
            shell(m, f.tet)
    elif kind == OPEN:
        reason = why_not_open(m, f)
        if perform and not reason:
            open_book(m, f)
    elif kind == CLOSE:
        reason = why_not_close(m, f)
        if perform and not reason:
            close_book(m, f)
    elif kind == LAYER:
        reason = why_not_layer(m, f)
        if perform and not reason:
            layer(m, f)
    else:
        reason = why_not_pinch(m, f)
        if perform and not reason:
            pinch(m, f)
    return reason


cdef Reason attempt_at_edge(Mesh m, str kind, int index, int variant, bint perform) except? NULL:
    cdef Flag f = m.edges[index].flag  # its first embedding
    cdef Reason reason
    if kind == "4-4":
        reason = why_not_four_four(m, f)
        if perform and not reason:
            four_four(m, turned(m, f) if variant else f)
        return reason
    if kind == "2-1":
        f = swapped(f, 0, variant)
        reason = why_not_two_one(m, f)
        if perform and not reason:
            two_one(m, f)
        return reason
    if kind == "collapse":
        return attempt(m, COLLAPSE, flag_to_collapse(m, index), perform)
    if kind == "close book":
        return attempt(m, CLOSE, f, perform)
    return attempt(m, THREE_TWO if kind == "3-2" else TWO_ZERO, f, perform)


cdef Reason attempt_at_vertex(Mesh m, str kind, Flag f, int degree, bint perform) except? NULL:
    if vertex_at(m, f, 0).marks:
        return "the vertex is not internal"
    if degree != (4 if kind == "4-1" else 2):
        return "the vertex has the wrong degree"
    if kind == "4-1":
        return attempt(m, FOUR_ONE, f, perform)
    cdef Flag g = across(m, f, 1)
    if g.tet == f.tet or not same(g, across(m, f, 2)) or not same(g, across(m, f, 3)):
        return "the two tetrahedra at the vertex do not form a triangular pillow"
    return attempt(m, COLLAPSE, f, perform)


def why_illegal(
    Mesh m not None, Gluings t not None, str kind, int index, int variant, bint perform
):
    """The condition that a `Move` fails on the unchanged mesh of t, or None. Nothing is checked
    about the kind or the range of the index."""
    cdef const Skeleton* s = t.skeleton()
    cdef Reason reason
    cdef Flag f
    cdef int slot
    if kind in ("1-4", "shell"):
        reason = attempt(m, ONE_FOUR if kind == "1-4" else SHELL, flag(index, 0), perform)
    elif kind in ("2-3", "open book"):
        slot = s.triangle_slots[2 * index]
        f = flag(slot >> 2, s.triangle_perm[slot])
        if kind == "2-3":
            reason = attempt(m, TWO_THREE, f, perform)
        else:
            reason = attempt(m, OPEN, flag_to_open(m, f), perform)
    elif kind in ("4-1", "2-0 vertex"):
        slot = s.vertex_slots[s.vertex_start[index]]
        f = flag(slot >> 2, s.vertex_perm[slot])
        reason = attempt_at_vertex(m, kind, f, m.vertices[index].weight, perform)
    else:
        reason = attempt_at_edge(m, kind, index, variant, perform)
    return reason.decode() if reason else None


def replay(cls, Mesh m not None, steps, curves, run, classes=()):
    """Make the steps of a log on a tracking mesh, and carry the curves, if any, through them.

    Returns the triangulation at the end. ``classes`` are `ClassCarrier`s on the same mesh.
    """
    cdef int t, p, count = 0
    cdef Kind code
    cdef dict codes = {kind: i for i, kind in enumerate(KINDS)}
    cdef Carrier carrier = None if curves is None else Carrier(m, curves)
    for kind, t, p in steps:
        code = codes[kind]
        if not (m.tracking and 0 <= t < m.tet_pool.count and m.tets[t].name == t and 0 <= p < 24):
            raise ValueError(f"no place for the step {(kind, t, p)}")
        if carrier is not None:
            carrier.prepare(code, flag(t, p))
        for carried in classes:
            (<ClassCarrier?>carried).prepare(code, flag(t, p))
        if attempt(m, code, flag(t, p), True):
            raise ValueError(f"the step {(kind, t, p)} is illegal")
        if carrier is not None and code == OPEN:
            carrier.mend(flag(t, p))
        count += 1
        if count % 4096 == 0 and run is not None:
            run.tick()
    cdef Gluings result = m.triangulation(cls)
    if carrier is not None:
        result._curves = carrier.curves()
    return result
