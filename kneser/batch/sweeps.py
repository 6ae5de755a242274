"""`sweep`: any function over any list."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

from kneser.batch.engine import Job, Plan, checked_jobs, numbered_certificates, run_batch
from kneser.batch.fingerprints import fingerprint, input_fields
from kneser.common import markup
from kneser.common.arguments import file_name, flag
from kneser.common.errors import InvalidInput
from kneser.common.run import Run

Input = TypeVar("Input")
Answer = TypeVar("Answer")

#: The most characters of an input or answer in the ``repr`` of a result.
REPR_LENGTH = 160


@dataclass(frozen=True, slots=True, repr=False)
class SweepResult(Generic[Input, Answer]):
    """What became of one input of a sweep.

    Look at ``error`` first: where it is an exception, ``answer`` is None and means nothing.
    ``certificate`` is the file that holds the proof, if certificates were asked for.
    """

    input: Input
    answer: Answer | None
    error: BaseException | None = None
    certificate: Path | None = None

    def _outcome(self) -> tuple[str, object]:
        return ("answer", self.answer) if self.error is None else ("error", self.error)

    def __repr__(self) -> str:
        name, value = self._outcome()
        return f"SweepResult(input={_short(self.input)}, {name}={_short(value)})"

    def _repr_html_(self) -> str:
        name, value = self._outcome()
        return markup.card("Sweep result", [("input", self.input), (name, repr(value))])


def _short(value: object) -> str:
    text = repr(value)
    return text if len(text) <= REPR_LENGTH else f"{text[:REPR_LENGTH]}..."


def sweep(
    function: Callable[[Input], Answer],
    inputs: Iterable[Input],
    *,
    jobs: int | None = None,
    scheduler: object = None,
    timeout: float | None = None,
    output: str | os.PathLike[str] | None = None,
    resume: bool = False,
    certificates: str | os.PathLike[str] | None = None,
    progress: bool | Callable[..., object] | None = None,
) -> Generator[SweepResult[Input, Answer], None, None]:
    """Yield a result for each input, in order, while other processes call ``function`` on them.

    The work goes on as the results are read, and memory does not grow with the list. An input that
    raises, passes the time limit (``SearchTimeout``) or kills its process twice (``WorkerDied``)
    gets that as its ``error``, and the sweep continues.

    Args:
        jobs: the number of local processes; by default, one for each core.
        scheduler: the address of a Dask scheduler, or a ``Client``, to use in their place.
        timeout: the seconds allowed for each input. It holds for any function.
        output: a file that gets each result as a line of JSON.
        resume: yield the results that ``output`` already holds, and compute only the rest. A file
            made with another function, other inputs or another timeout is refused.
        certificates: a directory that gets a certificate for each answer. ``function`` is then one
            of Kneser's that ``prove`` covers, or returns a `Certificate`.
        progress: True for a bar, or a callback whose ``nodes`` counts the results so far.

    >>> [(result.answer, result.error) for result in sweep(int, ["12", "x"], jobs=1)]
    [(12, None), (None, ValueError("invalid literal for int() with base 10: 'x'"))]
    """
    if not callable(function):
        raise InvalidInput(f"sweep takes a function first, not {function!r}")
    if isinstance(inputs, str | bytes | os.PathLike) or not _is_iterable(inputs):
        raise InvalidInput("inputs must be a list or other iterable; kneser.read gives a file's")
    jobs = checked_jobs(jobs, scheduler)
    resume = flag(resume, "resume")
    if resume and output is None:
        raise InvalidInput("resume needs output, the results file to continue")
    Run(timeout=timeout, progress=progress)  # checks them
    timeout = None if timeout is None or timeout == math.inf else float(timeout)  # JSON has no inf
    options = {"timeout": timeout, "certificates": certificates is not None}
    ask: Callable[[Any], Any] = function
    numbering = None
    if certificates is not None:
        from kneser.batch.proving import prover

        ask = prover(function)
        numbering = numbered_certificates(Path(file_name(certificates, "certificates")))
    file = None if output is None else Path(file_name(output, "output"))
    job = Job(
        ask,
        {"function": _name(function), **options} if file else {},
        input_fields,
        plain=False,
    )
    return _results(job, inputs, Plan(jobs, scheduler, timeout, file, resume, numbering, progress))


def _results(
    job: Job, inputs: Iterable[Input], plan: Plan
) -> Generator[SweepResult[Input, Any], None, None]:
    with closing(run_batch(job, inputs, plan)) as runs:
        for results in runs:
            for item, answer, error, certificate in results:
                yield SweepResult(item, answer, error, Path(certificate) if certificate else None)


def _name(function: Callable[..., Any]) -> str:
    inner = partial(function).func
    return fingerprint(function, getattr(inner, "__name__", type(inner).__name__))


def _is_iterable(inputs: object) -> bool:
    return hasattr(inputs, "__iter__") or hasattr(inputs, "__getitem__")
