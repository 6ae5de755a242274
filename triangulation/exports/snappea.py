"""Writing SnapPea's triangulation files (.tri), with peripheral curves."""

import warnings
from collections.abc import Iterator
from itertools import product

from kneser.common.errors import PreconditionError
from kneser.triangulation.core.builder import from_gluings
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.peripheral import Flow, Side
from kneser.triangulation.core.perm import PERMS, swap
from kneser.triangulation.core.preconditions import why_invalid
from kneser.triangulation.markings import curves

ORIENTABILITIES = ("oriented_manifold", "nonorientable_manifold", "unknown_orientability")

#: What each of the 64 curve entries of a tetrahedron counts: (curve, sheet, vertex, face).
CURVE_ENTRIES = tuple(product(range(2), range(2), range(4), range(4)))

#: SnapPea's kernel, in Regina and in SnapPy, reads the name into a buffer of fixed size.
_NAME_BYTES = 99


def obstacle(t: CellComplex) -> str | None:
    """Why SnapPy cannot work with ``t``, or None if it can."""
    if not t.is_valid:
        return why_invalid(t)
    if t.size == 0 or not t.is_connected:
        return "the triangulation is empty or disconnected"
    if t.has_boundary:
        return "the triangulation has boundary faces; cone_boundary() turns them into cusps"
    if any(cusp.euler_characteristic for cusp in t.boundary_components):
        return "the triangulation has a cusp that is neither a torus nor a Klein bottle"
    return None


def write(t: CellComplex, name: str = "") -> str:
    """The text of a file with the gluings and peripheral curves of ``t``."""
    if (reason := obstacle(t)) is not None:
        raise PreconditionError(f"SnapPy cannot take this: {reason}")
    return "\n".join(_lines(_right_handed(t), _name_line(name))) + "\n"


def _name_line(name: str) -> str:
    """The name on one line, cut to a length that other programs can read."""
    printable = "".join(x if x.isprintable() else " " for x in name)
    data = " ".join(printable.split()).encode() or b"untitled"
    if len(data) > _NAME_BYTES:
        warnings.warn(f"a .tri file keeps only {_NAME_BYTES} bytes of a label", stacklevel=2)
    return data[:_NAME_BYTES].decode(errors="ignore")


def _right_handed(t: T) -> T:
    """Reflect every tetrahedron if the curves belong to the orientation opposite to the first's.

    SnapPy orients by the first tetrahedron, and would reverse the meridians to match it, which
    changes the meaning of every slope.
    """
    if t._curves is None or not t.is_orientable:
        return t
    tet, _, _, sheet = next(iter(t._curves[0][0]))
    if (t.tetrahedra[tet].orientation < 0) == sheet:
        return t
    flip = swap(2, 3)
    gluings = [(a, flip[f], b, flip @ p @ flip) for a, f, b, p in t.gluings()]
    reflected = curves.relabelled(t._curves, lambda i: (i, flip))
    return from_gluings(type(t), t.size, gluings)._with_curves(reflected)


def _lines(t: CellComplex, name: str) -> Iterator[str]:
    pairs = _curves_on_every_cusp(t)
    vertex_of, neighbours, codes = t._vertex_of, t._adj, t._perm
    cusp_of = {_vertex(t, meridian): cusp for cusp, (meridian, _) in enumerate(pairs)}
    is_torus = [t._link_orientable[vertex] for vertex in cusp_of]
    entries = {
        (curve, *side): strands
        for pair in pairs
        for curve, flow in enumerate(pair)
        for side, strands in flow.items()
    }
    orientability = ORIENTABILITIES[0 if t.is_oriented else 2 if t.is_orientable else 1]
    yield from ["% Triangulation", name, "not_attempted 0.0", orientability, "CS_unknown", ""]
    yield f"{sum(is_torus)} {len(pairs) - sum(is_torus)}"
    yield from (f"    {'torus' if torus else 'Klein'} 0.0 0.0" for torus in is_torus)
    yield f"\n{t.size}"
    for tet in range(t.size):
        slots = range(4 * tet, 4 * tet + 4)
        yield "".join(f" {neighbours[slot]:4}" for slot in slots)
        yield "".join(" " + "".join(map(str, PERMS[codes[slot]])) for slot in slots)
        yield "".join(f" {cusp_of.get(vertex_of[slot], -1):4}" for slot in slots)
        row = [f" {entries.get((c, tet, v, f, sheet), 0):2}" for c, sheet, v, f in CURVE_ENTRIES]
        yield from ("".join(row[start : start + 16]) for start in range(0, 64, 16))
        yield "  0.0 0.0\n"


def _curves_on_every_cusp(t: CellComplex) -> list[tuple[dict[Side, int], dict[Side, int]]]:
    """The format has curves on all cusps or on none, so choose any that are missing."""
    pairs = list(t._curves or ())
    if 0 < len(pairs) < len(t.boundary_components):
        known = {_vertex(t, meridian) for meridian, _ in pairs}
        pairs += [pair for pair in curves.some_curves(t) or () if _vertex(t, pair[0]) not in known]
    return pairs


def _vertex(t: CellComplex, flow: Flow) -> int:
    tet, v, _, _ = next(iter(flow))
    return t._vertex_of[4 * tet + v]
