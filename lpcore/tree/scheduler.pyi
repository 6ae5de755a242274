from collections.abc import Callable, Generator, Iterable, Sequence

from kneser.common.run import Run
from kneser.lpcore.model.system import Point
from kneser.lpcore.tree.proof import Tree
from kneser.lpcore.tree.subtrees import Problem, Subtree, Walk

class Scheduler:
    def __init__(
        self,
        problem: Problem,
        roots: Iterable[Subtree],
        run: Run,
        trees: Sequence[Tree] = (),
        gradual: bool = False,
        narrow: Callable[[list[Subtree]], list[Subtree]] | None = None,
    ) -> None: ...
    @property
    def work(self) -> float: ...
    @property
    def finished(self) -> bool: ...
    def frontier(self) -> list[Subtree]: ...
    def walks(self, work: float | None = None) -> Generator[Walk]: ...
    def points(self, work: float | None = None) -> Generator[Point]: ...
    def first_point(self, work: float | None = None) -> Walk | None: ...
