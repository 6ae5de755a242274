"""Calling functions in a child process, which can be killed at any moment and dies with its parent.

The child runs a script that ends by calling `serve`. The parent sends it the name of a function
with its arguments, pickled, and waits for the pickled result. The workers of a batch, pplpy and
SnapPy all run in this way.
"""

from __future__ import annotations

import fcntl
import os
import pickle
import select
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

#: Seconds between two looks at a busy child.
POLL_SECONDS = 0.05

#: Unless the user has set these, numerical libraries would start a thread for each core in each
#: child, although the children already share the cores among them.
ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)

#: Its arguments are the script, three pipes, and the parent's module path.
_PROGRAM = (
    "import sys; sys.path[:], sys.argv[:] = sys.argv[5:], sys.argv[1:5]; "
    "exec(compile(open(sys.argv[0], 'rb').read(), sys.argv[0], 'exec'))"
)


class ChildDied(Exception):
    """The child ended without a result. The message says how."""


class ChildProcess:
    """One child, for one thread at a time.

    It has a process group of its own, so Ctrl-C reaches only the parent, and whatever the child
    starts is killed with it. It inherits the open ``files``. If ``quiet``, what it prints is lost.
    """

    def __init__(self, script: Path, *, files: Sequence[int] = (), quiet: bool = False) -> None:
        import subprocess  # which children would otherwise import for nothing, as they start

        with ExitStack() as ours, ExitStack() as theirs:

            def pipe(reader: ExitStack, writer: ExitStack) -> tuple[int, int]:
                ends = os.pipe()
                reader.callback(os.close, ends[0])
                writer.callback(os.close, ends[1])
                return ends

            requests, self._requests = pipe(theirs, ours)
            self._replies, replies = pipe(ours, theirs)
            lifeline, _ = pipe(theirs, ours)
            pipes = requests, replies, lifeline
            threads = {} if "OMP_NUM_THREADS" in os.environ else ONE_THREAD  # the others heed it
            self._process = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, script, *map(str, pipes), *map(str, sys.path)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL if quiet else None,
                pass_fds=(*pipes, *files),
                env={**threads, **os.environ},
                process_group=0,
            )
            self._pipes = ours.pop_all()
        self._poller = select.poll()
        self._poller.register(self._replies, select.POLLIN)

    def call(self, request: tuple[object, ...], tick: Callable[[], object]) -> Any:
        """The result of a function: ``request`` is its name, followed by its arguments.

        ``tick`` is called while the child works, and may raise. After any exception, `ChildDied`
        among them, the child is gone.
        """
        try:
            with open(self._requests, "wb", closefd=False) as stream:
                pickle.dump(request, stream)
            while not self._poller.poll(1000 * POLL_SECONDS):
                if not self.is_alive():  # and a process that it started holds the pipe open
                    raise EOFError
                tick()
            with open(self._replies, "rb", closefd=False) as stream:
                return pickle.load(stream)
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            self.close()
            raise ChildDied(_fate(self._process.returncode)) from None
        except BaseException:
            self.close()
            raise

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def close(self) -> None:
        if self._process.returncode is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
        self._pipes.close()


def _fate(status: int) -> str:
    if status >= 0:
        return f"exit status {status}"
    hint = ", perhaps for want of memory" if status == -signal.SIGKILL else ""
    return f"{signal.strsignal(-status)}{hint}"


def serve(*functions: Callable[..., object]) -> None:
    """The child's side: call the functions as the parent asks, until it has gone."""
    requests, replies, lifeline = map(int, sys.argv[1:])
    del sys.argv[1:]
    _die_with_parent(lifeline)
    by_name = {function.__name__: function for function in functions}
    with open(requests, "rb") as incoming, open(replies, "wb") as outgoing:
        with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
            while True:
                name, *arguments = pickle.load(incoming)
                pickle.dump(by_name[name](*arguments), outgoing)
                outgoing.flush()
        os._exit(0)  # a normal exit would try again to flush the reply


def _die_with_parent(lifeline: int) -> None:
    """End this process group, even in compiled code, when the other end of a pipe closes.

    Linux can send a fatal signal for that. Elsewhere a forked process waits for it.
    """
    hang_up = select.poll()
    hang_up.register(lifeline, select.POLLIN)
    if sys.platform == "linux":
        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
        has_gone = hang_up.poll(0)
    else:
        has_gone = [] if os.fork() else hang_up.poll()
    if has_gone:
        os.killpg(0, signal.SIGKILL)
