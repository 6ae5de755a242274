"""The workers and the checkpoint for a command's single input."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kneser.batch.results_file import Record
from kneser.cli.batches import job_options, workers
from kneser.cli.options import wants_certificates

if TYPE_CHECKING:
    from kneser.batch.spreading import Workers

#: Options that may change between a kill and the run that finishes the same searches.
_INCIDENTAL = ("timeout", "certificate", "certificates")


class _Abandoned(BaseException):
    """Carries a fault of the workers past a batch, which would store it as the input's answer."""


def spreads(args: Namespace) -> bool:
    """Whether to give the searches for a single input to `Workers`.

    Work that is bound for a file is spread unasked, so that it can be resumed. With a time limit
    it is spread only if a flag asks: a batch's worker process can be killed, which is stricter.
    """
    if not hasattr(args, "solver"):
        return False
    asked = args.resume or args.scheduler is not None or (args.jobs or 1) > 1
    return bool(asked or (args.timeout is None and checkpoint_path(args)))


def checkpoint_path(args: Namespace) -> Path | None:
    """Beside the output or else the certificate. A pipe or device has none."""
    targets: list[Path | None] = [args.output, getattr(args, "certificate", None)]
    for path in targets:
        if path is not None and (path.is_file() or not path.exists()):
            return path.with_name(f"{path.name}.subtrees")
    return None


@contextmanager
def opened_workers(args: Namespace, subject: Record) -> Iterator[Workers]:
    """The workers that the flags ask for. ``subject`` identifies the input."""
    from kneser.batch.spreading import Workers

    jobs = workers(args)
    if args.jobs is None and args.threads > 1:
        jobs = 1
    elif jobs > 1:
        jobs *= args.threads  # a walk has no use for more than one thread
    with Workers(jobs=None if args.scheduler is not None else jobs, scheduler=args.scheduler) as it:
        if path := checkpoint_path(args):
            job = {name: x for name, x in job_options(args).items() if name not in _INCIDENTAL}
            job |= {"input": subject.get("digest", subject["input"])}
            job |= {"proof": wants_certificates(args)}
            it._keep(path, job, args.defaults, resume=args.resume)
        try:
            yield it
        except _Abandoned as abandoned:
            raise abandoned.args[0] from None


def guarded(ask: Callable[[Any], Any], given: Workers, subject: Any) -> Any:
    """``ask(subject)``, where a fault of the workers ends the command, to be resumed later."""
    try:
        return ask(subject)
    except Exception as error:
        if error is given._crew.fault:
            raise _Abandoned(error) from None
        raise
