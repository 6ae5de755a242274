"""Where chunks run: the interface that the dispatcher needs, and the pool of local processes."""

import os
import sys
import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Protocol

from kneser.batch.supervisor import Chunk, Report, Supervisor, TimedFunction
from kneser.common.run import Cancelled

#: Receives, on any thread, a chunk's report; None if the chunk was lost with the machines that
#: tried it; or an error that ends the whole batch.
Deliver = Callable[[Report | BaseException | None], None]


class Pool(Protocol):
    def width(self) -> int:
        """How many chunks can run at once."""

    def chunk_seconds(self) -> float:
        """How long a chunk should take, for the cost of sending it not to matter."""

    def submit(self, chunk: Chunk, position: int, deliver: Deliver) -> None:
        """Start a chunk, whose first input has this position in the list."""

    def close(self) -> None:
        """Stop all work."""


def available_cores() -> int:
    """The cores that this process may use, which under Slurm are not all of the machine's."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class LocalPool:
    """Up to ``jobs`` child processes, each watched by a thread. Nothing listens on any port."""

    def __init__(self, function: TimedFunction, jobs: int) -> None:
        self._function, self._jobs = function, jobs
        self._queue: SimpleQueue[tuple[Chunk, Deliver] | None] = SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._open = True

    def width(self) -> int:
        return self._jobs

    def chunk_seconds(self) -> float:
        return 0.1

    def submit(self, chunk: Chunk, position: int, deliver: Deliver) -> None:
        self._queue.put((chunk, deliver))
        if len(self._threads) < self._jobs:
            thread = threading.Thread(target=self._serve, name="kneser sweep", daemon=True)
            thread.start()
            self._threads.append(thread)

    def close(self) -> None:
        self._open = False
        if sys.is_finalizing():  # the threads are gone, and the children will follow
            return
        for _ in self._threads:
            self._queue.put(None)
        for thread in self._threads:
            if thread is not threading.current_thread():  # a collected generator closes anywhere
                thread.join(timeout=5)

    def _serve(self) -> None:
        supervisor = Supervisor(self._function)
        try:
            while (order := self._queue.get()) and self._open:
                chunk, deliver = order
                try:
                    deliver(supervisor.run(chunk, lambda: self._open))
                except Cancelled:
                    return
                except Exception as error:
                    deliver(error)
        finally:
            supervisor.close()
