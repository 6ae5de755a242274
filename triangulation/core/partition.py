"""Union-find, for the spanning trees of graphs that are built in Python."""

from collections import defaultdict
from collections.abc import Hashable, Iterable


class Partition:
    """Classes of hashable things. Each thing is alone until it is joined to another.

    >>> classes = Partition()
    >>> classes.join("a", "b"), classes.join("b", "c"), classes.join("c", "a")
    (True, True, False)
    """

    def __init__(self) -> None:
        self._parent: dict[Hashable, Hashable] = {}  # the root of a class has no entry

    def join(self, x: Hashable, y: Hashable) -> bool:
        """Unite the classes of x and y. Returns whether they were different."""
        x, y = self.root(x), self.root(y)
        if x == y:
            return False
        self._parent[x] = y
        return True

    def root(self, x: Hashable) -> Hashable:
        """The member that stands for the class of x, until the next `join`."""
        parent = self._parent
        while x in parent:
            above = parent[x]
            parent[x] = above = parent.get(above, above)  # halve the path
            x = above
        return x


def tree_potential(edges: Iterable[tuple[int, int, int]]) -> dict[int, int]:
    """The rise from node 0 to each node of a connected graph, along the spanning tree that takes
    edges in order. An edge is its tail, its head and its rise."""
    forest, steps = Partition(), defaultdict(list)
    for tail, head, rise in edges:
        if forest.join(tail, head):
            steps[tail].append((head, rise))
            steps[head].append((tail, -rise))
    level, reached = {0: 0}, [0]
    for node in reached:
        for other, rise in steps[node]:
            if other not in level:
                level[other] = level[node] + rise
                reached.append(other)
    return level
