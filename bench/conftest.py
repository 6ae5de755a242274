"""The ``race`` and ``figure`` fixtures, which measure and save what ``bench.report`` prints.

Every benchmark carries ``@pytest.mark.work(description, target=...)``. Its cases make one row of
the report, and with ``plot="title"`` a panel of its figure. Benchmarks assert that answers are
right, never that they are fast.
"""

import json
import math
import re
from functools import partial
from importlib.util import find_spec
from operator import call, eq

import pytest

from bench.families import PeersMissing
from bench.peers import Peers
from bench.report import RESULTS, hardware
from bench.timing import measure

#: A benchmark that takes this many seconds has hung: it fails, and the others go on.
HUNG = 1800

#: A peer gets this much more time than it needs to show that a target is met.
MARGIN = 1.1

ROWS = pytest.StashKey[dict]()


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true", help="also run the benchmarks marked long")


def pytest_configure(config):
    config.addinivalue_line("markers", "work(description, target, plot): the report's row")
    config.addinivalue_line("markers", "long: runs only with --full")
    config.addinivalue_line("markers", "two_cores: needs two idle cores")
    config.stash[ROWS] = {}


def pytest_collection_modifyitems(config, items):
    for item in items:
        if item.get_closest_marker("work"):
            item.add_marker(pytest.mark.timeout(HUNG))
        if item.get_closest_marker("long") and not config.getoption("--full"):
            item.add_marker(pytest.mark.skip(reason="needs --full"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Skip a case whose instances cannot be had, and show one that fails in its row."""
    try:
        return (yield)
    except PeersMissing as error:
        pytest.skip(str(error))
    except (Exception, pytest.fail.Exception) as error:
        if item.get_closest_marker("work"):
            _save(item, text=f"**{_case_name(item) or 'it'} failed** ({type(error).__name__})")
        raise


def _case_name(item):
    return item.name.partition("[")[2][:-1]


def _save(item, **case):
    work = item.get_closest_marker("work")
    folder = RESULTS / item.path.stem.removeprefix("test_")
    path = folder / f"{item.originalname}.json"
    row = item.config.stash[ROWS].setdefault(
        path,
        {
            "work": work.args[0],
            "target": work.kwargs.get("target", ""),
            "plot": work.kwargs.get("plot"),
            "axis": work.kwargs.get("axis", "tetrahedra"),
            "line": item.function.__code__.co_firstlineno,
            "hardware": hardware(),
            "full": item.config.getoption("--full"),
            "cases": [],
        },
    )
    row["cases"].append({"name": _case_name(item), **case})
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(row, indent=1))
    print(f"\n{item.name}: {case.get('text', case)}")


@pytest.fixture(scope="session")
def peers():
    peers = Peers()
    yield peers
    peers.oracle.close()


@pytest.fixture
def full(request):
    return request.config.getoption("--full")


@pytest.fixture
def save(request):
    """Add a case to this benchmark's row. A run replaces the row that an earlier run saved."""
    return partial(_save, request.node)


@pytest.fixture
def figure(save):
    """Record a result that is not a race: ``figure("41 MB")``. Keywords go to the JSON alone."""
    return lambda text, **details: save(text=text, **details)


@pytest.fixture
def compare(request, peers, save):
    """Time ``ours(*arguments)`` here and ``theirs(*arguments)`` in a child; check they agree.

    ``theirs`` is a function, or a list of the peer's methods of which the fastest counts. The peer
    is stopped after ``limit`` seconds, or later if the row's target is a ratio that needs longer to
    show, and the ratio is then a lower bound. ``size`` is the number of tetrahedra. Returns our
    answer and the saved case.
    """
    target = request.node.get_closest_marker("work").kwargs.get("target", "")
    ratio = float(match[1]) if (match := re.match(r"([\d.]+)×", target)) else 0

    def run(ours, theirs, *arguments, size=None, limit=120, peer="regina", agree=eq, via=call):
        answer, case = via(measure, ours, *arguments)
        case["size"] = size
        limit = max(limit, MARGIN * ratio * case["seconds"])
        methods = theirs if isinstance(theirs, list) else [theirs]
        for method in methods if find_spec(peer) else []:
            timing, megabytes = peers.time(peer, method, arguments, limit)
            assert case["stopped"] or not timing.finished or agree(answer, timing.answer)
            limit = min(limit, timing.seconds + 1)
            if timing.seconds < case.get("peer_seconds", math.inf):
                case |= {"peer": peer, "peer_seconds": timing.seconds, "peer_megabytes": megabytes}
                case["peer_stopped"] = not timing.finished
        save(**case)
        return answer, case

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
    """Race on growing instances, given as (size, argument). Each side drops out when it has passed
    ``limit`` seconds ``misses`` times in a row; ``ours`` takes ``timeout``. Returns, for each side,
    the sizes that it tried and whether it finished them."""

    def run(ours, theirs, instances, limit, misses=1):
        ours = partial(ours, timeout=1.25 * limit + 1)  # by the wall clock, so with room to spare
        our_rungs, their_rungs, dropped = [], [], [False] * misses
        for size, argument in instances:
            _, case = compare(ours, theirs, argument, size=size, limit=limit)
            our_rungs.append((size, not case["stopped"] and case["seconds"] <= limit))
            if "peer" in case:
                their_rungs.append(
                    (size, not case["peer_stopped"] and case["peer_seconds"] <= limit)
                )
            if [done for _, done in their_rungs[-misses:]] == dropped:
                theirs = []
            if [done for _, done in our_rungs[-misses:]] == dropped:
                break
        return our_rungs, their_rungs

    return run
