"""Calling another library in a child process.

Importing pplpy or SnapPy replaces the process's signal handlers, and fails off the main thread;
pplpy can also change the rounding mode. Their calls hold the GIL, and some inputs make SnapPy end
the process. A child has none of these faults, and is simply killed when its answer is not wanted.
"""

from __future__ import annotations

import atexit
import os
import pickle
import select
import selectors
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from kneser.common.errors import KneserError
from kneser.common.run import REPORT_INTERVAL, Run

Child = subprocess.Popen[bytes]


class LibraryProcess:
    """The functions of a ``script`` that ends by calling `serve`.

    Children are started on demand, one for each thread that is calling, and are kept for later
    calls. ``remedy`` ends the message for a child that dies.
    """

    def __init__(self, library: str, script: Path, remedy: str) -> None:
        self._library, self._script, self._remedy = library, script, remedy
        self._idle: list[Child] = []
        os.register_at_fork(after_in_child=self._idle.clear)
        atexit.register(self._close_idle)

    def ask(self, question: tuple[object, ...], run: Run) -> Any:
        """Call a function: ``question`` is its name, followed by its arguments."""
        try:
            child = self._idle.pop()
        except IndexError:
            child = self._start()
        try:
            answer = _exchange(child, question, run)
        except BaseException as error:
            _close(child)
            if isinstance(error, EOFError | BrokenPipeError):
                raise KneserError(
                    f"{self._library}'s process ended with status {child.returncode}; "
                    + self._remedy
                ) from error
            raise
        self._idle.append(child)
        return answer

    def _start(self) -> Child:
        return subprocess.Popen(
            [sys.executable, "-P", self._script],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,  # Ctrl-C and hang-ups are for the parent to handle
        )

    def _close_idle(self) -> None:
        while self._idle:
            _close(self._idle.pop())


def _exchange(child: Child, question: object, run: Run) -> Any:
    requests, replies = child.stdin, child.stdout
    assert requests is not None and replies is not None  # noqa: PT018
    requests.write(pickle.dumps(question))
    requests.flush()
    with selectors.PollSelector() as selector:
        selector.register(replies, selectors.EVENT_READ)
        while not selector.select(REPORT_INTERVAL):
            run.tick()
    return pickle.load(replies)


def _close(child: Child) -> None:
    child.kill()
    child.communicate()


def serve(*functions: Callable[..., object]) -> None:
    """The child's side: answer questions until the parent has gone."""
    _end_with_the_parent()
    by_name = {function.__name__: function for function in functions}
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # what the library prints is no reply
    while True:
        try:
            name, *arguments = pickle.load(sys.stdin.buffer)
            replies.write(pickle.dumps(by_name[name](*arguments)))
            replies.flush()
        except (EOFError, BrokenPipeError):
            os._exit(0)  # a normal exit would try again to flush the replies


def _end_with_the_parent() -> None:
    """Fork a watcher that kills this process when its input closes, even in a long call."""
    server = os.getpid()
    if os.fork() == 0:
        os.close(1)
        hang_up = select.poll()
        hang_up.register(0, select.POLLHUP)
        hang_up.poll()
        if os.getppid() == server:
            os.kill(server, signal.SIGKILL)
        os._exit(0)
