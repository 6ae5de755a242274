"""The ``race`` and ``figure`` fixtures, which measure and save what ``bench.report`` prints.

Every benchmark carries ``@pytest.mark.work(description, target=...)``. Its cases make one row of
the report. Benchmarks assert that answers are right, never that they are fast.
"""

import importlib.util
import json
from operator import eq

import pytest

from bench.report import RESULTS, hardware
from bench.timing import time_call, time_peer
from tests.support.oracle import Oracle


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true", help="also run the benchmarks marked long")


def pytest_configure(config):
    config.addinivalue_line("markers", "work(description, target): the report's row")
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
            "line": request.function.__code__.co_firstlineno,
            "hardware": hardware(),
            "cases": [],
        },
    )

    def add(**case):
        row["cases"].append(case)
        (RESULTS / topic).mkdir(parents=True, exist_ok=True)
        (RESULTS / topic / f"{name}.json").write_text(json.dumps(row, indent=1))
        print(f"\n{request.node.name}: {case}")

    return add


@pytest.fixture
def figure(save):
    """Record a result that is not a race: ``figure("peak memory 41 MB")``."""
    return lambda text: save(text=text)


@pytest.fixture
def race(benchmark, peer_process, save):
    """Time ``ours(*arguments)`` here and ``theirs(*arguments)`` in a child; check they agree.

    ``theirs`` is a function, or a list of the peer's methods of which the fastest counts. The peer
    is stopped after ``limit`` seconds, and the ratio is then a lower bound. ``size`` is the number
    of tetrahedra. Returns our answer.
    """

    def run(ours, theirs, *arguments, size=None, limit=120, peer="regina", agree=eq):
        mine = time_call(ours, *arguments)
        benchmark.pedantic(ours, arguments, rounds=1)  # for pytest-benchmark's own history
        case = {"size": size, "seconds": mine.seconds}
        if importlib.util.find_spec(peer):
            timings = []
            for method in theirs if isinstance(theirs, list) else [theirs]:
                timings.append(time_peer(peer_process, method, arguments, limit, (peer,)))
                limit = min(limit, timings[-1].seconds + 1)
            for timing in timings:
                assert not timing.finished or agree(mine.answer, timing.answer)
            best = min(timings, key=lambda timing: timing.seconds)
            case |= {"peer": peer, "peer_seconds": best.seconds, "finished": best.finished}
        benchmark.extra_info.update(case)
        save(**case)
        return mine.answer

    return run
