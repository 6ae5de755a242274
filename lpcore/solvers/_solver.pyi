from collections.abc import Callable

from kneser.common.run import Run
from kneser.lpcore.model.system import Decider

def primitive(vector: list[int]) -> tuple[int, ...]: ...

class NodeSolver: ...

class PythonSolver(NodeSolver):
    def __init__(
        self, make_decider: Callable[[int, Run, Decider | None], Decider], variables: int
    ) -> None: ...
