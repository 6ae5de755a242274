from collections.abc import Sequence

from kneser.common.run import Run
from kneser.lpcore.model.system import SparseRow
from kneser.lpcore.solvers._solver import NodeSolver

class Kernel(NodeSolver):
    def __init__(
        self,
        equations: Sequence[Sequence[int] | SparseRow],
        inequalities: Sequence[Sequence[int] | SparseRow],
        forms: Sequence[Sequence[int]],
        columns: int,
        run: Run,
        record: bool = False,
        limit: float = 0,
        sparse: bool = False,
        patience: int = 0,
    ) -> None: ...
