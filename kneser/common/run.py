"""The options that every search takes, and the state of one running search."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any, Literal, NamedTuple, Self, TypedDict

from kneser.common.arguments import flag, integer, one_of
from kneser.common.errors import InvalidInput, timed_out

SolverName = Literal["auto", "highs", "kernel", "ppl"]
SOLVERS = ("auto", "highs", "kernel", "ppl")

#: Seconds between two progress reports.
REPORT_INTERVAL = 0.1

#: No search has work for more threads than this.
MAX_THREADS = 1024


class Progress(NamedTuple):
    """The work that a search has done so far."""

    nodes: int
    lps: int
    pivots: int
    found: int


class Options(TypedDict, total=False):
    """The keywords of every search."""

    seed: int
    threads: int
    timeout: float | None
    progress: bool | Callable[..., object] | None


class LPOptions(Options, total=False):
    """The keywords of every search that solves linear programs."""

    solver: SolverName
    audit: bool
    workers: object


class Cancelled(BaseException):
    """Unwinds a worker thread whose result is no longer wanted. Users never see it."""


class Run:
    """One call of a public search: its options, deadline and counters.

    A public function opens ``with Run(**options) as run`` and hands ``run`` down, so nested
    searches share one deadline and one progress bar. Long loops call :meth:`tick` at least every
    tenth of a second.
    """

    seed = 0
    threads = 1
    solver: SolverName = "auto"
    audit = False
    nodes = lps = pivots = found = 0
    deadline = math.inf
    cancelled = False
    #: Walks subtrees in place of threads: a `kneser.Workers`, or None.
    workers: Any = None
    #: If progress is reported: for each long search under way, its work done and to come.
    forecasts: dict[int, tuple[float, float]] | None = None
    _timeout = math.inf
    _parent: Run | None = None
    _report: Callable[[Progress, float | None], object] | None = None
    _bar: Any = None
    _next_report = 0.0

    def __init__(
        self,
        *,
        seed: int = 0,
        threads: int = 1,
        timeout: float | None = None,
        progress: bool | Callable[..., object] | None = None,
        solver: SolverName = "auto",
        audit: bool = False,
        workers: object = None,
        **unknown: object,
    ) -> None:
        if unknown:
            raise TypeError(
                f"{', '.join(unknown)} is not a keyword of this function; every search takes "
                f"{', '.join(Options.__annotations__)}"
            )
        # Defaults stay on the class: sweeps open millions of runs.
        if type(seed) is not int or seed:
            self.seed = integer(seed, "seed")
        if type(threads) is not int or threads != 1:
            self.threads = min(integer(threads, "threads", least=1), MAX_THREADS)
        if type(solver) is not str or solver != "auto":
            self.solver = one_of(solver, SOLVERS, "solver")
        if workers is not None:
            if not hasattr(workers, "_walk"):
                raise InvalidInput(f"workers must be like kneser.Workers(jobs=4), not {workers!r}")
            self.workers = workers
        if audit is not False:
            self.audit = flag(audit, "audit")
        if timeout is not None:
            if not isinstance(timeout, numbers.Real) or type(timeout) is bool or not timeout >= 0:
                raise InvalidInput(f"timeout must be a number of seconds, not {timeout!r}")
            self._timeout = math.inf if timeout > 1e300 else float(timeout)
            self.deadline = monotonic() + self._timeout
        if progress is True:
            self._report, self.forecasts = self._draw_bar, {}
        elif progress is not None and progress is not False:
            self._report, self.forecasts = _reporter(progress), {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        if self._report is not None:
            if error_type is None:
                self._report(self.progress(), 1.0)
            if self._bar is not None:
                self._bar.close()

    @property
    def is_automatic(self) -> bool:
        """Whether any method will do: the caller has named no solver, and wants no audit."""
        return self.solver == "auto" and not self.audit

    def progress(self) -> Progress:
        return Progress(self.nodes, self.lps, self.pivots, self.found)

    def tick(self) -> None:
        """Raise if the search must stop, and report progress when it is due.

        Being Python code, this also lets a pending Ctrl-C through on the main thread.
        """
        now = monotonic()
        if now >= self.deadline:
            raise timed_out(self._timeout)
        run: Run | None = self
        while run is not None:
            if run.cancelled:
                raise Cancelled
            run = run._parent
        if self._report is not None and now >= self._next_report:
            self._next_report = now + REPORT_INTERVAL
            self._report(self.progress(), self._fraction())

    def branch(self) -> Run:
        """A run for one worker thread: the same options and deadline, and counters of its own."""
        child = Run(seed=self.seed, solver=self.solver, audit=self.audit)
        child._parent, child.deadline, child._timeout = self, self.deadline, self._timeout
        child.workers, child.forecasts = self.workers, self.forecasts
        return child

    def absorb(self, child: Run | Progress) -> None:
        """Add the work of a finished branch, or of another process."""
        self.nodes += child.nodes
        self.lps += child.lps
        self.pivots += child.pivots

    def _fraction(self) -> float | None:
        """About how much of the long searches under way is done, if there are any."""
        forecasts = [*(self.forecasts or {}).values()]
        return sum(done for done, _ in forecasts) / sum(map(sum, forecasts)) if forecasts else None

    def _draw_bar(self, progress: Progress, fraction: float | None) -> None:
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(unit=" nodes", unit_scale=True, miniters=0)
        estimate = "" if fraction is None else f"about {math.floor(100 * fraction)}%"
        self._bar.set_description_str(estimate, refresh=False)
        self._bar.set_postfix(found=progress.found, refresh=False)
        self._bar.update(progress.nodes - self._bar.n)


def _reporter(callback: Callable[..., object]) -> Callable[[Progress, float | None], object]:
    """Give the four counts by keyword if the callback takes them so, else as one `Progress`.

    The fraction goes only to a callback that names it.
    """
    import inspect

    if not callable(callback):
        raise InvalidInput(f"progress must be True or a function, not {callback!r}")
    extra, by_keyword = False, False
    with suppress(TypeError, ValueError):
        signature = inspect.signature(callback)
        extra = "fraction" in signature.parameters
        signature.bind(**dict.fromkeys(Progress._fields + ("fraction",) * extra))
        by_keyword = True
    if not by_keyword and extra:
        extra = next(iter(signature.parameters)) != "fraction"  # the first takes the `Progress`

    def report(progress: Progress, fraction: float | None) -> object:
        more = {"fraction": fraction} if extra else {}
        return callback(**progress._asdict(), **more) if by_keyword else callback(progress, **more)

    return report
