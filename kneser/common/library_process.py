"""Calling another library in a child process.

Importing pplpy or SnapPy replaces the process's signal handlers, and fails off the main thread;
pplpy can also change the rounding mode. Their calls hold the GIL, and some inputs make SnapPy end
the process. A child has none of these faults, and is simply killed when its answer is not wanted.
"""

from __future__ import annotations

import atexit
import os
from pathlib import Path
from typing import Any

from kneser.common.child_process import ChildDied, ChildProcess
from kneser.common.errors import KneserError
from kneser.common.run import Run


class LibraryProcess:
    """The functions of a ``script`` that ends by calling `child_process.serve`.

    Children are started on demand, one for each thread that is calling, and are kept for later
    calls. ``remedy`` ends the message for a child that dies.
    """

    def __init__(self, library: str, script: Path, remedy: str) -> None:
        self._library, self._script, self._remedy = library, script, remedy
        self._idle: list[ChildProcess] = []
        os.register_at_fork(after_in_child=self._idle.clear)
        atexit.register(self._close_idle)

    def ask(self, question: tuple[object, ...], run: Run) -> Any:
        """Call a function: ``question`` is its name, followed by its arguments."""
        try:
            child = self._idle.pop()
        except IndexError:
            child = ChildProcess(self._script, quiet=True)
        try:
            answer = child.call(question, run.tick)
        except ChildDied as fate:
            raise KneserError(f"{self._library}'s process ended ({fate}); {self._remedy}") from None
        self._idle.append(child)
        return answer

    def _close_idle(self) -> None:
        while self._idle:
            self._idle.pop().close()
