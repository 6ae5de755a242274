"""Estimating how much of a search tree has been walked."""

from collections import Counter, defaultdict
from collections.abc import Iterable


class Estimate:
    """Takes subtrees of one size, such as their number of free variables, to be alike.

    The walks so far give, for each size, the mean work of a walk and the mean number of subtrees of
    each size that it leaves open. From small sizes to large, those give the mean work of a whole
    subtree, and so the work that the open ones still hold.
    """

    def __init__(self) -> None:
        self.work = 0.0
        self._open: Counter[int] = Counter()
        self._walks: Counter[int] = Counter()
        self._work: defaultdict[int, float] = defaultdict(float)
        self._left: defaultdict[int, Counter[int]] = defaultdict(Counter)

    def start(self, sizes: Iterable[int]) -> None:
        """Note the roots."""
        self._open.update(sizes)

    def add(self, size: int, work: float, left_open: list[int]) -> None:
        """Note a walk through a subtree of this size, and the sizes of those that it left open."""
        self.work += work
        self._open[size] -= 1
        self._open.update(left_open)
        self._walks[size] += 1
        self._work[size] += work
        self._left[size].update(left_open)

    def fraction(self) -> float:
        """The part of all the work that is done. A size not yet walked counts as the one below."""
        whole: dict[int, float] = {}
        mean = 0.0
        for size in sorted(self._open):
            if self._walks[size]:
                below = sum(n * whole.get(part, mean) for part, n in self._left[size].items())
                mean = (self._work[size] + below) / self._walks[size]
            whole[size] = mean
        if not any(self._open.values()):
            return 1.0
        remaining = sum(n * whole[size] for size, n in self._open.items())
        return self.work / (self.work + remaining) if remaining else 0.0
