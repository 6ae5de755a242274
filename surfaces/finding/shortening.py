"""The closed quad cone with its long layerings left out, which is enough to find spheres and discs.

The inner layers of a `Stack` give way to one column for each of its slopes, which counts curves.

Of a `Chain`, the two ends and a window of `CHAIN_WINDOW` layers are kept. Let u(i) be the weight of
the edge that spans the annulus in layer i, less the mean weight of the hinges. Without an octagon
there, u(i - 1) + u(i + 1) is 2 u(i) if u(i) > 0, is 0 if u(i) < 0, and is at most 0 if u(i) = 0. A
dip among zeros comes from the link of an edge. That has χ ≤ 0, so it can be taken away. Then u
falls in a straight line from each end of the chain. Between those *ramps* it is constant, but for
bends: three layers at the foot of each, and seven round the one octagon. So the bends fit in the
window, and each ramp becomes a column for its height, which is at most its slope times the number
of layers left out.

Every sphere or disc gives a point of this cone on which a form is positive. A point gives a surface
unless its ramps do not fit the chain.

The forms need only the corners of the kept tetrahedra. For in a layer that is left out, each count
of triangles is that of the arcs at a corner of a level. The like corner has no more arcs at the
foot of the ramp, or at either end of the stack, and so no more triangles in the layer kept there.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.searches import primitive
from kneser.surfaces.coordinates import Vector, quad_pairing
from kneser.surfaces.finding.layerings import (
    CHAIN_WINDOW,
    Chain,
    Ends,
    Layer,
    Stack,
    cross,
    stacks_and_chains,
)
from kneser.surfaces.pieces import discs_with_weights
from kneser.triangulation.core.perm import EDGE_ENDS, PERMS
from kneser.triangulation.triangulation import Triangulation

#: A linear form, as pairs of a variable and a coefficient. ~c is the triangle at corner c.
Terms = list[tuple[int, int]]


def shortened(t: Triangulation, octagons: bool, run: Run) -> ShortCone | None:
    """The short cone, if the triangulation is mostly long layerings and the theory applies."""
    if t.size < tuning.LEAST_SHORTENED or not t.is_orientable or min(t._link_euler) < 0:
        return None
    stacks, chains = stacks_and_chains(t, run)
    gaps = [stack.layers for stack in stacks] + [gap for chain in chains for gap in _gaps(chain)]
    left_out = [layer for gap in gaps for layer in gap[1:-1]]
    kept = t.size - len(left_out)
    if len(left_out) < tuning.SHORTENED_SHARE * t.size or kept > tuning.MOST_LOOSE_TETRAHEDRA:
        return None
    return ShortCone(t, octagons, stacks, chains, left_out)


def _gaps(chain: Chain) -> tuple[Sequence[Layer], Sequence[Layer]]:
    """The layers from each end of the chain to its window, both included."""
    return chain.layers[:4], chain.layers[CHAIN_WINDOW + 2 :]


class ShortCone:
    """The ``cone`` has the quads and octagons of the ``kept`` tetrahedra, and then further columns.

    It is ``exact`` if there are no chains. Then a ray with a positive score lifts to a ray.
    """

    def __init__(
        self,
        t: Triangulation,
        octagons: bool,
        stacks: list[Stack],
        chains: list[Chain],
        left_out: list[Layer],
    ) -> None:
        self._t, self._stacks, self._chains, self._width = t, stacks, chains, 3 + 3 * octagons
        self.exact = not chains
        gone = {layer.tet for layer in left_out}
        tets = [tet for tet in range(t.size) if tet not in gone]
        self.kept = {tet: self._width * i for i, tet in enumerate(tets)}  # and its first column
        self._columns = self._width * len(tets)
        self._groups = [tuple(range(j, j + self._width)) for j in self.kept.values()]
        if octagons:
            self._groups.append(tuple(j for group in self._groups for j in group[3:]))
        self._matched = list(self._matched_across_faces())  # pairs of equal forms
        self._bounds: list[Terms] = []
        for stack in stacks:
            self._pass_through(stack)
        for chain in chains:
            before, after = _gaps(chain)
            room = len(before) + len(after) - 4
            self._add_ramp(before[-1].upside_down(), before[0].upside_down(), chain, room)
            self._add_ramp(after[0], after[-1], chain, room)
        self._triangles = self._triangle_forms()
        rows = {self._dense(a + _times(-1, b)): None for a, b in self._matched}
        bounds = tuple(map(self._dense, self._bounds))
        self.cone = Cone._trusted(
            tuple(filter(any, rows)), tuple(self._groups), bounds, self._columns
        )
        self._score = self._dense(self._score_terms(left_out))

    def sphere_form(self, corners: Iterable[int]) -> Vector:
        """χ less the octagons, when these corners have no triangles, nor other vertices' roots."""
        t = self._t
        return self._dense([(~c, -t._link_euler[t._vertex_of[c]]) for c in corners], self._score)

    def lifted(self, point: Vector) -> Vector | None:
        """The admissible point of the whole cone that this stands for, made primitive, if any."""
        t = self._t
        weights = [0] * t._count(1)
        for edge, terms in self._kept_edges().items():
            weights[edge] = 2 * sum(a * x for a, x in zip(self._dense(terms), point, strict=True))
        for stack in self._stacks:
            for layer in stack.layers[1:-1]:
                side = max(weights[layer.edge(t, ends)] for ends, _ in layer.sides())
                weights[layer.edge(t, layer.top)] = 2 * side - weights[layer.edge(t, layer.bottom)]
        if not all(_fit_ramps(t, chain, weights) for chain in self._chains):
            return None
        return _with_edge_weights(t, weights, self._width)

    # Linear forms on one kept tetrahedron. The first term of `_arcs` is its triangle.

    def _arcs(self, tet: int, f: int, v: int) -> Terms:
        first, quad = self.kept[tet], quad_pairing(v, f)
        octagons = [(first + k, 1) for k in range(3, self._width) if k != quad + 3]
        return [(~(4 * tet + v), 1), (first + quad, 1), *octagons]

    def _weight(self, tet: int, ends: Ends) -> Terms:
        f = min({0, 1, 2, 3} - {*ends})
        return self._arcs(tet, f, ends[0]) + self._arcs(tet, f, ends[1])

    def _kept_edges(self) -> dict[int, Terms]:
        return {
            self._t._edge_of[6 * tet + e]: self._weight(tet, ends)
            for tet in self.kept
            for e, ends in enumerate(EDGE_ENDS)
        }

    # The equations

    def _new_columns(self, count: int) -> range:
        """So many more columns, of which one at most is not 0."""
        self._columns += count
        columns = range(self._columns - count, self._columns)
        self._groups += [tuple(columns)] * (count > 1)
        return columns

    def _matched_across_faces(self) -> Iterator[tuple[Terms, Terms]]:
        for tet in self.kept:
            for f in range(4):
                other, p = self._t._adj[4 * tet + f], PERMS[self._t._perm[4 * tet + f]]
                if other in self.kept and (tet, f) < (other, p[f]):
                    for v in {0, 1, 2, 3} - {f}:
                        yield self._arcs(tet, f, v), self._arcs(other, p[f], p[v])

    def _pass_through(self, stack: Stack) -> None:
        """Without the essential curves, all corners of the two outer levels have equal arcs."""
        columns, trivial = self._new_columns(len(stack.slopes)), []
        for layer in (stack.layers[0], stack.layers[-1].upside_down()):
            for f, v, a, b in layer.top_corners():
                terms = self._arcs(layer.tet, f, v)
                for j, slope in zip(columns, stack.slopes, strict=True):
                    x, y, z = (
                        abs(cross(slope, layer.vector(*e))) for e in ((v, a), (v, b), (a, b))
                    )
                    terms.append((j, (z - x - y) // 2))
                trivial.append(terms)
        self._matched += pairwise(trivial)

    def _add_ramp(self, foot: Layer, head: Layer, chain: Chain, room: int) -> None:
        """Join the top of ``foot`` to the bottom of ``head`` by a ramp of up to ``room`` layers.

        Its height adds to the arcs opposite the hinges. Where the weights fall, it is 0.
        """
        height, fall = self._new_columns(2)
        arcs: dict[tuple[bool, int], list[Terms]] = {}
        for layer in (foot, head.upside_down()):
            for f, v, a, b in layer.top_corners():
                to_a, to_b = layer.vector(v, a), layer.vector(v, b)
                along = [u for u in (to_a, to_b) if not cross(chain.hinge, u)]
                role = 0 if not along else 1 if along[0] == chain.hinge else -1
                side = cross(chain.hinge, to_a) + cross(chain.hinge, to_b) > 0
                ramp = [(height, 1)] if layer is foot and not role else []
                arcs.setdefault((side, role), []).append(self._arcs(layer.tet, f, v) + ramp)
        self._matched += [(a, b) for a, b in arcs.values()]
        slope = self._weight(foot.tet, foot.top)
        slope += _times(-1, self._weight(foot.tet, _spanning_side(foot, chain)))
        self._bounds.append([*_times(room, [*slope, (fall, 1)]), (height, -1)])

    def _triangle_forms(self) -> dict[int, list[int]]:
        """Each kept corner's triangles less its root's. A root is on the boundary if it can be."""
        steps: dict[int, list[tuple[Terms, Terms]]] = {}
        for own, far in self._matched:
            steps.setdefault(~own[0][0], []).append((own, far))
            steps.setdefault(~far[0][0], []).append((far, own))
        corners = [4 * tet + v for tet in self.kept for v in range(4)]
        unglued = [face for face in corners if self._t._adj[face] < 0]
        forms: dict[int, list[int]] = {}
        for root in [face ^ k for face in unglued for k in (1, 2, 3)] + corners:
            queue = [] if root in forms else [root]
            forms.setdefault(root, [0] * self._columns)
            for corner in queue:
                for own, far in steps.get(corner, ()):
                    if (reached := ~far[0][0]) not in forms:
                        forms[reached] = form = forms[corner].copy()
                        for j, a in own[1:] + _times(-1, far[1:]):
                            form[j] += a
                        queue.append(reached)
        return forms

    def _score_terms(self, left_out: list[Layer]) -> Terms:
        """χ less the octagons. The discs of a layer that is left out cancel with the arcs on its
        top faces and the points on its top edge, since the surface is a product there."""
        t = self._t
        terms = [(~(4 * tet + v), 1) for tet in self.kept for v in range(4)]
        terms += [(first + k, 1) for first in self.kept.values() for k in range(3)]
        counted = {t._triangle_of[4 * layer.tet + f] for layer in left_out for f in layer.bottom}
        for tet in self.kept:
            for f in range(4):
                if t._triangle_of[4 * tet + f] not in counted:
                    counted.add(t._triangle_of[4 * tet + f])
                    for v in {0, 1, 2, 3} - {f}:
                        terms += _times(-1, self._arcs(tet, f, v))
        tops = Counter(layer.edge(t, layer.top) for layer in left_out)
        for edge, weight in self._kept_edges().items():
            terms += _times(1 - tops[edge], weight)
        return terms

    def _dense(self, terms: Terms, start: Vector = ()) -> Vector:
        """The form in the cone's columns, added to ``start``."""
        totals: Counter[int] = Counter()
        for j, a in terms:
            totals[j] += a
        row = list(start) or [0] * self._columns
        for j, a in totals.items():
            if j >= 0:
                row[j] += a
            elif a:
                row = [x + a * y for x, y in zip(row, self._triangles[~j], strict=True)]
        return tuple(row)


def _times(factor: int, terms: Terms) -> Terms:
    return [(j, factor * a) for j, a in terms]


def _spanning_side(layer: Layer, chain: Chain) -> Ends:
    return next(side for side, _ in layer.sides() if cross(chain.hinge, layer.vector(*side)))


def _fit_ramps(t: Triangulation, chain: Chain, weights: list[int]) -> bool:
    """Spread the weights of the ends and the window over the whole chain, if the lengths agree."""
    first = chain.layers[0]
    edges = [first.edge(t, _spanning_side(first, chain))]
    edges += [layer.edge(t, layer.top) for layer in chain.layers[:-1]]
    start = len(_gaps(chain)[0]) - 2
    spread = [weights[edge] for edge in edges[start : start + CHAIN_WINDOW + 2]]
    for end in (edges[0], edges[-1]):
        spread.reverse()
        height, slope = weights[end] - spread[-1], spread[-1] - spread[-2]
        if height % (slope or 1):
            return False
        spread += range(spread[-1] + slope, weights[end] + 1, slope) if height else ()
    spare = len(edges) - len(spread)
    level = next((i for i, (a, b) in enumerate(pairwise(spread)) if a == b), None)
    if spare > 0 and level is not None:
        spread[level:level] = [spread[level]] * spare
    for edge, weight in zip(edges, spread, strict=False):
        weights[edge] = weight
    return len(spread) == len(edges)


def _with_edge_weights(t: Triangulation, weights: list[int], width: int) -> Vector | None:
    """The quads and octagons that give these weights, made primitive, if they are admissible."""
    discs = discs_with_weights(t, tuple(weights))
    quads, octagons = discs.quads, discs.octagons or (0,) * len(discs.quads)
    blocks = [(*quads[j : j + 3], *octagons[j : j + 3]) for j in range(0, len(quads), 3)]
    if sum(map(bool, octagons)) > (width > 3) or any(block.count(0) < 5 for block in blocks):
        return None
    point = [count for block in blocks for count in block[:width]]
    return primitive(point) if any(point) else None
