"""Computing with peripheral curves. `core.peripheral` describes how they are stored."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import gcd

from kneser.common.errors import InvalidInput
from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.core.partition import Partition
from kneser.triangulation.core.peripheral import REAL, Flow, Lift, PeripheralCurves, Side


def is_odd(perm: Sequence[int]) -> bool:
    a, b, c, d = perm
    return bool(((a > b) + (a > c) + (a > d) + (b > c) + (b > d) + (c > d)) % 2)


def corners(k: int) -> list[int]:
    """The numbers of the corners of a triangle, which are also those of its sides."""
    return [v for v in range(4) if v != k % 4]


def across(t: CellComplex, side: Side) -> tuple[Side, tuple[int, ...]]:
    """The same side seen from the next triangle, and the map from our corners to its corners."""
    tet, k, s, sheet = side
    if k < REAL:
        gluing = t.tetrahedra[tet].gluings[s]
        assert gluing is not None  # every face at an ideal vertex is glued
        tet, p = gluing
        return (tet, p[k], p[s], sheet ^ (not is_odd(p))), tuple(p)
    face = k - REAL
    a, b = (v for v in corners(k) if v != s)
    walk = (a, b, s, face)
    while (gluing := t.tetrahedra[tet].gluings[walk[2]]) is not None:
        tet, p = gluing
        walk = (p[walk[0]], p[walk[1]], p[walk[3]], p[walk[2]])
        sheet ^= not is_odd(p)
    image = {a: walk[0], b: walk[1], face: walk[2], s: walk[3]}
    return (tet, REAL + walk[2], walk[3], sheet), tuple(image[v] for v in range(4))


def relabelled(
    curves: PeripheralCurves, image: Callable[[int], tuple[int, Sequence[int]] | None]
) -> PeripheralCurves | None:
    """The curves after tetrahedron i is renamed ``image(i) = (j, perm)``, or dropped if None.

    Returns None if no curve is left.
    """

    def renamed(flow: Flow) -> Iterator[tuple[Side, int]]:
        for (tet, k, s, sheet), strands in flow.items():
            if (target := image(tet)) is not None:
                j, p = target
                yield (j, k - k % 4 + p[k % 4], p[s], sheet ^ is_odd(p)), strands

    pairs = [[dict(renamed(flow)) for flow in pair] for pair in curves]
    pairs = [pair for pair in pairs if all(pair)]
    return PeripheralCurves(pairs) if pairs else None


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


def intersection(first: Flow, second: Flow) -> int:
    """The algebraic intersection number. A meridian and its longitude have +1, as in SnapPea.

    A flow is a closed 1-form that is constant on each triangle. The integral of the product of
    two over a triangle is half the determinant of their values on two successive sides.
    """
    twice = 0
    for tet, k, sheet in {(tet, k, sheet) for tet, k, _, sheet in first}:
        x, y, z = corners(k)
        i, j = (tet, k, x, sheet), (tet, k, y, sheet)
        area = first.get(i, 0) * second.get(j, 0) - first.get(j, 0) * second.get(i, 0)
        twice += area if is_odd((k % 4, x, y, z)) ^ sheet ^ (k >= REAL) else -area
    return twice // 2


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
    """A basis on every torus and Klein bottle in the boundary of valid ``t``, if there is one."""
    tetrahedra = list(enumerate(t.tetrahedra))
    faces = [(i, f) for i, tet in tetrahedra for f in (3, 2, 1, 0) if tet.gluings[f] is None]
    ideal = {vertex.index for vertex in t.vertices if vertex.is_boundary}
    ideal -= {t.tetrahedra[i].vertices[v] for i, f in faces for v in corners(f)}
    cusps = [(i, v) for i, tet in tetrahedra for v in range(4) if tet.vertices[v] in ideal]
    seen: set[tuple[int, int]] = set()
    pairs = []
    cusps.sort(key=lambda corner: t.tetrahedra[corner[0]].vertices[corner[1]])
    for tet, k in [(i, REAL + f) for i, f in faces] + cusps:
        if (tet, k) not in seen:
            tree = lifts(t, (tet, k, int(t.tetrahedra[tet].orientation < 0)))
            seen.update(lift[:2] for lift in tree)
            if len(basis := _generators(t, tree)) == 2:
                m, n = basis
                if (tet, k, 0) in tree and (tet, k, 1) in tree:
                    m, n = _klein_basis(m, n)
                pairs.append((m, combination([(intersection(m, n), n)])))
    return PeripheralCurves(pairs) if pairs else None


def _generators(t: CellComplex, tree: Mapping[Lift, Side | None]) -> list[Flow]:
    """A basis for a surface's homology: the sides in neither a dual tree nor a primal one."""
    vertices = Partition()  # of corners, which are numbered like sides

    def to_root(side: Side) -> Iterator[Side]:
        while (step := tree[lift_of(side)]) is not None:
            yield step
            side, _ = across(t, step)

    spare = []
    for (tet, k, sheet), up in tree.items():
        for s in corners(k):
            side = (tet, k, s, sheet)
            back, image = across(t, side)
            ends = [(tet, k, v, sheet) for v in corners(k) if v != s]
            for end in ends:
                vertices.join(end, (back[0], back[1], image[end[2]], back[3]))
            if side < back and side != up and back != tree[lift_of(back)]:
                spare.append((side, back, ends))
    return [
        combination(
            [(1, flow_of_path(t, [side, *to_root(back)])), (-1, flow_of_path(t, to_root(side)))]
        )
        for side, back, ends in spare
        if not vertices.join(*ends)
    ]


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
