"""The results file, and resuming from it."""

import json
import subprocess
import sys
from dataclasses import replace
from functools import partial

import pytest

import kneser as kn
from kneser.batch.engine import Job, Plan, run_batch
from kneser.batch.fingerprints import fingerprint, input_fields
from kneser.batch.outcomes import rebuild_error
from kneser.common.atomic import WriteFailed
from kneser.common.errors import timed_out
from kneser.lpcore.programs import Unbounded
from kneser.triangulation.syntax.limits import InputTooLarge
from tests.batch.jobs import gated_square, is_gone, lines, square, wait_for

DRIVER = """
import sys, kneser
from tests.batch.jobs import gated_square
folder, scheduler = sys.argv[1], (sys.argv[2:] or [None])[0]
inputs = [(number, folder) for number in range(60)]
for _ in kneser.sweep(gated_square, inputs, output=folder + "/out", scheduler=scheduler):
    pass
"""


def kill_driver_then_resume(folder, scheduler=None):
    """Kill a sweep that has written some results and is in the middle of others; then finish it."""
    output = folder / "out"
    command = [sys.executable, "-c", DRIVER, str(folder), *filter(None, [scheduler])]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as driver:
        try:
            wait_for(lambda: lines(output) and lines(folder / "waiting"))
        finally:
            driver.kill()
        assert driver.stderr.read() == b""
    for pid in {line.split()[0] for line in lines(folder / "waiting")}:
        wait_for(partial(is_gone, int(pid)))
    kept = len(lines(output))
    assert 0 < kept <= 30
    (folder / "open").touch()
    inputs = [(number, str(folder)) for number in range(60)]
    results = kn.sweep(gated_square, inputs, output=output, resume=True, scheduler=scheduler)
    assert [result.answer for result in results] == [n * n for n in range(60)]
    assert [json.loads(line)["answer"] for line in lines(output)] == [n * n for n in range(60)]
    assert all(lines(folder / "done").count(str(number)) == 1 for number in range(kept))


def test_a_killed_driver_leaves_no_workers_and_loses_nothing(tmp_path):
    kill_driver_then_resume(tmp_path)


def run_here(path, inputs, *, resume=True, function=square, **options):
    job = Job(function, options, input_fields, plain=False)
    runs = run_batch(job, inputs, Plan(jobs=0, output=path, resume=resume))
    return [result for results in runs for result in results]


def test_a_file_cut_at_any_byte_is_finished_to_the_same_bytes(tmp_path):
    path, inputs = tmp_path / "out", [1, "é", 3]
    run_here(path, inputs)
    whole = path.read_bytes()
    for end in range(len(whole) + 1):
        path.write_bytes(whole[:end])
        computed = []
        results = run_here(path, inputs, function=lambda n, log=computed: log.append(n) or n * n)
        assert path.read_bytes() == whole
        assert computed == inputs[whole.count(b"\n", 0, end) :]
        assert [result.answer for result in results] == [1, None, 9]
        assert isinstance(results[1].error, TypeError)


def test_the_first_format_is_still_read(tmp_path):
    path = tmp_path / "out"
    heading = {"format": 1, "release": kn.__version__, "job": {}}
    path.write_text(json.dumps({"kneser": heading, "input": 2, "answer": "kept"}) + "\n")
    assert [result.answer for result in run_here(path, [2, 3])] == ["kept", 9]


@pytest.mark.parametrize(
    ("change", "inputs", "options", "cause"),
    [
        (None, [1, 3, 2], {}, "other inputs"),
        (None, [1, 2], {}, "other inputs"),
        (None, [1, 2, 3], {"seed": 1}, "seed was null"),
        (lambda text: text.replace('"format": 2', '"format": 3'), [1, 2, 3], {}, "format 3"),
        (lambda text: text.replace('"answer": 4', '"answer'), [1, 2, 3], {}, "line 2 is damaged"),
        (lambda text: text.replace('"answer": 4', '"error": 4'), [1, 2, 3], {}, "line 2"),
        (lambda _: "my thesis", [1, 2, 3], {}, "not a results file"),
    ],
)
def test_another_jobs_file_is_refused_and_left_alone(tmp_path, change, inputs, options, cause):
    path = tmp_path / "out"
    run_here(path, [1, 2, 3])
    before = (change or str)(path.read_text())
    path.write_text(before)
    with pytest.raises(kn.InvalidInput, match=cause):
        run_here(path, inputs, **options)
    assert path.read_text() == before


def test_sweep_knows_its_function_and_timeout(tmp_path):
    resume = partial(kn.sweep, inputs=[2], output=tmp_path / "out", resume=True)
    assert [result.answer for result in resume(lambda n: n + 1)] == [3]
    assert [result.answer for result in resume(lambda n: n + 1, jobs=2)] == [3]
    with pytest.raises(kn.InvalidInput, match="function was"):
        list(resume(lambda n: n + 2))
    with pytest.raises(kn.InvalidInput, match="timeout was"):
        list(resume(lambda n: n + 1, timeout=5))


def test_starting_afresh_keeps_the_old_results_aside(tmp_path):
    run_here(tmp_path / "out", [1, 2])
    run_here(tmp_path / "out", [3], resume=False)
    assert len(lines(tmp_path / "out")) == 1
    assert len(lines(tmp_path / "out.bak")) == 2


def test_two_runs_cannot_share_a_file(tmp_path):
    first = run_batch(Job(square, {}, input_fields), [1, 2], Plan(jobs=0, output=tmp_path / "out"))
    next(first)
    for resume in True, False:
        with pytest.raises(kn.InvalidInput, match="another run"):
            run_here(tmp_path / "out", [1, 2], resume=resume)
    first.close()


def test_a_failed_piece_of_one_answer_is_tried_again(tmp_path):
    plan = Plan(jobs=0, output=tmp_path / "out", resume=True)
    with pytest.raises(ZeroDivisionError):
        list(run_batch(Job(lambda n: 1 // n, {}, input_fields, pieces=True), [1, 0], plan))
    runs = run_batch(Job(lambda _: 7, {}, input_fields, pieces=True), [1, 0], plan)
    assert [result.answer for (result,) in runs] == [1, 7]


def test_an_answer_that_cannot_be_stored_is_an_error_of_its_input(tmp_path):
    first, second = run_here(tmp_path / "out", [1, 2], function=lambda n: n if n > 1 else object())
    assert "cannot be kept" in str(first.error)
    assert second.answer == 2


def test_what_a_timeout_found_is_kept(tmp_path):
    def late(n):
        raise timed_out(1, partial=(n, kn.AbelianGroup(n)))

    run_here(tmp_path / "out", [2], function=late)
    assert run_here(tmp_path / "out", [2])[0].error.partial == (2, kn.AbelianGroup(2))


def test_an_option_that_is_newer_than_the_file_must_have_its_default(tmp_path):
    run_here(tmp_path / "out", [1])
    job = Job(square, {"effort": 1}, input_fields)
    plan = Plan(jobs=0, output=tmp_path / "out", resume=True)
    with pytest.raises(kn.InvalidInput, match="effort was null"):
        list(run_batch(job, [1, 2], plan))
    assert len(list(run_batch(job, [1, 2], replace(plan, defaults=frozenset(["effort"]))))) == 2


def test_an_infinite_timeout_is_stored_as_none(tmp_path):
    list(kn.sweep(square, [2], jobs=1, timeout=float("inf"), output=tmp_path / "out"))
    assert json.loads((tmp_path / "out").read_text())["kneser"]["job"]["timeout"] is None


def test_fingerprints_tell_values_and_functions_apart():
    def adder(step):
        return lambda n: n + step

    t = kn.load("cPcbbbiht")
    values = [t, t.orient(), t.with_curves(), (1, 2), (2, 1), "1", adder(1), adder(2), square, abs]
    values += [partial(max, 1), partial(max, 2), partial(sorted, reverse=True), kn.load, kn.census]
    assert len(set(map(fingerprint, values))) == len(values)
    assert fingerprint([adder(1), {"a", "b"}, t]) == fingerprint(
        [adder(1), {"b", "a"}, kn.load("cPcbbbiht")]
    )


@pytest.mark.parametrize(
    "kind", [kn.SearchTimeout, kn.WorkerDied, KeyError, UnicodeDecodeError, OSError]
)
def test_errors_come_back_with_their_type_and_message(kind):
    error = rebuild_error(kind.__name__, "'why'")
    assert isinstance(error, kind)
    assert (type(error).__name__, str(error)) == (kind.__name__, "'why'")


@pytest.mark.parametrize("kind", [InputTooLarge, Unbounded, WriteFailed])
def test_a_private_error_comes_back_as_its_public_kinds(kind):
    error = rebuild_error(kind.__name__, "why")
    assert all(isinstance(error, base) for base in kind.__bases__)


def test_blank_lines_do_not_stop_resuming(tmp_path):
    path = tmp_path / "results.jsonl"
    list(kn.sweep(abs, [-1, -2], output=path, jobs=1))
    path.write_text(path.read_text().replace("\n", "\n \n"))
    results = kn.sweep(abs, [-1, -2, -3], output=path, resume=True, jobs=1)
    assert [result.answer for result in results] == [1, 2, 3]
    lines = filter(str.strip, path.read_text().splitlines())
    assert [json.loads(line)["answer"] for line in lines] == [1, 2, 3]
