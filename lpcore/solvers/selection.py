"""Which solver takes a walk, and making it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import partial

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import Decider, System, Verdict
from kneser.lpcore.solvers._solver import NodeSolver, PythonSolver
from kneser.lpcore.solvers.simplex._kernel import Kernel


class Solver(Enum):
    KERNEL = auto()
    #: Declines a node once its entries have grown so wide that HiGHS is quicker.
    NARROW_KERNEL = auto()
    #: Declines a node whose witness does not survive exact arithmetic.
    HIGHS = auto()
    #: Gives such a node to pplpy.
    HIGHS_WITH_PPL = auto()
    PPL = auto()

    __hash__ = object.__hash__  # quicker than Enum's, for every tiny cone


KERNELS = (Solver.KERNEL, Solver.NARROW_KERNEL)

_NAMED = {"kernel": (Solver.KERNEL,), "highs": (Solver.HIGHS_WITH_PPL,), "ppl": (Solver.PPL,)}
_FIRST_CHOICE = (Solver.NARROW_KERNEL,)


def solvers_for(run: Run, large: bool, declined: bool) -> tuple[Solver, ...]:
    """The solvers to try in turn, until one does not decline or none is left.

    ``declined`` says that the narrow kernel has declined the node. If HiGHS then fails too, the
    numbers are huge, and on those the kernel is far quicker than pplpy.
    """
    if run.solver != "auto":
        return _NAMED[run.solver]
    if large:
        return _NAMED["highs"]
    return (Solver.HIGHS, Solver.KERNEL) if declined else _FIRST_CHOICE


def cone_solver(
    solver: Solver,
    cone: ConeRows,
    forms: Sequence[Sequence[int]],
    system_of: Callable[[int], System],
    run: Run,
    record: bool,
    limit: float = 0,
) -> NodeSolver:
    """A solver for a cone's nodes. ``system_of(i)`` is the cone with form i, or with none for -1.

    ``limit`` is the work of a pivot at which the narrow kernel declines.
    """
    if solver not in KERNELS:
        return PythonSolver(partial(_decider, solver, system_of, record), cone._variables)
    rows = cone._dense or (cone._dense_rows() if forms else cone._sparse_rows())
    limit = 0 if solver is Solver.KERNEL else limit
    return Kernel(rows[0], rows[1], forms, cone._columns, run, record, limit, cone._dense is None)


def _decider(
    solver: Solver,
    system_of: Callable[[int], System],
    record: bool,
    form: int,
    run: Run,
    previous: Decider | None,
) -> Decider:
    from kneser.lpcore.solvers.ppl import Referee

    system = system_of(form)
    referee = Referee(system, run, record=record)
    if solver is Solver.PPL:
        return referee
    from kneser.lpcore.solvers.highs_lifting import highs_for

    return highs_for(system, None if solver is Solver.HIGHS else referee, run, previous)


def decide_node(
    cone: ConeRows, state: bytes, run: Run, *, explain: bool = False, solver: Solver | None = None
) -> Verdict:
    """The exact verdict on one node, ignoring the groups. It has a Farkas vector if ``explain``."""
    if solver is None:
        large = sum(cone._heights) * len(state) > tuning.MAX_KERNEL_ENTRIES_FOR_ONE_LP
        solver = solvers_for(run, large, False)[0]
    run.tick()
    node_solver = cone_solver(solver, cone, (), lambda _: cone._system(), run, explain)
    verdict = node_solver.decide(state, run, explain)
    assert verdict is not None, "without a limit or HiGHS alone, nothing declines"
    run.lps += 1
    run.pivots += verdict.pivots
    return verdict
