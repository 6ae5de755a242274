"""Estimating how much of a search tree has been walked."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

from kneser.common import tuning
from kneser.lpcore.model.system import ZERO
from kneser.lpcore.tree.subtrees import Subtree


class Forecast:
    """Estimates the work that is left, by assuming that subtrees of the same size are alike.

    The size of a cone's subtree is the number of variables that it does not hold at 0.
    The walks so far give, for each size, the mean work of a walk and the mean number of subtrees of
    each size that it leaves open. From small sizes to large, those give the mean work of a whole
    subtree, and so the work that the open ones still hold.

    Once the search is long, and while this object lives, ``board`` shows its work done and to come.
    """

    def __init__(self, roots: Iterable[Subtree], board: dict[int, tuple[float, float]]) -> None:
        self._board = board
        self._next_posting: float = tuning.FORECAST_WORK
        self._done = 0.0
        self._open = Counter(map(_size, roots))
        self._walks: Counter[int] = Counter()
        self._work: defaultdict[int, float] = defaultdict(float)
        self._left: defaultdict[int, Counter[int]] = defaultdict(Counter)

    def __del__(self) -> None:
        self._board.pop(id(self), None)

    def add(self, subtree: Subtree, work: float, left_open: list[Subtree]) -> None:
        """Note a walk through a subtree, and the subtrees that it left open."""
        size, sizes = _size(subtree), list(map(_size, left_open))
        self._done += work
        self._open[size] -= 1
        self._walks[size] += 1
        self._work[size] += work
        if sizes:
            self._open.update(sizes)
            self._left[size].update(sizes)
        if self._done >= self._next_posting:
            self._next_posting = max(1.002 * self._done, self._done + tuning.FORECAST_WORK)
            self._board[id(self)] = self._done, self.remaining()

    def remaining(self) -> float:
        """The work in the open subtrees. A size not yet walked counts as the one below."""
        whole: dict[int, float] = {}
        mean = 0.0
        for size in sorted(self._open):
            if walks := self._walks[size]:
                left = self._left[size]
                below = sum(n * whole.get(part, mean) for part, n in left.items() if part != size)
                # The walks that this size has left to itself went into those same subtrees.
                mean = (self._work[size] + below) / max(walks - left[size], 1)
            whole[size] = mean
        return sum(n * whole[size] for size, n in self._open.items())


def _size(subtree: Subtree) -> int:
    """The size never rises along a path. In a program, each bounded variable takes 1 off."""
    node = subtree.node
    return len(node) - node.count(ZERO) if isinstance(node, bytes) else -len(node.bounds)
