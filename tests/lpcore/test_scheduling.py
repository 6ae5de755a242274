"""Long searches: rounds that overlap, walks ahead of a pause, and the estimate of what is left."""

import threading

import pytest

from kneser.common import run, tuning
from kneser.common.run import Run
from kneser.common.threads import ordered_map, spread_map
from kneser.lpcore.searches import ConeProblem, Scheduler, Subtree
from kneser.lpcore.tree.forecast import Forecast
from tests.lpcore.test_search import medium_cone

CONE = medium_cone(0, 16)


@pytest.fixture(autouse=True)
def soon_long(monkeypatch):
    for name in "FIRST_LISTING_BUDGET", "LAST_BUDGET", "WORK_BEFORE_THREADS":
        monkeypatch.setattr(tuning, name, 5)
    monkeypatch.setattr(tuning, "LONG_SEARCH", 50)
    monkeypatch.setattr(tuning, "FORECAST_WORK", 50)
    monkeypatch.setattr(tuning, "HANDOVER_WORK", 1)
    monkeypatch.setattr(tuning, "LEAST_PIVOTS_PER_ROW", 0)
    monkeypatch.setattr(tuning, "ROUND_SIZE", 4)


class Counting(ConeProblem):
    def __init__(self):
        super().__init__(CONE, listing=True, record=False)
        self.budgets = []

    def explore(self, subtree, budget, run):
        self.budgets.append(budget)
        return super().explore(subtree, budget, run)


def test_threads_and_pauses_change_nothing_and_repeat_no_walk():
    results = []
    for threads, step in (1, None), (3, None), (3, 1):
        problem, rays = Counting(), []
        scheduler = Scheduler(problem, problem.roots(), Run(threads=threads))
        while not scheduler.finished:
            rays += scheduler.points(step)
        results.append((rays, sorted(problem.budgets), scheduler.work))
    assert results[0] == results[1] == results[2]
    assert sorted(rays) == CONE.rays()
    assert max(problem.budgets) > tuning.LAST_BUDGET


def test_a_search_that_is_dropped_takes_its_threads_along():
    before, problem = threading.active_count(), Counting()
    scheduler = Scheduler(problem, problem.roots(), Run(threads=2))
    list(scheduler.points(30))
    assert threading.active_count() > before
    del scheduler
    assert threading.active_count() == before


def test_a_finished_result_does_not_wait_for_more_items():
    finished, made = threading.Semaphore(0), []

    def items():
        while True:
            made.append(None)
            yield
            finished.acquire()

    next(ordered_map(lambda *_: finished.release(), items(), Run(threads=2)))
    assert len(made) < tuning.THREAD_LOOKAHEAD


def test_the_forecast_is_exact_once_a_regular_tree_has_shown_each_size():
    waiting, remaining = [Subtree(bytes(6))], []
    forecast = Forecast(waiting, {})
    while waiting:
        subtree = waiting.pop()
        waiting += (left := [Subtree(subtree.node[1:])] * 2 if subtree.node else [])
        forecast.add(subtree, 1, left)
        remaining.append(forecast.remaining())
    assert remaining[6:] == pytest.approx(range(120, -1, -1))


def test_the_fraction_goes_to_callbacks_that_name_it(monkeypatch, capsys):
    monkeypatch.setattr(run, "REPORT_INTERVAL", 0)
    by_keyword, beside = [], []
    CONE.rays(method="tree", progress=lambda fraction, **counts: by_keyword.append(fraction))
    CONE.rays(method="tree", progress=lambda counts, fraction: beside.append(fraction))
    assert (by_keyword[0], by_keyword[-1]) == (None, 1)
    assert any(0.3 < fraction < 1 for fraction in by_keyword if fraction)
    assert beside == by_keyword
    CONE.rays(method="tree", progress=True)
    assert "about 100%" in capsys.readouterr().err


def test_many_tests_show_their_fraction(monkeypatch):
    monkeypatch.setattr(run, "REPORT_INTERVAL", 0)
    fractions = []
    with Run(progress=lambda _, fraction: fractions.append(fraction)) as watched:
        list(spread_map(lambda *_: None, range(100), watched))
        watched.tick()
    assert fractions == [None, *(done / 100 for done in range(1, 100)), None, 1]
