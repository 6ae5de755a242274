"""Measuring, saving and reporting."""

import json
import os
import subprocess
import sys
import time

import pytest

import kneser as kn
from bench import report
from bench.peers import Peers
from bench.timing import measure
from tests.support.inputs import WEBER_SEIFERT

BENCHMARKS = """
import pytest

@pytest.mark.work("sums", target="1000×")
@pytest.mark.parametrize("theirs", ["wrong", "right"])
def test_sums(race, theirs):
    race(sum, lambda xs: sum(xs) + (theirs == "wrong"), range(10**4), peer="math")

@pytest.mark.work("a peer that never ends", target="1000×")
def test_bound(race):
    race(sum, lambda xs: all(iter(lambda: 1, 0)), range(10**4), peer="math", limit=1e-3)

@pytest.mark.work("instances that cannot be had")
def test_missing():
    from bench.families import PeersMissing
    raise PeersMissing("not stored")
"""


def test_a_record_has_time_memory_and_work():
    answer, record = measure(kn.is_zero_efficient, WEBER_SEIFERT)
    assert answer
    assert set(record) == {"seconds", "stopped", "megabytes", "nodes", "lps", "pivots"}
    assert record["nodes"] == record["lps"] > 0
    assert measure(lambda: kn.vertex_surfaces(WEBER_SEIFERT, timeout=0))[1]["stopped"]


def test_a_peer_call_is_timed_once():
    peers = Peers()
    try:
        first, second = (peers.time("math", time.time, (), 5) for _ in range(2))
    finally:
        peers.oracle.close()
    assert first == second


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bench")
    (folder / "test_paper.py").write_text(BENCHMARKS)
    command = [sys.executable, "-m", "pytest", "-p", "bench.conftest", folder / "test_paper.py"]
    environment = os.environ | {"KNESER_BENCH_RESULTS": str(folder / "results")}
    run = subprocess.run(command, cwd=report.ROOT, env=environment, capture_output=True, text=True)
    assert "1 failed, 2 passed, 1 skipped" in run.stdout
    return folder / "results"


def test_a_bound_is_long_enough_to_show_the_target(results):
    (case,) = json.loads((results / "paper" / "test_bound.json").read_text())["cases"]
    assert case["peer_stopped"]
    assert case["peer_seconds"] >= 1000 * case["seconds"]


def test_the_page_keeps_other_sections_and_shows_failures(results, tmp_path, monkeypatch):
    page = tmp_path / "benchmarks.md"
    page.write_text(
        "# Benchmarks\n\n## Method\n\nWords.\n\n"
        "## Angles\n\n`./run pytest bench/test_angles.py` on a machine.\n\n"
        "## Stale\n\n`./run pytest bench/test_paper.py --full` on a machine.\n"
    )
    monkeypatch.setattr(report, "PAGE", page)
    monkeypatch.setattr(report, "RESULTS", results)
    report.main()
    text = page.read_text()
    titles = [line for line in text.splitlines() if line.startswith("## ")]
    assert titles == ["## Method", "## The paper's timings", "## Angles"]
    assert "| sums | 1 |" in text
    assert "**wrong failed**" in text
    report.main()
    assert page.read_text() == text
