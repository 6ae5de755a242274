from collections.abc import Sequence

from kneser.common.run import Run
from kneser.lpcore.model.system import SparseRow
from kneser.lpcore.solvers.simplex._kernel import Kernel

class BoundedKernel(Kernel):
    def __init__(
        self,
        equations: Sequence[SparseRow],
        forms: Sequence[SparseRow],
        columns: int,
        cost: int,
        run: Run,
        *,
        record: bool = False,
        limit: float = 0,
        patience: int = 0,
    ) -> None: ...
