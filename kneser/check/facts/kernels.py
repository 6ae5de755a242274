"""The fact that a class has a finitely generated kernel. ``docs/format/fibring.md`` proves it."""

from math import gcd
from typing import Any, cast

from ..core.reading import Steps
from ..core.triangulation import Partition, Triangulation, walk
from ..core.values import array, index, require, vector
from .markings import Marked
from .reductions import Fact, Leaf

FINITE_KERNEL = "the kernel is finitely generated"

#: The most faces that the loops of one development may cross, for each loop.
MAX_MEAN_LOOP = 1000

#: A copy of a tetrahedron t: (t, k) at the level k ≥ 1 of the base, or (t, -n) for the nth other.
Copy = tuple[int, int]


class _Development:
    """Part of the cover that belongs to the group of the levels from 1 up, which are its base."""

    def __init__(self, piece: Triangulation, rises: list[int]) -> None:
        self.piece, self.rises = piece, rises
        self.gluings = {(t, f): (u, p[f]) for t, f, u, p in piece.glued}
        self.same = Partition()
        self.neighbours: dict[tuple[Copy, int], Copy] = {}
        self.made = 0

    def find(self, copy: Copy) -> Copy:
        """The copy that stands for all those identified with this: the base's, if there is one."""
        return cast("Copy", self.same.find(copy))

    def known(self, copy: Copy, f: int) -> Copy | None:
        t, level = copy = self.find(copy)
        if level > 0 and level + self.rises[4 * t + f] > 0:
            return self.gluings[t, f][0], level + self.rises[4 * t + f]
        return self.neighbours.get((copy, f))

    def across(self, copy: Copy, f: int) -> Copy:
        """The neighbour of a copy, which is a new one if none is known."""
        if (beyond := self.known(copy, f)) is None:
            self.made += 1
            u, g = self.gluings[copy[0], f]
            beyond = self.neighbours[self.find(copy), f] = u, -self.made
            self.neighbours[beyond, g] = copy
        return self.find(beyond)

    def identify(self, first: Copy, second: Copy) -> None:
        pairs = [(first, second)]
        while pairs:
            lost, kept = sorted(map(self.find, pairs.pop()))
            if self.same.join(kept, lost):
                for f in range(4):
                    if other := self.neighbours.pop((lost, f), None):
                        if own := self.known(kept, f):
                            pairs.append((own, other))
                        else:
                            self.neighbours[kept, f] = other

    def replay(self, value: Any) -> None:
        items, named = array(value, "a development"), list[Copy]()
        for item in items:
            if len(vector(item, "an item of a development")) == 2:
                require(item[1] > 0, "the base starts at level 1")
                named.append((index(item[0], "a tetrahedron", self.piece.size), item[1]))
                continue
            i, c, d = array(item, "a loop", 3)
            start = copy = named[index(i, "a copy", len(named))]
            ends = sorted({0, 1, 2, 3} - {c, d})
            require(len(ends) == 2, "a loop needs two different faces")
            for wedge in walk(self.piece.table, (start[0], ends[0], ends[1], c, d))[0]:
                named.append(copy := self.across(copy, wedge[3]))
            require(len(named) <= MAX_MEAN_LOOP * len(items), "the loops are too long")
            self.identify(start, copy)

    def require_level_zero(self) -> None:
        """Find copies that are glued to each other, and to the base, as level 0 is."""
        t, f = next(face for face in self.gluings if self.rises[4 * face[0] + face[1]] > 0)
        u, g = self.gluings[t, f]
        lift, reached = {t: self.across((u, self.rises[4 * t + f]), g)}, [t]
        for t in reached:
            for f in range(4):
                (u, _), rise = self.gluings[t, f], self.rises[4 * t + f]
                beyond = self.across(lift[t], f)
                if not rise and u not in lift:
                    lift[u] = beyond
                    reached.append(u)
                if rise >= 0:
                    require(beyond == ((u, rise) if rise else lift[u]), "level 0 does not lift")
        require(len(reached) == self.piece.size, "the faces that do not rise hold no spanning tree")


def _kernel(leaf: Leaf, steps: Steps, value: Any, upper: Any, lower: Any) -> str:
    piece = leaf.piece
    assert isinstance(piece, Marked)
    require(not piece.unglued, "a development needs a piece with no unglued face")
    [shifts], levels = piece.classes, vector(value, "the levels", piece.size)
    rises = [shifts.get(4 * t + f, 0) + levels[t] - levels[u] for t, f, u, _ in piece.glued]
    divisor = gcd(*rises)
    require(divisor, "the class is 0")
    for sign, log in (1, upper), (-1, lower):
        development = _Development(piece, [sign * rise // divisor for rise in rises])
        development.replay(log)
        development.require_level_zero()
    leaf.shown.add(FINITE_KERNEL)
    return (
        "Going round edges shows that the next level adds nothing to the group of either half of "
        "the infinite cyclic cover. So the kernel of the class is finitely generated."
    )


KERNEL = {"kernel": Fact(3, _kernel)}
