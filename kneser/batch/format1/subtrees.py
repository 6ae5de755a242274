"""What is left of a list whose ``.subtrees`` file has format 1.

Such a file has a line for each finished node, with all the rays in it, and says nothing of the
others. A node is the set of points that are 0 on some variables and positive on some others. So the
rest of the cone can be cut into nodes again, with no knowledge of the rule that made those.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple


class Node(NamedTuple):
    zero: frozenset[int]
    positive: frozenset[int]

    def misses(self, other: "Node") -> bool:
        return not (self.zero.isdisjoint(other.positive) and self.positive.isdisjoint(other.zero))

    def holds(self, other: "Node") -> bool:
        return self.zero <= other.zero and self.positive <= other.positive


def complement(finished: Sequence[Node], exclusive: Iterable[Sequence[int]]) -> Iterator[Node]:
    """Disjoint nodes that hold exactly the admissible points outside the finished nodes.

    Starting from the whole cone, a region that meets a finished node without lying in it is split
    on a variable that the node fixes: into the part where it is 0, and the part where it is
    positive and the others of its exclusive groups are 0.
    """
    rivals: dict[int, set[int]] = {}
    for group in exclusive:
        for v in group:
            rivals.setdefault(v, set()).update(set(group) - {v})
    regions = [(Node(frozenset(), frozenset()), finished)]
    while regions:
        region, nodes = regions.pop()
        nodes = [node for node in nodes if not node.misses(region)]
        if not nodes:
            yield region
        elif not any(node.holds(region) for node in nodes):
            zero, positive = region
            v = _best_split(region, nodes)
            regions.append((Node(zero | {v}, positive), nodes))
            regions.append((Node(zero | rivals.get(v, set()), positive | {v}), nodes))


def _best_split(region: Node, nodes: Sequence[Node]) -> int:
    """The free variable that the most nodes fix, so that few of them are cut in two.

    Among those, one that is often positive comes first, since that fixes its rivals as well.
    """
    zero = Counter(v for node in nodes for v in node.zero - region.zero)
    positive = Counter(v for node in nodes for v in node.positive - region.positive)
    return max(zero + positive, key=lambda v: (zero[v] + positive[v], positive[v], -v))
