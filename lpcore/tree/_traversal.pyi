from collections.abc import Callable, Sequence

from kneser.common.run import Run
from kneser.lpcore.solvers._solver import NodeSolver

class Walk:
    points: list[tuple[int, ...]]
    open: list[bytes]
    proof: bytes
    heavy: bool
    form: int

class Traversal:
    def __init__(
        self,
        solver: NodeSolver,
        exclusive: Sequence[Sequence[int]],
        columns: int,
        variables: int,
        *,
        listing: bool,
        record: bool,
        order: Sequence[int],
        audit: Callable[[int, bytes, tuple[int, ...] | None, Run], None] | None,
    ) -> None: ...
    def explore(
        self, first_form: int, forms: int, state: bytes, budget: int, least_pivots: int, run: Run
    ) -> tuple[list[Walk], int]: ...
