"""Computing with peripheral curves. `core.peripheral` describes how they are stored."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import gcd

from kneser.common.errors import InvalidInput
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.peripheral import REAL, Flow, Lift, PeripheralCurves, Side
from kneser.triangulation.core.perm import Perm
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.markings._flows import across as across
from kneser.triangulation.markings._flows import heights as heights
from kneser.triangulation.markings._flows import intersection as intersection
from kneser.triangulation.markings._flows import pulled_back, torus_bases
from kneser.triangulation.markings._flows import relabelled_flow as relabelled_flow

#: A meridian and its longitude.
Pair = tuple[Flow, Flow]

#: Gives a tetrahedron's new number and where its vertices go, or None if it is dropped.
Renaming = Callable[[int], tuple[int, Perm] | None]

#: A small boundary triangle (tet, k) inside a big one; whether its tetrahedron has the opposite
#: orientation; and for each of its corners a nearby corner of the big triangle.
Fragment = tuple[int, int, bool, Mapping[int, int]]
#: Lists the fragments of the big triangle (tet, k).
Fragments = Callable[[int, int], Iterable[Fragment]]


def is_odd(perm: Sequence[int]) -> bool:
    a, b, c, d = perm
    return bool(((a > b) + (a > c) + (a > d) + (b > c) + (b > d) + (c > d)) % 2)


def corners(k: int) -> list[int]:
    """The numbers of the corners of a triangle, which are also those of its sides."""
    return [v for v in range(4) if v != k % 4]


def component_of(t: CellComplex, tet: int, k: int) -> int:
    """A name for the boundary component that holds a triangle, whatever curves ``t`` has.

    It is the skeleton's number for a real component, and -1 - v for the ideal vertex v.
    """
    if k < REAL:
        return -1 - t._vertex_of[4 * tet + k]
    return t._boundary_of[t._triangle_of[4 * tet + k - REAL]]


def components_with_curves(t: CellComplex) -> list[int]:
    """The `component_of` each pair of curves, in order."""
    pairs = t._curves._pairs if t._curves else ()
    return [component_of(t, *meridian[0][0][:2]) for meridian, _ in pairs]


def with_pairs(t: T, pairs: Iterable[Sequence[Flow]]) -> T:
    """The same gluings with these meridians and longitudes, which may be none."""
    curves = PeripheralCurves(pairs)
    return t._with_curves(curves or None) if curves or t._curves else t


def carried(t: CellComplex, fragments: Fragments) -> Iterator[Pair]:
    """The curves of ``t``, in a subdivision whose boundary triangles are these fragments."""
    for meridian, longitude in t._curves or ():
        yield pulled_back(meridian, fragments), pulled_back(longitude, fragments)


def relabelled(curves: PeripheralCurves, image: Renaming) -> PeripheralCurves | None:
    """The curves after a renaming of the tetrahedra, or None if no curve is left."""
    pairs = [[relabelled_flow(flow, image) for flow in pair] for pair in curves]
    return PeripheralCurves(pair for pair in pairs if all(pair)) or None


def combination(terms: Iterable[tuple[int, Flow]]) -> dict[Side, int]:
    """The sum of multiples of flows, such as m · meridian + l · longitude."""
    total: dict[Side, int] = defaultdict(int)
    for factor, flow in terms:
        for side, strands in flow.items():
            total[side] += factor * strands
    return {side: strands for side, strands in total.items() if strands}


def other_lift(flow: Flow) -> dict[Side, int]:
    """The same curve with the sheets exchanged."""
    return {(tet, k, s, 1 - sheet): strands for (tet, k, s, sheet), strands in flow.items()}


def flow_of_path(t: CellComplex, exits: Iterable[Side]) -> dict[Side, int]:
    """The flow of a closed curve, given the sides by which it leaves triangles."""
    return combination((1, {side: -1, across(t, side)[0]: 1}) for side in exits)


def face_heights(curve: Flow, tet: int, face: int) -> dict[int, int]:
    """The heights of a curve on an unglued face, whichever sheet it lies on."""
    upper, lower = (heights(curve, tet, REAL + face, sheet) for sheet in (0, 1))
    return {v: upper[v] + lower[v] for v in corners(face)}


def slope_of(flow: Flow, pair: Pair) -> tuple[int, int]:
    """The class of a curve on a torus, as (p, q) for p · meridian + q · longitude."""
    meridian, longitude = pair
    return intersection(flow, longitude), intersection(meridian, flow)


def completed(first: tuple[int, int], pair: Pair) -> Pair:
    """The basis of the same torus whose meridian has this primitive slope in ``pair``."""
    p, q = first
    s = pow(p, -1, abs(q)) if q else p
    r = (p * s - 1) // q if q else 0
    meridian, longitude = pair
    return combination([(p, meridian), (q, longitude)]), combination(
        [(r, meridian), (s, longitude)]
    )


def check_flow(t: CellComplex, flow: Flow) -> None:
    """Raise unless the flow is a union of closed curves on the boundary of ``t``."""
    for side, strands in flow.items():
        tet, k, s, sheet = side
        if not (0 <= tet < t.size and 0 <= k < 2 * REAL and s in corners(k) and sheet in (0, 1)):
            raise InvalidInput(f"a peripheral curve crosses {side}, which is no side of a triangle")
        if (t.tetrahedra[tet].gluings[s if k < REAL else k - REAL] is None) != (k >= REAL):
            raise InvalidInput(f"a peripheral curve leaves the boundary in tetrahedron {tet}")
        if (
            sum(flow.get((tet, k, other, sheet), 0) for other in corners(k))
            or flow.get(across(t, side)[0], 0) != -strands
        ):
            raise InvalidInput(f"a peripheral curve is not closed in tetrahedron {tet}")


def lift_of(side: Side) -> Lift:
    """The triangle, on its sheet, that a side belongs to."""
    return side[0], side[1], side[3]


def lifts(t: CellComplex, start: Lift, *, least: int = 0) -> dict[Lift, Side | None]:
    """The triangles of one component of the boundary's double cover, in breadth-first order.

    Each has the side by which a spanning tree leaves it for ``start``. The tree keeps to the
    tetrahedra numbered ``least`` or more.
    """
    tree: dict[Lift, Side | None] = {start: None}
    queue = [start]
    for tet, k, sheet in queue:
        for s in corners(k):
            back, _ = across(t, (tet, k, s, sheet))
            if back[0] >= least and (lift := lift_of(back)) not in tree:
                tree[lift] = back
                queue.append(lift)
    return tree


def some_curves(t: CellComplex) -> PeripheralCurves | None:
    """A basis on every torus and Klein bottle in the boundary of valid ``t``, if there is one.

    On a torus the two curves are simple, and meet once.
    """
    return PeripheralCurves(chosen_pairs(t)) or None


def with_curves(t: T) -> T:
    """Keep the peripheral curves that there are, and choose the missing ones."""
    require(t, "choosing peripheral curves")
    missing = chosen_pairs(t, components_with_curves(t))
    return with_pairs(t, [*(t._curves or ()), *missing]) if missing else t


def chosen_pairs(t: CellComplex, skipped: Iterable[int] = ()) -> list[Pair]:
    """`some_curves`, but for the components whose `component_of` is in ``skipped``."""
    pairs: list[Pair] = []
    for x, y, is_klein_bottle in torus_bases(t, skipped):
        m, n = _klein_basis(x, y) if is_klein_bottle else (x, y)
        pairs.append((m, n if intersection(m, n) > 0 else combination([(-1, n)])))
    return pairs


def _klein_basis(x: Flow, y: Flow) -> tuple[Flow, Flow]:
    """The classes that swapping the sheets reverses and keeps, from a basis of the double cover."""

    def eigenvector(sign: int) -> Flow:
        for flow in (x, y):
            both = combination([(1, flow), (sign, other_lift(flow))])
            p, q = intersection(both, y), intersection(x, both)
            if p or q:
                return combination([(p // gcd(p, q), x), (q // gcd(p, q), y)])
        raise AssertionError("an involution that reverses a torus has both eigenvalues")

    return eigenvector(-1), eigenvector(1)
