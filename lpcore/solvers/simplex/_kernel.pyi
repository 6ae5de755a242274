from collections.abc import Sequence

from kneser.common.run import Run
from kneser.lpcore.solvers._solver import NodeSolver

class Kernel(NodeSolver):
    def __init__(
        self,
        equations: Sequence[Sequence[int]],
        inequalities: Sequence[Sequence[int]],
        forms: Sequence[Sequence[int]],
        columns: int,
        run: Run,
        *,
        record: bool = False,
        limit: int = 0,
        patience: int = 0,
    ) -> None: ...
