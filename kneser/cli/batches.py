"""From a command's options to a batch, and from its results to the output file."""

import filecmp
import os
import sys
import tempfile
from argparse import Namespace
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from kneser.batch.engine import Job, Plan, Result, stored_results
from kneser.batch.pools import available_cores
from kneser.batch.results_file import ResultsFile
from kneser.cli.terminal import complain
from kneser.common.errors import InvalidInput
from kneser.common.output import is_compressed

#: Options that say where and how a batch runs. They may change when it is resumed.
INCIDENTAL = {"inputs", "output", "resume", "jobs", "scheduler", "threads", "progress", "json"}


def job_options(args: Namespace) -> dict[str, Any]:
    """What a results file must share with the run that resumes it."""
    return {
        name: value if value is None or isinstance(value, int | float) else str(value)
        for name, value in vars(args).items()
        if name not in INCIDENTAL and name != "defaults"
    }


def workers(args: Namespace) -> int:
    """The number of local processes: by default, enough to fill the cores."""
    if args.jobs is not None and args.scheduler is not None:
        raise InvalidInput("give --jobs or --scheduler, not both: a cluster has its own workers")
    jobs: int = args.jobs or max(1, available_cores() // getattr(args, "threads", 1))
    return jobs


def shows_progress(args: Namespace, *, prints_meanwhile: bool) -> bool:
    """Unasked, a bar appears after a second, in a terminal where no answers run through it."""
    if args.progress is not None:
        return bool(args.progress)
    if not sys.stderr.isatty() or (prints_meanwhile and sys.stdout.isatty()):
        return False
    os.environ.setdefault("TQDM_DELAY", "1")
    return True


class Output:
    """The file that a command writes, and the results file behind it.

    Lines of JSON are their own results file, unless compressed. Anything else is made at the end,
    in one piece, from a results file with ``.progress`` added to the name, which is then removed.
    A pipe or device has no results file. A ``checkpoint`` can be resumed without one.
    """

    def __init__(
        self,
        path: Path | None,
        *,
        resume: bool,
        is_json: bool = False,
        checkpoint: Path | None = None,
    ) -> None:
        self.path = path
        self.results: Path | None = None
        self._must_agree = False
        if path is not None and path.is_dir():
            raise InvalidInput(f"cannot write {path}: it is a directory")
        if path is None or (path.exists() and not path.is_file()):
            if resume and checkpoint is None:
                raise InvalidInput("--resume needs --output, the file of the run to finish")
        elif not path.parent.is_dir():
            raise InvalidInput(f"cannot write {path}: there is no directory {path.parent}")
        elif is_json and not is_compressed(path):
            self.results = path
        else:
            self.results = path.with_name(f"{path.name}.progress")
            unfinished = filter(None, [self.results, checkpoint])
            self._must_agree = resume and path.exists() and not any(map(Path.exists, unfinished))
            if self._must_agree:
                complain(f"{path} has no unfinished run; computing it again to compare")

    def finish(self, job: Job, write: Callable[[Path, Iterator[Result]], None]) -> None:
        """Make the output from the stored results, whose items are their records."""
        assert self.path is not None
        assert self.results is not None
        if self.results == self.path:
            return
        with ResultsFile(self.results, job.options, resume=True) as file:
            self.write(lambda path: write(path, stored_results(file)))

    def write(self, write: Callable[[Path], None]) -> None:
        """Make the output in one piece, and remove the results file behind it."""
        assert self.path is not None
        if self.results is None:
            write(self.path)
        elif self._must_agree:
            try:
                self._compare(self.path, write)
            finally:
                self.results.unlink()
        else:
            write(self.path)
            self.results.unlink()

    @staticmethod
    def _compare(path: Path, write: Callable[[Path], None]) -> None:
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            fresh = Path(folder, path.name)
            write(fresh)
            if not filecmp.cmp(fresh, path, shallow=False):
                raise InvalidInput(
                    f"cannot resume {path}: it was made from other inputs or options; "
                    "choose another output file, or leave out --resume to replace it"
                )


def plain_plan(args: Namespace, output: Output, unit: str, *, prints_meanwhile: bool) -> Plan:
    return Plan(
        jobs=workers(args),
        scheduler=args.scheduler,
        output=output.results,
        resume=args.resume,
        progress=shows_progress(args, prints_meanwhile=prints_meanwhile),
        unit=unit,
        defaults=args.defaults,
    )
