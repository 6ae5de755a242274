"""Breadth-first search of the Pachner graph, whose nodes are triangulations up to isomorphism."""

from __future__ import annotations

from collections.abc import Iterator

from kneser.common import tuning
from kneser.common.errors import LimitExceeded
from kneser.common.run import Run
from kneser.common.threads import ordered_map
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.moves._graph import Graph
from kneser.triangulation.moves._mesh import Mesh
from kneser.triangulation.moves.move import Move, apply_move

#: The default limit on the bytes in which a search stores its nodes.
MEMORY = 1 << 30


#: No memory holds a search that reaches this size, so a higher ceiling makes no difference.
HIGHEST = 1 << 25


class _Search:
    """A graph that grows in the same order whatever the number of threads."""

    def __init__(
        self,
        root: Mesh,
        ceiling: int,
        memory: int,
        run: Run,
        vertices: tuple[int, int] | None = None,
    ) -> None:
        if root.size > HIGHEST:
            raise LimitExceeded(f"the Pachner graph is limited to {HIGHEST:,} tetrahedra")
        self.graph = Graph(root, min(ceiling, HIGHEST), vertices, min(memory, 1 << 60), run)
        self.memory, self.run = memory, run
        self.task = tuning.PACHNER_TASK // root.size**2 + 1
        self.expanded = 0

    def level(self) -> Iterator[int]:
        """Expand every node that is waiting, and yield the new ones."""
        graph, run, last = self.graph, self.run, self.graph.count
        while self.expanded < last:
            stop = min(
                last, self.expanded + self.task * (1 + tuning.PACHNER_TASKS * (run.threads - 1))
            )
            tasks = [(i, min(i + self.task, stop)) for i in range(self.expanded, stop, self.task)]
            known = graph.count
            if len(tasks) == 1:
                run.tick()
                graph.add(graph.expand(*tasks[0], run))
            else:
                for records in list(ordered_map(self._expand, tasks, run)):
                    graph.add(records)
            run.nodes += stop - self.expanded
            run.found += graph.count - known
            self.expanded = stop
            yield from range(known, graph.count)
            if graph.full:
                raise LimitExceeded(
                    f"the Pachner graph does not fit in {self.memory:,} bytes; "
                    "lower the height or raise memory"
                )

    def _expand(self, task: tuple[int, int], run: Run) -> bytes | None:
        return self.graph.expand(*task, run)

    def waiting(self) -> int:
        return self.graph.count - self.expanded

    def nodes(self) -> Iterator[int]:
        """Every node but the root."""
        while self.waiting():
            yield from self.level()

    def way_back(self, node: int) -> list[int]:
        """The nodes from this one to the root."""
        nodes = [node]
        while nodes[-1]:
            nodes.append(self.graph.parent(nodes[-1]))
        return nodes


def walk_from(start: T, height: int, run: Run, memory: int = MEMORY) -> Iterator[T]:
    """The other `retriangulations` of a valid connected triangulation, within another search."""
    search = _Search(Mesh(start), start.size + height, memory, run)
    for node in search.nodes():
        run.tick()
        yield search.graph.triangulation(type(start), node)


def shortest_path(
    start: CellComplex, end: CellComplex, height: int, run: Run, memory: int = MEMORY
) -> list[Move] | None:
    """`pachner_path`, within a running search."""
    ceiling, half = max(start.size, end.size) + height, (memory + 1) // 2
    few, many = sorted(len(t.vertices) for t in (start, end))
    if _invariants(start) != _invariants(end):
        return None
    out, back = (_Search(Mesh(t), ceiling, half, run, (few, many)) for t in (start, end))
    out.memory = back.memory = memory
    if (meeting := _meet(out, back)) is None:
        return None
    route = [(out, node) for node in reversed(out.way_back(meeting[0])[:-1])]
    route += [(back, node) for node in back.way_back(meeting[1])[1:]]
    moves = []
    t = start._with_curves(None)
    for search, node in route:
        mesh = Mesh(t, logging=True)
        search.graph.lead(mesh, node, run)
        moves.append(_as_move(t, *mesh.steps()[0]))
        t = apply_move(t, moves[-1]).target
    return moves


def step_down(mesh: Mesh, height: int, memory: int, run: Run) -> bool:
    """Move a connected mesh to a smaller one through at most ``height`` more tetrahedra, if any.

    A 3-2 move leaves at least two tetrahedra, so there is nothing to find below three.
    """
    if mesh.size < 3:
        return False
    size = mesh.size
    search = _Search(mesh, size + height, memory, run)
    for node in search.nodes():
        if search.graph.size(node) < size:
            for step in reversed(search.way_back(node)[:-1]):
                search.graph.lead(mesh, step, run)
            return True
    return False


def _invariants(t: CellComplex) -> tuple[object, ...]:
    return t.is_orientable, homology(t), t._adj.count(-1), len(t.boundary_components)


def _meet(out: _Search, back: _Search) -> tuple[int, int] | None:
    """A node of both searches. Each grows by whole levels, so the first lies on a shortest path."""
    if out.graph.find(back.graph, 0) == 0:
        return 0, 0
    while out.waiting() and back.waiting():
        near, far = (out, back) if out.waiting() <= back.waiting() else (back, out)
        for node in near.level():
            if (twin := far.graph.find(near.graph, node)) >= 0:
                return (node, twin) if near is out else (twin, node)
    return None


def _as_move(t: CellComplex, kind: str, tet: int, code: int) -> Move:
    a, b, _, d = PERMS[code]
    parts = t.tetrahedra[tet]
    index = {"4-1": parts.vertices[a], "3-2": parts.edge(a, b)[0], "2-3": parts.triangles[d]}
    return Move(kind, index.get(kind, tet))
