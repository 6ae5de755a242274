"""Cutting a list into chunks for a pool, and putting the outcomes back in order."""

import heapq
from collections import deque
from collections.abc import Iterator
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from kneser.batch.outcomes import Outcome, WorkerDied, pack_error, pack_inputs, unpack_outcome
from kneser.batch.pools import Pool
from kneser.batch.supervisor import Chunk, Report

MAX_CHUNK = 1000

#: A chunk that takes this many times longer than planned hands back its other inputs.
OVERRUN = 3

#: How much a chunk counts towards the size of later ones, beside the chunk after it.
FADING = 0.8

#: Outcomes that may wait for a slow input before them. Beyond this, workers wait too.
MAX_WAITING = 20_000
MAX_WAITING_BYTES = 64 << 20


class Dispatcher:
    """Iterates over runs of ``(input, outcome)`` in the order of the inputs, in bounded memory."""

    def __init__(self, pool: Pool, inputs: Iterator[Any]) -> None:
        self._pool = pool
        self._inputs: Iterator[Any] | None = inputs
        self._input_error: Exception | None = None
        self._taken = self._yielded = 0
        self._size = 1
        self._running = 0
        self._arrivals: SimpleQueue[tuple[int, list[Any], Any]] = SimpleQueue()
        self._handed_back: list[tuple[int, list[Any]]] = []  # a heap, by position
        self._finished: dict[int, tuple[list[Any], list[bytes]]] = {}
        self._waiting = self._waiting_bytes = 0

    def __iter__(self) -> Iterator[list[tuple[Any, Outcome]]]:
        while self._inputs is not None or self._yielded < self._taken:
            if self._yielded in self._finished:
                inputs, outcomes = self._finished.pop(self._yielded)
                self._yielded += len(outcomes)
                self._count_waiting(outcomes, -1)
                yield list(zip(inputs, map(unpack_outcome, outcomes), strict=False))
            elif not self._submit_next() and self._running:
                try:
                    self._receive(*self._arrivals.get(timeout=0.25))
                except Empty:
                    yield []  # time passes for the progress bar, and the pool may have grown
        if self._input_error is not None:  # only now, so that the work before it is kept
            raise self._input_error

    def _submit_next(self) -> bool:
        """Send a chunk if there is room for one: each worker has one running and one in store."""
        if self._running >= 2 * self._pool.width():
            return False
        if self._handed_back:
            position, inputs = heapq.heappop(self._handed_back)
            if len(inputs) > self._size:
                heapq.heappush(self._handed_back, (position + self._size, inputs[self._size :]))
                inputs = inputs[: self._size]
        elif self._waiting < MAX_WAITING and self._waiting_bytes < MAX_WAITING_BYTES:
            position, inputs = self._taken, self._take()
        else:
            return False
        if inputs:
            chunk = Chunk(pack_inputs(inputs), len(inputs), OVERRUN * self._pool.chunk_seconds())
            self._running += 1
            self._pool.submit(
                chunk, position, lambda report: self._arrivals.put((position, inputs, report))
            )
        return bool(inputs)

    def _take(self) -> list[Any]:
        """The next inputs: a chunk's worth, or what a slow source gives in a chunk's time."""
        inputs = []
        deadline = monotonic() + self._pool.chunk_seconds()
        try:
            for item in self._inputs or ():
                inputs.append(item)
                if len(inputs) == self._size or monotonic() > deadline:
                    break
            else:
                self._inputs = None
        except Exception as error:
            self._inputs, self._input_error = None, error
        self._taken += len(inputs)
        return inputs

    def _receive(
        self, position: int, inputs: list[Any], report: Report | BaseException | None
    ) -> None:
        self._running -= 1
        if isinstance(report, BaseException):
            raise report
        if report is not None:
            outcomes = report.outcomes
            fitting = self._pool.chunk_seconds() * self._rate(report)
            self._size = max(1, min(int(fitting), 4 * self._size, MAX_CHUNK))
        elif len(inputs) == 1:
            outcomes = [pack_error(WorkerDied("every Dask worker that tried this input died"))]
        else:  # one at a time, to find the input at fault
            for offset, item in enumerate(inputs):
                heapq.heappush(self._handed_back, (position + offset, [item]))
            return
        if outcomes:
            self._finished[position] = inputs, outcomes
            self._count_waiting(outcomes, 1)
        if len(outcomes) < len(inputs):
            heapq.heappush(self._handed_back, (position + len(outcomes), inputs[len(outcomes) :]))

    def _rate(self, report: Report) -> float:
        """The inputs that a worker is now expected to finish in a second."""
        return len(report.outcomes) / max(report.seconds, 1e-6)

    def _count_waiting(self, outcomes: list[bytes], sign: int) -> None:
        self._waiting += sign * len(outcomes)
        self._waiting_bytes += sign * sum(map(len, outcomes))


class LineDispatcher(Dispatcher):
    """Its inputs are ``(shared, item)`` for the items of a line, to which the caller may add.

    It never ends, so read on only while an item has no outcome. ``shared`` travels once a chunk.
    """

    def __init__(self, pool: Pool, shared: bytes, line: deque[Any]) -> None:
        super().__init__(pool, iter(()))
        self._shared, self._line = shared, line
        self._recent = 0.0, 0.0  # outcomes and seconds

    def _rate(self, report: Report) -> float:
        """Over several chunks: a few walks take their whole budget, and most end at once."""
        count, seconds = (FADING * part for part in self._recent)
        count, seconds = self._recent = count + len(report.outcomes), seconds + report.seconds
        return count / max(seconds, 1e-6)

    def _take(self) -> list[Any]:
        """A chunk's worth, or less if the line is too short for each worker to have two."""
        unanswered = self._taken - self._yielded + len(self._line)
        share = max(1, unanswered // (2 * self._pool.width()))
        count = min(self._size, share, len(self._line))
        self._taken += count
        return [(self._shared, self._line.popleft()) for _ in range(count)]
