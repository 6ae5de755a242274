"""The ``race`` and ``figure`` fixtures, which measure and save what ``bench.report`` prints.

Every benchmark carries ``@pytest.mark.work(description, target=...)``. Its cases make one row of
the report, and with ``plot="title"`` a panel of its figure. Benchmarks assert that answers are
right, never that they are fast.
"""

import importlib.util
import json
import math
from functools import partial
from operator import call, eq

import pytest

from bench.report import RESULTS, hardware
from bench.timing import counting, time_call, time_once, time_peer, with_memory
from kneser import SearchTimeout
from tests.support.oracle import Oracle


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true", help="also run the benchmarks marked long")


def pytest_configure(config):
    config.addinivalue_line("markers", "work(description, target, plot): the report's row")
    config.addinivalue_line("markers", "long: runs only with --full")


def pytest_collection_modifyitems(config, items):
    for item in items:
        item.add_marker(pytest.mark.timeout(0))
        if item.get_closest_marker("long") and not config.getoption("--full"):
            item.add_marker(pytest.mark.skip(reason="needs --full"))


@pytest.fixture(scope="session")
def peer_process():
    oracle = Oracle()
    yield oracle
    oracle.close()


@pytest.fixture(scope="session")
def saved_rows():
    return {}


@pytest.fixture
def save(request, saved_rows):
    """Add a case to this benchmark's row. A run replaces the row that an earlier run saved."""
    work = request.node.get_closest_marker("work")
    topic = request.module.__name__.rpartition(".")[2].removeprefix("test_")
    name = request.node.originalname
    row = saved_rows.setdefault(
        (topic, name),
        {
            "work": work.args[0],
            "target": work.kwargs.get("target", ""),
            "plot": work.kwargs.get("plot"),
            "line": request.function.__code__.co_firstlineno,
            "hardware": hardware(),
            "cases": [],
        },
    )

    def add(**case):
        row["cases"].append(
            {"name": request.node.name.partition("[")[2][:-1] or "its case", **case}
        )
        (RESULTS / topic).mkdir(parents=True, exist_ok=True)
        (RESULTS / topic / f"{name}.json").write_text(json.dumps(row, indent=1))
        print(f"\n{request.node.name}: {case}")

    return add


@pytest.fixture
def figure(save):
    """Record a result that is not a race: ``figure("peak memory 41 MB")``."""
    return lambda text: save(text=text)


@pytest.fixture
def compare(peer_process, save):
    """Time ``ours(*arguments)`` here and ``theirs(*arguments)`` in a child; check they agree.

    ``theirs`` is a function, or a list of the peer's methods of which the fastest counts. The peer
    is stopped after ``limit`` seconds, and the ratio is then a lower bound. ``size`` is the number
    of tetrahedra. Returns our answer and the saved case.
    """

    def run(ours, theirs, *arguments, size=None, limit=120, peer="regina", agree=eq, via=call):
        with counting() as counts:
            first, megabytes = via(with_memory, time_once, ours, *arguments)
        mine = time_call(ours, *arguments, first=first)
        case = {"size": size, "seconds": mine.seconds, "megabytes": megabytes, **counts}
        methods = theirs if isinstance(theirs, list) else [theirs]
        for method in methods if importlib.util.find_spec(peer) else []:
            timing, megabytes = time_peer(peer_process, method, arguments, limit, (peer,))
            assert not timing.finished or agree(mine.answer, timing.answer)
            limit = min(limit, timing.seconds + 1)
            if timing.seconds < case.get("peer_seconds", math.inf):
                case |= {"peer": peer, "peer_seconds": timing.seconds, "finished": timing.finished}
                case["peer_megabytes"] = megabytes
        save(**case)
        return mine.answer, case

    return run


@pytest.fixture
def race(benchmark, compare):
    """One case, as by ``compare``, which pytest-benchmark records too. Returns our answer."""

    def once(function, *arguments):
        return benchmark.pedantic(function, arguments, rounds=1)

    def run(*arguments, **options):
        answer, case = compare(*arguments, via=once, **options)
        benchmark.extra_info.update(case)
        return answer

    return run


@pytest.fixture
def ladder(compare):
    """Race on growing instances, given as (size, argument). Each side drops out when it passes
    ``limit`` seconds; ``ours`` takes ``timeout``. Returns the largest size that each finished."""

    def run(ours, theirs, instances, limit):
        reached = [0, 0]
        for size, argument in instances:
            try:
                _, case = compare(
                    partial(ours, timeout=3 * limit), theirs, argument, size=size, limit=limit
                )
            except SearchTimeout:
                break
            if case["seconds"] > limit:
                break
            reached[0] = max(reached[0], size)
            if case.get("finished"):
                reached[1] = max(reached[1], size)
            else:
                theirs = []
        return reached

    return run
