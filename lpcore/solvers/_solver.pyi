from collections.abc import Callable

from kneser.common.run import Run
from kneser.lpcore.model.system import BoxDecider, Decider, Verdict

def primitive(vector: list[int]) -> tuple[int, ...]: ...

class NodeSolver:
    def decide(self, state: bytes, run: Run, explain: bool) -> Verdict | None: ...

class PythonSolver(NodeSolver):
    def __init__(
        self, make_decider: Callable[[int, Run, Decider | None], Decider], variables: int
    ) -> None: ...

class PythonBoxSolver(NodeSolver):
    def __init__(self, decider: BoxDecider, variables: int) -> None: ...
