"""The exact splits that make the search of every program finite, however large its numbers.

The compiled rule hands over a node whose point is no solution, and which it will not split. Then:

1. Any exclusion that the box leaves undecided is split. There are finitely many, and after them
   the node lies in one admissible face.
2. The face's integer points may be very far apart, so their coordinates in a reduced basis become
   variables, and the search splits on those.
3. A face may be unbounded, so that alone might never end. But if r is an integer direction in
   which the node has no end, then a solution x that is further than r from every wall gives the
   smaller solution x - r. So the search keeps to the points near some wall. Each use of this
   lowers the dimension of the unbounded directions.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.model._tracer import Tracer
from kneser.lpcore.model.program import Program, standard_rows
from kneser.lpcore.model.system import Bound, Box
from kneser.lpcore.solvers.boxes import open_direction
from kneser.lpcore.tree.lattice import lattice_coordinates
from kneser.lpcore.tree.subtrees import BoxNode

#: The integer splits left to a node that is bounded, and so needs no more refinement.
UNLIMITED = 1 << 30


def box_of(program: Program, node: BoxNode) -> Box:
    """The bounds on all of a node's variables."""
    lower = [*program.box.lower, *[-math.inf] * len(node.defined)]
    upper = [*program.box.upper, *[math.inf] * len(node.defined)]
    for v, low, high in node.bounds:
        lower[v], upper[v] = low, high
    return Box(lower, upper)


def tightened(node: BoxNode, changes: Iterable[tuple[int, Bound, Bound]]) -> BoxNode:
    """The node with these new bounds in place of the old."""
    latest = {change[0]: change for change in (*node.bounds, *changes)}
    return node._replace(bounds=tuple(latest.values()))


def refine(
    program: Program, node: BoxNode, point: list[int], tracer: Tracer, run: Run
) -> list[BoxNode]:
    """The nodes that replace this one, in preorder after the tokens that go to the tracer.

    ``point`` solves the node's LP, and is given as numerators followed by their denominator.
    """
    box = box_of(program, node)
    children = _split_exclusion(program, node, box, point, tracer)
    if children is not None:
        return children
    if not node.defined and all(program.is_integral):
        defined = lattice_coordinates(program, box, run)
        for form in defined:
            tracer.define(form)
        if defined:
            return [node._replace(defined=defined, splits=tuning.SPLITS_PER_DIRECTION)]
    if node.splits <= 0:
        total = tuple((j, 1) for j in range(program.columns))
        ray = open_direction(standard_rows(program, node.defined), box, total, run)
        if ray is None:
            return [node._replace(splits=UNLIMITED)]
        return _near_walls(program, node._replace(splits=tuning.SPLITS_PER_DIRECTION), ray, tracer)
    whole = [*range(program.variables, len(box.lower)), *program.priorities]
    v = next(v for v in whole if point[v] % point[-1])
    below, rest = divmod(point[v], point[-1])
    above = 2 * rest > point[-1]
    return _split(program, node._replace(splits=node.splits - 1), v, below + above, above, tracer)


def _split(
    program: Program, node: BoxNode, v: int, bound: int, above: bool, tracer: Tracer
) -> list[BoxNode]:
    """The child on one side of the bound, which it includes, and then the other child."""
    tracer.split_at(v, bound, above)
    box = box_of(program, node)
    gap = v >= program.variables or program.is_integral[v]
    low, high = (bound, bound - gap) if above else (bound + gap, bound)
    rivals = _zeroed(box, program.rivals([v] if low > 0 else []))
    higher = tightened(node, [(v, max(low, box.lower[v]), box.upper[v]), *rivals])
    lower = tightened(node, [(v, box.lower[v], min(high, box.upper[v]))])
    return [higher, lower] if above else [lower, higher]


def _zeroed(box: Box, columns: Iterable[int]) -> list[tuple[int, Bound, Bound]]:
    return [(j, box.lower[j], 0) for j in columns if box.upper[j] > 0]


def _split_exclusion(
    program: Program, node: BoxNode, box: Box, x: Sequence[int], tracer: Tracer
) -> list[BoxNode] | None:
    """Split on a constraint that the point violates, or else on any that the box leaves undecided.
    None if the box decides them all."""
    for marks in x, box.upper:
        for i, columns in enumerate(program.with_zero):
            if all(marks[j] for j in columns):
                free = [j for j in columns if not box.lower[j]]
                if not free:
                    tracer.close_as_nonzero(i)
                    return []
                return _split(program, node, min(free, key=x.__getitem__), 0, False, tracer)
        for g, group in enumerate(program.exclusive):
            used = [(x[j], j, k) for k, columns in enumerate(group) for j in columns if marks[j]]
            if len({place for _, _, place in used}) > 1:
                _, j, place = max(used)
                if program.is_integral[j]:
                    return _split(program, node, j, 1, True, tracer)
                tracer.split_on_set(g, place)
                others = [j for k, columns in enumerate(group) if k != place for j in columns]
                return [tightened(node, _zeroed(box, part)) for part in (others, group[place])]
    return None


def _near_walls(program: Program, node: BoxNode, ray: list[int], tracer: Tracer) -> list[BoxNode]:
    """The parts of the node in which subtracting the ray would cross a bound of the program."""
    near = []
    box = box_of(program, node)
    for v, (low, high) in enumerate(zip(*program.box, strict=True)):
        if ray[v] > 0 and low > -math.inf and box.lower[v] < low + ray[v]:
            node, part = _split(program, node, v, int(low) + ray[v], True, tracer)
            near.append(part)
        elif ray[v] < 0 and high < math.inf and box.upper[v] > high + ray[v]:
            node, part = _split(program, node, v, int(high) + ray[v], False, tracer)
            near.append(part)
    tracer.close_by_ray(ray[: program.columns])
    return near[::-1]
