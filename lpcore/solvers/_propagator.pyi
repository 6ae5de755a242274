from collections.abc import Callable

from kneser.common.run import Run
from kneser.lpcore.model.matrices import Rows
from kneser.lpcore.model.system import SparseRow
from kneser.lpcore.solvers._solver import NodeSolver

class Propagator(NodeSolver):
    def __init__(
        self,
        choices: int,
        rows: tuple[SparseRow, ...],
        groups: Rows,
        make_lp_solver: Callable[[Run], NodeSolver],
        patience: float,
    ) -> None: ...
