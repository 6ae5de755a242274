"""Running chunks on a Dask cluster.

A chunk is one Dask task, which hands it to a supervised child process. Children stay for the next
chunk of the same batch, and end by themselves when none comes. If a Dask worker dies, the scheduler
gives its chunks to another.
"""

import logging
import math
import sys
import threading
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from time import monotonic
from typing import Any

from kneser.batch.pools import Deliver
from kneser.batch.supervisor import Chunk, Report, Supervisor, TimedFunction
from kneser.common.errors import InvalidInput, KneserError
from kneser.common.run import Cancelled
from kneser.common.version import VERSION

CONNECT_SECONDS = 10
IDLE_SECONDS = 5

#: Seconds between two counts of the workers, which come and go under a queueing system.
RECOUNT_SECONDS = 2


def import_distributed() -> Any:
    """Import Dask, which fails where it can see SnapPy: it takes that for a compression library."""
    modules: dict[str, Any] = sys.modules
    snappy, modules["snappy"] = modules.get("snappy"), None
    try:
        import distributed
    except ImportError:
        raise InvalidInput("a scheduler needs Dask: pip install 'kneser[cluster]'") from None
    finally:
        del modules["snappy"]
        if snappy is not None:
            modules["snappy"] = snappy
    return distributed


class DaskPool:
    """The workers of a scheduler, given by its address or a ``Client``. Starts no server."""

    def __init__(self, function: TimedFunction, scheduler: Any) -> None:
        distributed = import_distributed()
        self._owns_client = not isinstance(scheduler, distributed.Client)
        if self._owns_client:
            if not isinstance(scheduler, str) or not scheduler:
                raise InvalidInput(f"scheduler must be an address or a Client, not {scheduler!r}")
            try:
                # A client that fails on the address's protocol would hang as Python exits.
                distributed.comm.registry.get_backend(distributed.comm.parse_address(scheduler)[0])
                scheduler = distributed.Client(
                    scheduler, timeout=CONNECT_SECONDS, set_as_default=False
                )
            except (OSError, ValueError) as error:
                raise InvalidInput(f"no Dask scheduler answers at {scheduler}: {error}") from None
        self._client = scheduler
        self._undo = ExitStack()
        if self._owns_client:
            self._undo.enter_context(_silenced(scheduler))
        self._killed_worker = distributed.KilledWorker
        self._function, self._name = function, uuid.uuid4().hex
        self._futures: set[Any] = set()
        self._width, self._counted = 1, -math.inf

    def width(self) -> int:
        if monotonic() > self._counted + RECOUNT_SECONDS:
            try:
                self._width = max(1, sum(self._client.nthreads().values()))
            except Exception as error:
                raise _lost(error) from error
            self._counted = monotonic()
        return self._width

    def chunk_seconds(self) -> float:
        return max(0.3, 0.01 * self._width)  # the driver collects about 100 chunks a second

    def submit(self, chunk: Chunk, position: int, deliver: Deliver) -> None:
        def collect(future: Any) -> None:
            if future not in self._futures:
                return
            try:
                deliver(future.result())
            except self._killed_worker:
                deliver(None)
            except BaseException as error:
                deliver(_lost(error))
            self._futures.discard(future)

        order = (VERSION, self._name, tuple(self._function), tuple(chunk))
        try:
            key = f"kneser-{uuid.uuid4().hex}"
            future = self._client.submit(run_chunk, *order, key=key, priority=-position)
        except Exception as error:
            raise _lost(error) from error
        self._futures.add(future)
        future.add_done_callback(collect)

    def close(self) -> None:
        if sys.is_finalizing():  # the client's thread is gone
            return
        unfinished, self._futures = list(self._futures), set()
        with self._undo, suppress(Exception):  # the scheduler may be gone
            if self._owns_client:
                self._client.close()
            elif unfinished:
                self._client.cancel(unfinished)


@contextmanager
def _silenced(client: Any) -> Iterator[None]:
    """Drop what this client's thread logs. It prints tracebacks for faults that we report."""

    async def own_thread() -> int:
        return threading.get_ident()

    thread: int = client.sync(own_thread)

    def is_wanted(record: logging.LogRecord) -> bool:
        return record.thread != thread

    names = list(logging.root.manager.loggerDict)
    loggers = [logging.getLogger(n) for n in names if n.startswith(("distributed", "tornado"))]
    for logger in loggers:
        logger.addFilter(is_wanted)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(is_wanted)


def _lost(error: BaseException) -> KneserError:
    return KneserError(
        f"the cluster stopped answering ({type(error).__name__}: {error}); "
        "mend it, and resume from the results file"
    )


# The rest runs on the Dask workers.

_idle: dict[Supervisor, tuple[str, threading.Timer]] = {}


def run_chunk(
    version: str, name: str, function: tuple[bytes, float], chunk: tuple[bytes, int, float]
) -> Report | BaseException:
    from distributed import get_worker

    if version != VERSION:
        return InvalidInput(f"a worker has Kneser {VERSION}, but the driver has {version}")
    worker = get_worker()
    state = worker.state.tasks.get(worker.get_current_task())
    supervisor = _take_idle(name) or Supervisor(TimedFunction(*function))
    try:
        report = supervisor.run(Chunk(*chunk), lambda: state is None or state.state != "cancelled")
    except Cancelled:
        return KneserError("the work was cancelled")
    except Exception as error:
        return error
    timer = threading.Timer(IDLE_SECONDS, _retire, [supervisor])
    timer.daemon = True
    _idle[supervisor] = name, timer
    timer.start()
    return report


def _take_idle(name: str) -> Supervisor | None:
    for supervisor, (owner, timer) in list(_idle.items()):
        if owner == name and _idle.pop(supervisor, None) is not None:
            timer.cancel()
            return supervisor
    return None


def _retire(supervisor: Supervisor) -> None:
    if _idle.pop(supervisor, None) is not None:
        supervisor.close()
