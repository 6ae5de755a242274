from collections.abc import Callable, Sequence

from kneser.common.run import Run
from kneser.lpcore.solvers._solver import NodeSolver
from kneser.lpcore.tree._traversal import Traversal
from kneser.lpcore.tree.subtrees import Outcome, Subtree

MOST_SIGNED_VARIABLES: int

class ConeTraversal(Traversal):
    def __init__(
        self,
        solver: NodeSolver,
        exclusive: Sequence[Sequence[int]],
        equations: Sequence[Sequence[int]] | None,
        columns: int,
        variables: int,
        listing: bool,
        record: bool,
        order: Sequence[int],
        audit: Callable[[int, bytes, tuple[int, ...] | None, Run], None] | None,
    ) -> None: ...
    def explore(self, subtree: Subtree, budget: float, least_pivots: int, run: Run) -> Outcome: ...
