"""Checking one certificate in several processes.

Each reads the whole file, and does all that later steps depend on. They take turns at the rest:
the leaves of search trees, and the parts that the file marks. See `Steps.is_mine`.
"""

import os
import pickle
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen
from typing import IO, Any

from .checking import check, judge
from .core.claims import Claim
from .core.reading import BLOCK, read

#: What a new process runs first. `__main__` makes this folder the package ``check``.
START = f"import runpy; runpy.run_path({str(Path(__file__).with_name('__main__.py'))!r}); "
SERVE = "from check.sharing import serve; serve({}, {})"


def check_shared(file: IO[bytes], jobs: int) -> Claim:
    """`check`, with the same claim or refusal for any number of processes.

    If one of them refuses or dies, the file is checked again here, which finds its first fault.
    """
    if jobs > 1:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            shares = _shares(file, jobs)
            theorems = {theorem for claim, _ in shares for theorem in claim.pop("theorems")}
            if all(share == shares[0] for share in shares):
                return Claim(**shares[0][0], theorems=tuple(sorted(theorems)))
    return check(file)


def _shares(file: IO[bytes], jobs: int) -> list[tuple[dict[str, Any], int]]:
    """What each process answers. All are ended on the way out."""
    python = [sys.executable, "-ISB", f"-Xint_max_str_digits={sys.get_int_max_str_digits()}", "-c"]
    with ExitStack() as stack:
        workers: list[Any] = []
        for job in range(jobs):
            words = [*python, START + SERVE.format(job, jobs)]
            workers.append(worker := Popen(words, stdin=PIPE, stdout=PIPE, stderr=DEVNULL))
            stack.callback(worker.communicate)
            stack.callback(worker.kill)
        file.seek(0)
        while True:
            block = file.read(BLOCK)
            for worker in workers:
                pickle.dump(block, worker.stdin)
                worker.stdin.flush()
            if not block:
                return [pickle.load(worker.stdout) for worker in workers]


def serve(job: int, jobs: int) -> None:
    """Check a share of the file that is sent, and answer with the claim and the number of turns."""
    with tempfile.TemporaryFile() as file:
        while block := pickle.load(sys.stdin.buffer):
            file.write(block)
        exit_after(lambda: os.read(0, 1))  # returns when the parent is gone
        header, steps = read(file)
        steps.job, steps.jobs = job, jobs
        pickle.dump((vars(judge(header, steps)), steps.turns), sys.stdout.buffer)
        sys.stdout.flush()


def exit_after(wait: Callable[[], object]) -> None:
    """Carry on, but end this process as soon as ``wait`` returns in another thread."""

    def watch() -> None:
        wait()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
