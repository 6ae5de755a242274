"""Measuring and saving."""

import subprocess
import sys
import time

import pytest

import kneser as kn
from bench import results
from bench.__main__ import main
from bench.peers import Method, Peers
from bench.timing import measure
from tests.support.inputs import WEBER_SEIFERT

BENCHMARKS = """
import pytest
from bench.peers import Method

@pytest.mark.work("sums")
@pytest.mark.parametrize("theirs", ["wrong", "right"])
def test_sums(race, theirs):
    race(sum, lambda xs: sum(xs) + (theirs == "wrong"), range(10**4), peer="math")

@pytest.mark.work("a peer that never ends, but guesses")
def test_stopped(race):
    endless = Method(lambda xs: all(iter(lambda: 1, 0)), "endless", "math")
    race(sum, [endless, Method(sum, "guess", "math", proven=False)], range(10**4), limit=0.05)

@pytest.mark.work("instances that cannot be had")
def test_missing():
    from bench.families import PeersMissing
    raise PeersMissing("not stored")
"""


def row(name, commit="0000000", date="2000", **case):
    return {"name": name, "commit": commit, "date": date, "cases": [{"text": "old", **case}]}


def test_a_record_has_time_memory_and_work():
    answer, record = measure(kn.is_zero_efficient, WEBER_SEIFERT)
    assert answer
    assert set(record) == {"seconds", "stopped", "megabytes", "nodes", "pivots"}
    assert record["nodes"] > 0
    assert measure(lambda: kn.vertex_surfaces(WEBER_SEIFERT, timeout=0))[1]["stopped"]


@pytest.fixture(scope="module")
def peers():
    peers = Peers()
    yield peers
    peers.oracle.close()


def test_a_peer_call_is_timed_once(peers):
    first, second = (peers.time("math", time.time, (), 5) for _ in range(2))
    assert first == second


def test_a_shortcut_that_does_not_apply_does_not_count(peers):
    methods = [Method(lambda: None, "shortcut", "math"), Method(lambda: False, "search", "math")]
    answers = []
    assert peers.fastest(methods, (), 5, answers.append)["peer_method"] == "search"
    assert answers == [False]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """The rows after a run over three older ones."""
    folder = tmp_path_factory.mktemp("bench")
    path, names = folder / "results.jsonl", ["x::test_sums", "x::test_missing", "y::test_other"]
    results.replace({name: row(name) for name in names}, path)
    (folder / "test_x.py").write_text(BENCHMARKS)
    command = [sys.executable, "-m", "pytest", "-p", "bench.conftest", f"--save={path}", folder]
    run = subprocess.run(command, cwd=results.ROOT, capture_output=True, text=True)
    assert "1 failed, 2 passed, 1 skipped" in run.stdout
    return results.load(path)


def test_a_run_replaces_only_the_rows_that_it_measured(saved):
    assert [name for name in saved if saved[name] == row(name)] == [
        "x::test_missing",
        "y::test_other",
    ]
    wrong, right = saved["x::test_sums"]["cases"]
    assert wrong["text"].startswith("**wrong failed**")
    assert not right["peer_stopped"]


def test_an_unproven_answer_is_kept_apart(saved):
    (case,) = saved["x::test_stopped"]["cases"]
    assert (case["peer_method"], case["peer_stopped"]) == ("endless", True)
    assert case["unproven"]["peer_method"] == "guess"


def test_the_stalest_come_first_and_the_fresh_are_left():
    rows = [row("fresh", "now"), row("old", date="2001"), row("older")]
    rows = {r["name"]: r for r in [*rows, row("failed", "now", "2002", failed=True)]}
    assert results.stalest_first([*rows, "new"], rows, "now") == ["new", "older", "old", "failed"]


def test_an_unknown_name_is_refused(capsys):
    with pytest.raises(SystemExit):
        main(["angels"])
    assert "no benchmark angels" in capsys.readouterr().err
