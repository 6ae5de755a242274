"""A batch from end to end: resume, dispatch, save certificates and results, show progress.

``sweep``, every command and the census are all batches.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sized
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from kneser.batch.outcomes import Failed, Outcome, Proved, error_fields, pack
from kneser.batch.results_file import Record, ResultsFile
from kneser.common.arguments import integer
from kneser.common.atomic import atomic_write, is_write_fault
from kneser.common.errors import InvalidInput, KneserError
from kneser.common.run import Run

if TYPE_CHECKING:
    from kneser.batch.pools import Pool

Runs = Iterator[list[tuple[Any, Outcome]]]


class Result(NamedTuple):
    """What became of one input."""

    item: Any
    answer: Any
    error: BaseException | None
    certificate: str | None = None


@dataclass(frozen=True)
class Job:
    """What to compute.

    ``options`` holds, as JSON, everything but the inputs that could change an answer. ``describe``
    gives the fields that identify an input. ``plain`` promises answers that are already JSON.
    Where the inputs are ``pieces`` of one answer, an error ends the batch and is not recorded, so
    that resuming tries that piece again.
    """

    function: Callable[[Any], Any]
    options: dict[str, Any]
    describe: Callable[[Any], Record]
    plain: bool = True
    pieces: bool = False

    def record(self, result: Result) -> Record:
        record = self.describe(result.item)
        if result.error is not None:
            record["error"] = error_fields(result.error)
        elif self.plain:
            record["answer"] = result.answer
        if not self.plain:
            from kneser.batch.values import answer_fields, partial_fields

            error = result.error
            record |= answer_fields(result.answer) if error is None else partial_fields(error)
        if result.certificate is not None:
            record["certificate"] = result.certificate
        return record


@dataclass(frozen=True)
class Plan:
    """How to run it. ``jobs=0`` stays in this process, where no time limit can be enforced.

    ``certificate_path`` names the file for the input with a given number, counted from 1.
    ``defaults`` names the job's options that were left as they are by default.
    """

    jobs: int | None = None
    scheduler: Any = None
    timeout: float | None = None
    output: Path | None = None
    resume: bool = False
    certificate_path: Callable[[int], Path] | None = None
    progress: bool | Callable[..., object] | None = None
    unit: str = "inputs"
    defaults: frozenset[str] = frozenset()


def run_batch(job: Job, inputs: Iterable[Any], plan: Plan) -> Generator[list[Result], None, None]:
    """Yield the results in order, in short runs. Each is on disk before it is yielded."""
    source = iter(inputs)
    with ExitStack() as stack:
        meter = stack.enter_context(closing(Meter(plan, inputs)))
        file = None
        if plan.output is not None:
            file = stack.enter_context(ResultsFile(plan.output, job.options, resume=plan.resume))
        if file is not None and plan.resume:
            from kneser.batch.resuming import records_of_inputs, stored_outcome

            for item, record in records_of_inputs(file, source, job.describe, plan.defaults):
                result = Result(item, *stored_outcome(record), record.get("certificate"))
                meter.count([result])
                yield [result]
        for outcomes in _compute(job, source, plan, stack):
            results = [
                Result(item, answer, error)
                if type(answer) is not Proved
                else _save_certificate(item, answer, number, plan)
                for number, (item, (answer, error)) in enumerate(outcomes, meter.done + 1)
            ]
            for index, result in enumerate(results):
                if result.error is not None and _ends_batch(result.error, job, plan):
                    if file is not None:
                        file.append(_records(job, results[:index]))
                    raise result.error
            if file is not None:
                file.append(_records(job, results))
            meter.count(results)
            yield results


def _ends_batch(error: BaseException, job: Job, plan: Plan) -> bool:
    """A disk that cannot take a proof says nothing about the input, so resuming tries it again."""
    return job.pieces or (plan.certificate_path is not None and is_write_fault(error))


def stored_results(file: ResultsFile) -> Iterator[Result]:
    """The results in a file that this run has finished. Their items are their records."""
    from kneser.batch.resuming import stored_outcome

    for record in file.records():
        record.pop("kneser", None)
        yield Result(record, *stored_outcome(record), record.get("certificate"))


def numbered_certificates(directory: Path) -> Callable[[int], Path]:
    """Make a directory for certificates. They go by number, as signatures make poor file names."""
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InvalidInput(f"cannot make the directory {directory}: {error.strerror}") from None
    return lambda number: directory / f"{number:06}.cert"


def _compute(job: Job, source: Iterator[Any], plan: Plan, stack: ExitStack) -> Runs:
    if plan.jobs == 0 and plan.scheduler is None:
        return ([(item, _attempt(job, item))] for item in source)
    from kneser.batch.dispatch import Dispatcher

    return iter(Dispatcher(stack.enter_context(closing(open_pool(job.function, plan))), source))


def _attempt(job: Job, item: Any) -> Outcome:
    if type(item) is Failed:
        return None, item.error
    try:
        return job.function(item), None
    except Exception as error:
        return None, error


def checked_jobs(jobs: int | None, scheduler: object) -> int | None:
    """The keyword ``jobs`` of a public function that also takes ``scheduler``."""
    if jobs is None:
        return None
    jobs = integer(jobs, "jobs", least=1)
    if scheduler is not None:
        raise InvalidInput("give jobs or scheduler, not both: a cluster has its own workers")
    return jobs


def open_pool(function: Callable[[Any], Any], plan: Plan) -> Pool:
    """The local processes or the cluster of a plan, ready to call the function."""
    from kneser.batch.pools import LocalPool, available_cores
    from kneser.batch.supervisor import TimedFunction

    try:
        timed = TimedFunction(pack(function), math.inf if plan.timeout is None else plan.timeout)
    except Exception as error:
        raise InvalidInput(f"the function cannot be sent to worker processes: {error}") from None
    if plan.scheduler is None:
        return LocalPool(timed, plan.jobs or available_cores())
    from kneser.batch.cluster import DaskPool

    return DaskPool(timed, plan.scheduler)


def _save_certificate(item: Any, proved: Proved, number: int, plan: Plan) -> Result:
    assert plan.certificate_path is not None
    path = plan.certificate_path(number)
    with atomic_write(path) as file:
        file.write(proved.certificate)
    return Result(item, proved.answer, None, str(path))


def _records(job: Job, results: list[Result]) -> Iterator[Record]:
    """The records of the results. One that cannot be stored is turned into that error."""
    for index, result in enumerate(results):
        try:
            yield job.record(result)
        except KneserError as error:
            results[index] = Result(result.item, None, error)
            yield job.record(results[index])


class Meter:
    """Counts results, for a bar or for a callback, whose ``nodes`` are the inputs finished."""

    def __init__(self, plan: Plan, inputs: Iterable[Any]) -> None:
        self.done = self.errors = 0
        self._run = Run(progress=None if plan.progress is True else plan.progress)
        self._bar: Any = None
        if plan.progress is True:
            from tqdm import tqdm

            total = len(inputs) if isinstance(inputs, Sized) else None
            self._bar = tqdm(total=total, unit=f" {plan.unit}", miniters=0, smoothing=0.05)

    def count(self, results: list[Result]) -> None:
        self.done += len(results)
        self.errors += sum(result.error is not None for result in results)
        self._run.nodes, self._run.found = self.done, self.done - self.errors
        self._run.tick()
        if self._bar is not None:
            if self.errors:
                self._bar.set_postfix(unanswered=self.errors, refresh=False)
            self._bar.update(len(results))

    def close(self) -> None:
        self._run.__exit__(None)
        if self._bar is not None:
            self._bar.close()
