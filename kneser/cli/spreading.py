"""The workers and the checkpoint for a command's single input."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kneser.batch.results_file import Record
from kneser.cli.batches import job_options, workers
from kneser.cli.options import wants_certificates
from kneser.common.errors import KneserError, SearchTimeout

if TYPE_CHECKING:
    from kneser.batch.workers import Workers

#: Options that may change between a kill and the run that finishes the same searches.
_INCIDENTAL = ("timeout", "certificate", "certificates")

#: The longest file name, in bytes, that leaves room for ``.subtrees.bak``.
_LONGEST_NAME = 242


class _Abandoned(BaseException):
    """Carries a fault of the workers past a batch, which would store it as the input's answer."""


def spreads(args: Namespace, *, fills_cores: bool) -> bool:
    """Whether to give the searches for a single input to `Workers`.

    Work that is bound for a file goes to them unasked, so that it can be resumed. With a time
    limit it goes only if a flag asks or it ``fills_cores``: a batch's worker process can be
    killed, which is stricter.
    """
    if not hasattr(args, "solver"):
        return False
    if args.resume or args.scheduler is not None or (args.jobs or 1) > 1:
        return True
    return checkpoint_path(args) is not None and (args.timeout is None or fills_cores)


def checkpoint_path(args: Namespace) -> Path | None:
    """Beside the output or else the certificate, if a file can stand there."""
    targets: list[Path | None] = [args.output, getattr(args, "certificate", None)]
    for path in targets:
        if path is not None and _has_room_beside(path):
            return path.with_name(f"{path.name}.subtrees")
    return None


def _has_room_beside(path: Path) -> bool:
    """False for a pipe or device, and for a name like /dev/stdout even when it leads to a file."""
    folder = os.path.realpath(path.parent)
    return (
        len(os.fsencode(path.name)) <= _LONGEST_NAME
        and os.access(folder, os.W_OK)
        and not (folder in ("/dev", "/dev/fd") or folder.startswith("/proc/"))
        and (path.is_file() or not path.exists())
    )


@contextmanager
def opened_workers(args: Namespace, subject: Record, *, fills_cores: bool) -> Iterator[Workers]:
    """The workers that the flags ask for. ``subject`` identifies the input.

    Without ``--jobs`` the work stays in this process, unless it ``fills_cores``: a script may
    well start a command for each core.
    """
    from kneser.batch.workers import Workers

    jobs = workers(args)
    if args.jobs is None and not fills_cores:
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
    """``ask(subject)``, where a fault of the workers ends the command, to be resumed later.

    An error that would only come again, such as a failed precondition, leaves nothing to resume.
    """
    try:
        return ask(subject)
    except Exception as error:
        if given._crew.has_fault:
            raise _Abandoned(error) from None
        if isinstance(error, KneserError) and not isinstance(error, SearchTimeout):
            given._discard_checkpoint()
        raise
