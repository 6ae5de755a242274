"""One long list of rays, spread over local processes or a cluster, with a checkpoint.

The scheduler of ``lpcore`` runs the search as always, but hands each round of subtrees to a
`Spread` in place of its threads. A walk that spends its budget gives back the subtrees that it left
open, so hard subtrees are split again and again. Proofs come back with the rays.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import partial
from time import monotonic
from typing import Any, Self

from kneser.batch.checkpoint import Checkpoint
from kneser.batch.dispatch import Dispatcher
from kneser.batch.engine import Plan, open_pool
from kneser.batch.estimate import Estimate
from kneser.batch.fingerprints import fingerprint
from kneser.batch.results_file import ResultsFile
from kneser.common import tuning
from kneser.common.errors import KneserError, SearchTimeout
from kneser.common.run import REPORT_INTERVAL, Run
from kneser.lpcore.searches import FREE, ConeProblem, Outcome, Subtree

_BAR = "{desc}about {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


class _Abandoned(BaseException):
    """Carries a fault of the run past a batch, which would store it as the input's answer."""


class Spread:
    """The ``workers`` of a `Run`, for the first list that the run makes. Use it with ``with``.

    Budgets depend only on the work done so far. So the tree and its proof are the same for any
    number of workers, and however often the search is resumed.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._problem: ConeProblem | None = None
        self._checkpoint: Checkpoint | None = None
        self._estimate = Estimate()
        self._resources = ExitStack()
        self._bar: Any = None
        self._next_report = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        self._resources.close()
        if isinstance(error, _Abandoned):
            raise error.args[0] from None

    def takes(self, problem: Any) -> bool:
        """Whether to spread this problem. Any other stays on the run's own threads."""
        is_plain_list = type(problem) is ConeProblem and problem.listing
        return is_plain_list if self._problem is None else problem is self._problem

    def explore(
        self, problem: Any, subtrees: list[Subtree], budget: float, run: Run
    ) -> Generator[Outcome, None, None]:
        """The outcome of each subtree, in order: from the checkpoint, or else from a worker."""
        try:
            if self._problem is None:
                self._start(problem, subtrees, run)
            outcomes = self._outcomes(subtrees, self._budget(budget), run)
            for subtree, outcome in zip(subtrees, outcomes, strict=True):
                left = [_size(part) for walk in outcome.walks for part in walk.open]
                self._estimate.add(_size(subtree), outcome.work, left)
                self._report(run)
                yield outcome
        except SearchTimeout:
            raise
        except (KneserError, MemoryError, OSError) as error:
            raise _Abandoned(error) from None

    def _start(self, problem: ConeProblem, roots: list[Subtree], run: Run) -> None:
        self._problem, plan, enter = problem, self._plan, self._resources.enter_context
        options = {"seed": run.seed, "solver": run.solver, "audit": run.audit}
        self._pool = enter(closing(open_pool(partial(_explore, problem, options), plan)))
        if plan.output is not None:
            job = options | {"cone": fingerprint(problem.cone), "proof": problem.record}
            file = enter(ResultsFile(plan.output, job, resume=plan.resume))
            self._checkpoint = Checkpoint(file, problem)
        self._estimate.start(map(_size, roots))
        if plan.progress:
            from tqdm import tqdm

            self._bar = enter(tqdm(total=1.0, bar_format=_BAR, miniters=0))
            self._resources.callback(self._draw, run)

    def _budget(self, on_threads: float) -> float:
        """Long enough to be worth sending, and growing with the search, to keep its file small."""
        share = min(self._estimate.work / tuning.SPREAD_WALKS, tuning.MAX_SPREAD_BUDGET)
        return max(tuning.SPREAD_BUDGET_FACTOR * on_threads, share)

    def _outcomes(self, subtrees: Sequence[Subtree], budget: float, run: Run) -> Iterator[Outcome]:
        recall = self._checkpoint.recall if self._checkpoint else lambda _: None
        known = list(map(recall, subtrees))
        new = [(part, budget) for part, old in zip(subtrees, known, strict=True) if old is None]
        computed = self._computed(new, run)
        return (old or next(computed) for old in known)

    def _computed(self, orders: list[tuple[Subtree, float]], run: Run) -> Iterator[Outcome]:
        """Each outcome is on disk before it is yielded. After an error, resuming tries again."""
        for results in Dispatcher(self._pool, iter(orders)):
            self._report(run)
            walked = [(part, answer) for (part, _), (answer, error) in results if error is None]
            if self._checkpoint:
                self._checkpoint.add(walked)
            for _, (answer, error) in results:
                if error is not None:
                    raise error
                yield answer

    def _report(self, run: Run) -> None:
        run.tick()
        if self._bar is not None and monotonic() > self._next_report:
            self._next_report = monotonic() + REPORT_INTERVAL
            self._draw(run)

    def _draw(self, run: Run) -> None:
        self._bar.set_postfix(found=run.found, refresh=False)
        self._bar.update(self._estimate.fraction() - self._bar.n)


def _size(subtree: Subtree) -> int:
    return subtree.node.count(FREE)


def _explore(problem: ConeProblem, options: Any, order: tuple[Subtree, float]) -> Outcome:
    return problem.explore(*order, Run(**options))
