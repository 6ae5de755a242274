from collections.abc import Callable

from kneser.common.run import Run
from kneser.lpcore._solver import NodeSolver
from kneser.lpcore.matrices import Rows
from kneser.lpcore.system import SparseRow

class Propagator(NodeSolver):
    def __init__(
        self,
        choices: int,
        rows: tuple[SparseRow, ...],
        groups: Rows,
        make_backstop: Callable[[Run], NodeSolver],
        patience: int,
    ) -> None: ...
