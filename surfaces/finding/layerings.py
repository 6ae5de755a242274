"""Long runs of layered tetrahedra, and the parts of them that a search for spheres can leave out.

In a *layering*, each tetrahedron is a parallelogram in Z² with its two diagonals, the bottom edge
and the top edge. Its two top faces are glued by translations to the bottom faces of the next. Such
a pair of faces is a *level*. Layered solid tori, chains and loops are all layerings.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.searches import null_basis, primitive
from kneser.triangulation.core.perm import EDGE_NUMBER, PERMS
from kneser.triangulation.triangulation import Triangulation

Pair = tuple[int, ...]  # a point or a vector of Z²
Ends = tuple[int, int]  # an edge of a tetrahedron

#: The layers of a chain that are enough to hold all its bends. See `shortening`.
CHAIN_WINDOW = 16


class Layer(NamedTuple):
    """A tetrahedron of a layering. ``at`` has the position of each of its vertices."""

    tet: int
    bottom: Ends
    top: Ends
    at: tuple[Pair, ...]

    def upside_down(self) -> Layer:
        return Layer(self.tet, self.top, self.bottom, self.at)

    def vector(self, a: int, b: int) -> Pair:
        return self.at[b][0] - self.at[a][0], self.at[b][1] - self.at[a][1]

    def sides(self) -> tuple[tuple[Ends, Ends], tuple[Ends, Ends]]:
        """The two pairs of opposite sides. The sides in a pair have the same vector."""
        (a, b), (c, d) = self.bottom, self.top
        return ((a, c), (d, b)), ((a, d), (c, b))

    def top_corners(self) -> Iterator[tuple[int, int, int, int]]:
        """The six corners of the top faces: the face, the vertex, and the two other vertices."""
        for f in self.bottom:
            x, y, z = (v for v in range(4) if v != f)
            yield from ((f, x, y, z), (f, y, z, x), (f, z, x, y))

    def edge(self, t: Triangulation, ends: Ends) -> int:
        return t._edge_of[6 * self.tet + EDGE_NUMBER[ends]]


class Stack(NamedTuple):
    """Layers on a torus, such that a sphere or disc meets all levels between the first and the last
    in the same curves. Those that are essential have one of the ``slopes``.

    Proof. Among the curves that are essential on a level, take one that is innermost on the sphere.
    It is null-homologous on one side of the level, which leaves one slope at most for each side.
    The curves change from one level to the next only at a quad that parts the top edge from the
    bottom edge, or at an octagon. Such a quad, or an octagon that meets those edges twice, gives
    curves parallel to one of them; and a stack has no such edge with one of the slopes. Any other
    octagon leaves one essential curve on each level, with different slopes. But those would be
    homologous, through the part of the sphere that lies between them.
    """

    layers: Sequence[Layer]
    slopes: Sequence[Pair]


class Chain(NamedTuple):
    """Layers that all have the sides ±``hinge``, at one vertex. Each level is an annulus."""

    layers: Sequence[Layer]
    hinge: Pair


def cross(u: Pair, v: Pair) -> int:
    """The determinant: for curves on a torus, their intersection number."""
    return u[0] * v[1] - u[1] * v[0]


def _unsigned(u: Pair) -> Pair:
    return max(u, (-u[0], -u[1]))


def stacks_and_chains(t: Triangulation, run: Run) -> tuple[list[Stack], list[Chain]]:
    """The long ones in an orientable triangulation. Two may share only a first or last layer."""
    layerings = list(_long_layerings(t, run))
    stacks, chains = list[Stack](), list[Chain]()
    for layers, slopes in zip(layerings, _null_slopes(t, layerings, run), strict=True):
        run.tick()
        plain = [slopes is not None and _keeps_curves(t, layer, slopes) for layer in layers]
        plain[0] = plain[-1] = False
        rest = 0
        for start, stop in _stretches(plain, tuning.LEAST_LAYERS):
            stacks.append(Stack(layers[start - 1 : stop + 1], slopes or ()))
            chains += _chains(t, layers[rest:start])
            rest = stop
        chains += _chains(t, layers[rest:])
    return stacks, chains


def _stretches(values: Sequence[object], least: int) -> Iterator[tuple[int, int]]:
    """The start and stop of each longest run of one true value, if it has at least this length."""
    start = 0
    for value, group in groupby(values):
        stop = start + len(list(group))
        if value and stop - start >= least:
            yield start, stop
        start = stop


def deep_layers(t: Triangulation, run: Run) -> set[int]:
    """The tetrahedra far from the ends of long layerings, if they are most of a large ``t``."""
    if t.size < tuning.LEAST_DEEP_SIZE:
        return set()
    ends = tuning.SHALLOW_LAYERS
    deep = {layer.tet for layers in _long_layerings(t, run) for layer in layers[ends:-ends]}
    return deep if 2 * len(deep) > t.size else set()


def _long_layerings(t: Triangulation, run: Run) -> Iterator[list[Layer]]:
    taken: set[int] = set()
    across = t._adj
    for tet in range(t.size):
        for a, b in () if tet in taken else combinations(range(4), 2):
            if across[4 * tet + a] == across[4 * tet + b] != tet:
                run.tick()
                c, d = (v for v in range(4) if v not in (a, b))
                at = {a: (0, 0), b: (1, 1), c: (1, 0), d: (0, 1)}
                layer = Layer(tet, (a, b), (c, d), tuple(at[v] for v in range(4)))
                taken.add(tet)
                above = list(_layers_on(t, layer, taken))
                below = [each.upside_down() for each in _layers_on(t, layer.upside_down(), taken)]
                if len(below) + len(above) > tuning.LEAST_LAYERS:
                    yield [*reversed(below), layer, *above]
                break


def _layers_on(t: Triangulation, layer: Layer, taken: set[int]) -> Iterator[Layer]:
    """The layers above this one, up to a tetrahedron that is taken. They are then taken too."""
    across, codes = t._adj, t._perm
    while True:
        (a, b), (c, d), faces = layer.bottom, layer.top, 4 * layer.tet
        tet = across[faces + a]
        if tet < 0 or tet != across[faces + b] or tet in taken:
            return
        p, q = PERMS[codes[faces + a]], PERMS[codes[faces + b]]
        top = p[a], q[b]
        e, f = (v for v in range(4) if v not in top)
        at = {p[v]: layer.at[v] for v in (b, c, d)}
        at[p[a]] = tuple(x + y - z for x, y, z in zip(at[e], at[f], at[q[b]], strict=True))
        following = Layer(tet, (e, f), top, tuple(at[v] for v in range(4)))
        if any(following.vector(q[a], q[v]) != layer.vector(a, v) for v in (c, d)):
            return
        taken.add(tet)
        yield (layer := following)


def _keeps_curves(t: Triangulation, layer: Layer, slopes: Sequence[Pair]) -> bool:
    """Whether both levels are embedded tori, and neither diagonal has one of the slopes."""

    def directed(ends: Ends) -> tuple[int, bool]:
        tail = PERMS[t._edge_perm[6 * layer.tet + EDGE_NUMBER[ends]]][0]
        return layer.edge(t, ends), tail == ends[0]

    if any(directed(side) != directed(opposite) for side, opposite in layer.sides()):
        return False
    sides = [layer.edge(t, side) for side, _ in layer.sides()]
    return all(
        len({*sides, layer.edge(t, diagonal)}) == 3
        and _unsigned(layer.vector(*diagonal)) not in slopes
        for diagonal in (layer.bottom, layer.top)
    )


def _chains(t: Triangulation, layers: Sequence[Layer]) -> Iterator[Chain]:
    hinges = [_hinge(below, above) for below, above in pairwise(layers)]
    for start, stop in _stretches(hinges, CHAIN_WINDOW + 1 + max(4, tuning.LEAST_LAYERS)):
        first = 4 * layers[start].tet
        if len(set(t._vertex_of[first : first + 4])) == 1:
            yield Chain(layers[start : stop + 1], hinges[start])


def _hinge(below: Layer, above: Layer) -> Pair:
    """The side that both layers have, or () if they have the same sides."""
    sides = [
        {_unsigned(layer.vector(*side)) for side, _ in layer.sides()} for layer in (below, above)
    ]
    return () if sides[0] == sides[1] else (sides[0] & sides[1]).pop()


def _null_slopes(
    t: Triangulation, layerings: list[list[Layer]], run: Run
) -> list[list[Pair] | None]:
    """For each layering, the slopes that may be null-homologous once it is cut along a level.

    These are the slopes on which some cocycles vanish. None means that every slope may be.
    """
    loose = t.size - sum(map(len, layerings))
    if not layerings or loose + len(layerings) > tuning.MOST_LOOSE_TETRAHEDRA:
        return [None] * len(layerings)
    cocycles = _cocycles_of_cut(t, layerings)
    found: list[list[Pair] | None] = []
    for cut in range(len(layerings)):
        run.tick()
        mismatches = [
            [(j, x[j] - x[j + 2]) for j in range(4 * len(layerings)) if j % 4 < 2 and j // 4 != cut]
            for x in cocycles
        ]
        mended = null_basis(mismatches, range(len(cocycles)))
        sides = []  # for each side of the level, the kernels of the cocycles that are not 0 on it
        for j in (4 * cut, 4 * cut + 2):
            values = [
                [sum(n * x[k] for n, x in zip(factors, cocycles, strict=True)) for k in (j, j + 1)]
                for factors in mended
            ]
            sides.append({_unsigned(primitive([-b, a])) for a, b in values if a or b})
        shared = {slope for kernels in sides if len(kernels) == 1 for slope in kernels}
        found.append(sorted(shared) if all(sides) else None)
    return found


def _cocycles_of_cut(t: Triangulation, layerings: list[list[Layer]]) -> list[list[int]]:
    """A basis for the cocycles that are linear on Z² in each half of each layering.

    Entries 4i to 4i + 3 are the linear forms on the lower and on the upper half of layering i. Each
    other tetrahedron has three: the values on its edges from vertex 0.
    """
    heights: dict[int, list[dict[int, int]]] = {}  # of each vertex, as a form in the entries
    inner: set[int] = set()
    for i, layers in enumerate(layerings):
        for j, layer in ((4 * i, layers[0]), (4 * i + 2, layers[-1])):
            heights[layer.tet] = [{j: x, j + 1: y} for x, y in layer.at]
        inner.update(layer.tet for layer in layers[1:-1])
    entries = 4 * len(layerings)
    for tet in range(t.size):
        if tet not in heights and tet not in inner:
            heights[tet] = [{}, *({entries + v: 1} for v in range(3))]
            entries += 3
    columns: list[Counter[int]] = [Counter() for _ in range(entries)]
    for tet, own in heights.items():
        for f in range(4):
            other, p = t._adj[4 * tet + f], PERMS[t._perm[4 * tet + f]]
            if other in heights and (tet, f) < (other, p[f]):
                base, *tips = (v for v in range(4) if v != f)
                for tip in tips:
                    far, row = heights[other], 16 * tet + 4 * f + tip
                    terms = (1, own[tip]), (-1, own[base]), (-1, far[p[tip]]), (1, far[p[base]])
                    for sign, height in terms:
                        for j, value in height.items():
                            columns[j][row] += sign * value
    return null_basis([list(column.items()) for column in columns], range(entries))
