"""The fixtures ``race`` and ``figure``, which measure a benchmark's cases and record its row.

``bench/README.md`` says how to write one. Benchmarks assert that answers are right, never that they
are fast.
"""

import math
import time
from functools import partial
from operator import call, eq
from pathlib import Path

import pytest

import kneser as kn
from bench import report, results
from bench.families import PeersMissing
from bench.peers import Method, Peers
from bench.timing import measure

#: A benchmark that takes this many seconds has hung: it fails, and the others go on.
HUNG = 1800

#: The rows of the benchmarks that have started, by name.
ROWS = pytest.StashKey[dict]()

MARKERS = [
    "work(description, plot, axis, paper): the benchmark's row in the manual",
    "long: runs only with --full",
    "two_cores: needs two idle cores",
    "exhaustive: takes minutes; `python -m bench` runs it only by name or with --exhaustive",
]


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true", help="also run the long benchmarks")
    parser.addoption("--save", type=Path, help="the file in which `python -m bench` saves rows")
    parser.addoption("--deadline", type=float, default=math.inf, help="its last time to start one")


def pytest_configure(config):
    for marker in MARKERS:
        config.addinivalue_line("markers", marker)
    config.stash[ROWS] = {}


def _name(item):
    return f"{item.path.stem.removeprefix('test_')}::{item.originalname}"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if item.get_closest_marker("work"):
            item.add_marker(pytest.mark.timeout(HUNG))
            item.add_marker(pytest.mark.xdist_group(_name(item).replace("::", ".")))
        if item.get_closest_marker("long") and not config.getoption("--full"):
            item.add_marker(pytest.mark.skip(reason="needs --full"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item, nextitem):
    """Start a row before a benchmark's first case, and save it after the last."""
    work, rows = item.get_closest_marker("work"), item.config.stash[ROWS]
    if not work:
        return (yield)
    name, path = _name(item), item.config.getoption("--save")
    if name not in rows and time.time() < item.config.getoption("--deadline"):
        shown = {key: work.kwargs[key] for key in ("plot", "axis", "paper") if key in work.kwargs}
        stamp = results.stamp() if path else {}
        rows[name] = {"name": name, "work": work.args[0], **shown, **stamp, "took": 0, "cases": []}
    if name not in rows:
        item.add_marker(pytest.mark.skip(reason="out of time"))
        return (yield)
    start = time.perf_counter()
    outcome = yield
    rows[name]["took"] += time.perf_counter() - start
    if path and rows[name]["cases"] and not (nextitem and _name(nextitem) == name):
        results.replace({name: rows[name]}, path)
    return outcome


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Skip a case whose instances cannot be had, and show one that fails in its row."""
    try:
        return (yield)
    except PeersMissing as error:
        pytest.skip(str(error))
    except (Exception, pytest.fail.Exception) as error:
        if item.get_closest_marker("work"):
            text = f"**{_case_name(item) or 'it'} failed** ({type(error).__name__})"
            _record(item, text=text, failed=True)
        raise


def pytest_terminal_summary(terminalreporter, config):
    if not config.getoption("--save"):
        terminalreporter.write(f"\n{report.tables(config.stash[ROWS].values())}")


def _case_name(item):
    return item.name.partition("[")[2][:-1]


def _record(item, **case):
    item.config.stash[ROWS][_name(item)]["cases"].append({"name": _case_name(item), **case})
    print(f"\n{item.name}: {case.get('text', case)}")


@pytest.fixture(scope="session", autouse=True)
def _imported():
    """Kneser imports its parts on first use, which must not be charged to the first row."""
    for name in kn.__all__:
        getattr(kn, name)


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
    """Add a case to this benchmark's row."""
    return partial(_record, request.node)


@pytest.fixture
def figure(save):
    """Record a result that is not a race: ``figure("41 MB")``. Keywords are saved, not shown."""
    return lambda text, **details: save(text=text, **details)


@pytest.fixture
def picture(request):
    """The path at which to draw this file's own picture, which its section then shows."""
    folder = results.ROOT / ("docs" if request.config.getoption("--save") else "build")
    folder.mkdir(exist_ok=True)
    return folder / f"{results.topic_of(_name(request.node))}.svg"


@pytest.fixture
def compare(peers, save):
    """Time ``ours(*arguments)`` here and ``theirs(*arguments)`` in a child; check they agree.

    ``theirs`` is a `Method` or a list of them, likeliest first, of which the fastest counts.
    A bare function is a method of the package ``peer``. Each is stopped after ``limit`` seconds.
    ``size`` is the number of tetrahedra. Returns our answer and the saved case.
    """

    def run(ours, theirs, *arguments, size=None, limit=120, peer="regina", agree=eq, via=call):
        answer, case = via(measure, ours, *arguments)
        methods = theirs if isinstance(theirs, list) else [theirs]
        methods = [m if isinstance(m, Method) else Method(m, "", peer) for m in methods]

        def check(their_answer):
            assert case["stopped"] or agree(answer, their_answer)

        case["size"] = size
        case |= peers.fastest([m for m in methods if m.proven], arguments, limit, check)
        unproven = peers.fastest([m for m in methods if not m.proven], arguments, limit, check)
        if unproven and not unproven["peer_stopped"]:
            case["unproven"] = {key: unproven[key] for key in ("peer_method", "peer_seconds")}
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
