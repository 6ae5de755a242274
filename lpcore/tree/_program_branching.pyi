from collections.abc import Callable, Sequence
from typing import NamedTuple

from kneser.common.run import Run
from kneser.lpcore.model.program import Program
from kneser.lpcore.model.system import Bound, Box
from kneser.lpcore.solvers._solver import NodeSolver
from kneser.lpcore.tree._traversal import Traversal

FAR: int

class BoxWalk(NamedTuple):
    proof: bytes
    open: list[tuple[list[tuple[int, Bound, Bound]], int]]
    point: list[int] | None
    declined: bool
    work: float

class ProgramTraversal(Traversal):
    def __init__(
        self,
        solver: NodeSolver,
        program: Program,
        integral: Sequence[bool],
        priorities: Sequence[tuple[int, int]],
        *,
        record: bool,
        audit: Callable[[Box, Run], None] | None,
    ) -> None: ...
    def explore(
        self, box: Box, splits: int, budget: float, least_pivots: int, run: Run
    ) -> BoxWalk: ...
