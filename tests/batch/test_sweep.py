"""Sweeps on local processes."""

import itertools
import os
import pickle
import threading
import time
from functools import partial

import pytest

import kneser as kn
from kneser.batch import dispatch
from kneser.common.child_process import ONE_THREAD
from kneser.common.errors import timed_out
from tests.batch.jobs import calls, is_gone, lines, misbehave, square, wait_for
from tests.support.oracle import ask, needs


def answers(results):
    results = list(results)
    assert [result.error for result in results] == [None] * len(results)
    return [result.answer for result in results]


def test_results_come_in_input_order_whatever_the_pace():
    def uneven(number):
        time.sleep(0.4 if number in (2, 700) else 0)
        return -number

    results = list(kn.sweep(uneven, range(3000), jobs=3))
    assert [(result.input, result.answer) for result in results] == [(n, -n) for n in range(3000)]


def test_work_is_spread_over_other_processes():
    def whose(_):
        time.sleep(0.2)
        return os.getpid()

    pids = set(answers(kn.sweep(whose, range(6), jobs=2)))
    assert len(pids) == 2
    assert os.getpid() not in pids
    assert all(map(is_gone, pids))


def test_an_endless_list_is_read_as_needed_and_closing_stops_the_workers():
    counter = itertools.count()
    results = kn.sweep(lambda _: os.getpid(), counter, jobs=1)
    (pid,) = set(answers(itertools.islice(results, 5)))
    results.close()
    assert next(counter) < 1000
    assert is_gone(pid)


def test_few_results_wait_behind_a_slow_input(monkeypatch):
    monkeypatch.setattr(dispatch, "MAX_WAITING", 50)
    counter = itertools.count()
    results = kn.sweep(lambda n: time.sleep(0 if n else 1), counter, jobs=2)
    next(results)
    results.close()
    assert next(counter) < 50 + 4 * dispatch.MAX_CHUNK


def test_errors_stay_with_their_inputs():
    class AwkwardError(Exception):
        def __init__(self, first, second):
            super().__init__(f"{first} and {second}")

    def trouble(item):
        if item == "awkward":
            raise AwkwardError(1, 2)
        return threading.Lock() if item == "lock" else kn.load(item).size

    inputs = ["bGaj", "!!", "awkward", "lock", threading.Lock(), "cPcbbbiht"]
    results = list(kn.sweep(trouble, inputs, jobs=1))
    assert [result.answer for result in results] == [1, None, None, None, None, 2]
    kinds = [type(result.error).__name__ for result in results[1:5]]
    assert kinds == ["InvalidInput", "AwkwardError", "InvalidInput", "InvalidInput"]
    assert str(results[2].error) == "1 and 2"


def test_a_dead_worker_costs_one_retry_and_a_deadly_input_is_reported(tmp_path):
    orders = ["a", "b", "die-once", "c", "die", "exit", "d"]
    results = list(kn.sweep(misbehave, [(what, tmp_path) for what in orders], jobs=1))
    assert [result.answer for result in results] == ["a", "b", "die-once", "c", None, None, "d"]
    assert isinstance(results[4].error, kn.WorkerDied)
    assert isinstance(results[5].error, SystemExit)
    assert [calls(tmp_path, what) for what in orders] == [1, 1, 2, 1, 2, 1, 1]


def test_the_time_limit_stops_any_function_and_is_never_an_answer(tmp_path):
    orders = [(what, tmp_path) for what in ("a", "hang", "b")]
    first, stopped, last = kn.sweep(misbehave, orders, jobs=1, timeout=1)
    assert (first.answer, stopped.answer, last.answer) == ("a", None, "b")
    assert isinstance(stopped.error, kn.SearchTimeout)
    assert calls(tmp_path, "hang") == 1


def test_a_late_answer_counts_as_none():
    (result,) = kn.sweep(time.sleep, [0.05], timeout=0.01)
    assert isinstance(result.error, kn.SearchTimeout)


def test_a_failing_source_raises_after_the_results_before_it():
    def source():
        yield from range(5)
        raise OSError("the list broke off")

    results = kn.sweep(square, source(), jobs=1)
    assert answers(itertools.islice(results, 5)) == [0, 1, 4, 9, 16]
    with pytest.raises(OSError, match="broke off"):
        next(results)


def test_a_function_that_workers_cannot_load_ends_the_sweep():
    class Unloadable:
        def __reduce__(self):
            return __import__, ("no_such_module_anywhere",)

    with pytest.raises(kn.InvalidInput, match="no_such_module_anywhere"):
        list(kn.sweep(partial(max, Unloadable()), [1]))


def test_progress(capsys):
    seen = []
    list(kn.sweep(square, range(7), jobs=1, progress=lambda progress: seen.append(progress.nodes)))
    assert seen[-1] == 7
    assert list(kn.sweep(square, [], progress=True)) == []
    assert "inputs" in capsys.readouterr().err


def test_results_are_values():
    result = kn.SweepResult("<b>", True)
    assert {pickle.loads(pickle.dumps(result))} == {result}
    assert repr(result) == "SweepResult(input='<b>', answer=True)"
    assert "&lt;b&gt;" in result._repr_html_()


@pytest.mark.parametrize(
    ("arguments", "keywords", "cause"),
    [
        (([1], square), {}, "function first"),
        ((square, "list.txt"), {}, "kneser.read"),
        ((square, 3), {}, "iterable"),
        ((square, [1]), {"jobs": 0}, "at least 1"),
        ((square, [1]), {"jobs": 2, "scheduler": "tcp://127.0.0.1:1"}, "not both"),
        ((square, [1]), {"timeout": -1}, "seconds"),
        ((square, [1]), {"resume": True}, "needs output"),
        ((square, [1]), {"output": 3}, "path"),
    ],
)
def test_wrong_calls_are_refused_at_once(arguments, keywords, cause):
    with pytest.raises(kn.InvalidInput, match=cause):
        kn.sweep(*arguments, **keywords)


def test_closing_a_sweep_ends_a_running_input(tmp_path):
    results = kn.sweep(misbehave, [("a", tmp_path), ("sleep", tmp_path)], jobs=1)
    next(results)
    wait_for(lambda: calls(tmp_path, "sleep"))
    results.close()
    assert is_gone(int(lines(tmp_path / "sleep")[0]))


@needs("regina")
def test_regina_objects_reach_the_function_as_they_are():
    def run():
        import regina

        import kneser

        t = regina.Example3.lens(7, 2)
        (result,) = kneser.sweep(lambda t: t.detail(), [t])
        return result.answer == t.detail()

    assert ask(run)


def threads_after_linear_algebra(_):
    import numpy as np

    np.linalg.inv(np.eye(300))
    kn.vertex_surfaces("cPcbbbiht", solver="highs")
    return len(os.listdir("/proc/self/task")), os.environ.get("OPENBLAS_NUM_THREADS")


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="counts threads as Linux does")
def test_a_worker_starts_no_threads_unless_the_user_says_so(monkeypatch):
    for name in ONE_THREAD:
        monkeypatch.delenv(name, raising=False)
    assert answers(kn.sweep(threads_after_linear_algebra, [0])) == [(1, "1")]
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    assert answers(kn.sweep(os.getenv, ["OPENBLAS_NUM_THREADS"])) == ["2"]


def test_a_timeout_keeps_what_the_search_had_found():
    def late(seconds):
        time.sleep(seconds)
        raise timed_out(seconds, partial="so far")

    (result,) = kn.sweep(late, [0.05], timeout=0.01)
    assert result.error.partial == "so far"
