"""The searches of one question spread over workers, and their checkpoint."""

import gzip
import itertools
import json
import pickle
import random
import re
from functools import partial
from pathlib import Path

import pytest

import kneser as kn
from kneser.batch.format1.subtrees import Node, complement
from kneser.cli.main import main
from kneser.common import run, tuning
from kneser.common.run import Run
from kneser.common.threads import spread_map
from kneser.lpcore import Cone
from kneser.lpcore.searches import PointSearch, Tree
from kneser.recognition.engine import incompressible
from tests.batch.jobs import lines
from tests.lpcore.brute_force import random_cone

KNOT = "mvLLLAMQQegfijhkijllklcxlxmgvccldja"
HAKEN = "gLALQbccefffemkbemi"
CLOSED = "svLLLvMvPQQQQefghllkplmqnqropprrfppgvbrefcleddkvjbc"
SEARCHING = f"is zero-efficient {CLOSED}"


@pytest.fixture(autouse=True)
def short_walks(monkeypatch, tmp_path):
    for name in "FIRST_LISTING", "FIRST_FINDING", "FIRST_PROGRAM", "LAST":
        monkeypatch.setattr(tuning, f"{name}_BUDGET", 20)
    monkeypatch.setattr(tuning, "LONG_SEARCH", 100)
    monkeypatch.setattr(tuning, "HANDOVER_WORK", 5)
    monkeypatch.setattr(tuning, "WORK_BEFORE_WORKERS", 30)
    monkeypatch.chdir(tmp_path)


def names():
    return sorted(path.name for path in Path().iterdir())


def leave_checkpoint(line, name, monkeypatch):
    """Run the command to its end, but keep its checkpoint. Returns the checkpoint's lines."""
    with monkeypatch.context() as patch:
        unlink = Path.unlink
        patch.setattr(Path, "unlink", lambda path, **k: path.name == name or unlink(path, **k))
        assert main(line.split()) == 0
    return lines(name)


@pytest.mark.parametrize(("t", "coords"), [(KNOT, "quad"), (CLOSED, "standard")])
def test_a_list_is_spread_over_processes_and_resumed(monkeypatch, capsys, t, coords):
    line = f"surfaces {t} --coords {coords} --jobs 2 --output out.jsonl"
    stored = leave_checkpoint(line, "out.jsonl.subtrees", monkeypatch)
    assert len(stored) > 12
    Path("out.jsonl").unlink()
    Path("out.jsonl.subtrees").write_text("\n".join(stored[:8])[:-9])
    assert main(f"{line} --resume --solver highs".split()) == 2
    assert "solver was" in capsys.readouterr().err
    assert main(f"{line} --resume --progress".split()) == 0
    assert re.search(r"about 100%.*found=", capsys.readouterr().err)
    found = [tuple(s["vector"]) for s in json.loads(Path("out.jsonl").read_text())["answer"]]
    assert found == list(kn.vertex_surfaces(t, coords).vectors())
    assert names() == ["out.jsonl"]


def test_a_proof_is_the_same_wherever_it_was_resumed(walked, monkeypatch):
    line = f"surfaces {KNOT} --certificate list.cert --resume --jobs 2"
    stored = leave_checkpoint(line, "list.cert.subtrees", monkeypatch)
    whole = Path("list.cert").read_bytes()
    assert kn.verify("list.cert").answer == kn.vertex_surfaces(KNOT)
    for kept in 1, len(stored) // 2 + 1, len(stored):
        Path("list.cert.subtrees").write_text("".join(f"{text}\n" for text in stored[:kept]))
        walked.clear()
        assert main(line.split()) == 0
        assert (len(walked), Path("list.cert").read_bytes()) == (len(stored) - kept, whole)


def test_a_checkpoint_outlives_the_branching_rule_and_the_budgets(walked, monkeypatch):
    line = f"surfaces {KNOT} --certificate list.cert --resume --jobs 2"
    stored = leave_checkpoint(line, "list.cert.subtrees", monkeypatch)
    nodes = [bytes.fromhex(json.loads(text)["input"][0]) for text in stored]
    first_half, second_half = nodes[: len(stored) // 2], nodes[len(stored) // 2 :]
    Path("list.cert.subtrees").write_text("".join(f"{x}\n" for x in stored[: len(first_half)]))
    walked.clear()
    monkeypatch.setattr(tuning, "MAX_ORDERED_COLUMNS", 0)
    monkeypatch.setattr(tuning, "HANDOVER_WORK", 1)
    monkeypatch.setattr(tuning, "ROUND_SIZE", 3)
    assert main(line.split()) == 0
    assert set(walked).isdisjoint(first_half)
    assert set(walked) != set(second_half)
    assert kn.verify("list.cert").answer == kn.vertex_surfaces(KNOT)


def test_a_stored_checkpoint_of_format_2_resumes(walked):
    stored = Path(__file__).parent / "fixtures" / "format2" / "list.cert.subtrees.gz"
    Path("list.cert.subtrees").write_bytes(gzip.decompress(stored.read_bytes()))
    done = {bytes.fromhex(json.loads(line)["input"][0]) for line in lines("list.cert.subtrees")}
    assert main(["surfaces", "cPcbbbiht", "--certificate", "list.cert", "--resume"]) == 2
    assert main(f"surfaces {KNOT} --certificate list.cert --resume --jobs 2".split()) == 0
    assert walked
    assert done.isdisjoint(walked)
    assert kn.verify("list.cert").answer == kn.vertex_surfaces(KNOT)


def test_a_timeout_stops_the_search_and_keeps_the_checkpoint(walked, monkeypatch, capsys):
    monkeypatch.setattr(run, "monotonic", lambda: 100 * (len(walked) > 5))
    line = f"surfaces {KNOT} --resume --timeout 60 --output out"
    assert main(line.split()) == 1
    assert "timeout" in capsys.readouterr().err
    assert names() == ["out.subtrees"]


def test_the_checkpoint_of_another_search_is_refused_and_kept(walked, monkeypatch, capsys):
    line = "surfaces {} --output out.txt --resume"
    stored = leave_checkpoint(line.format(KNOT), "out.txt.subtrees", monkeypatch)
    Path("out.txt").unlink()
    for words, cause in [("cPcbbbiht", "input was"), (f"{KNOT} --certificate c", "proof was")]:
        assert main(line.format(words).split()) == 2
        assert cause in capsys.readouterr().err
    assert lines("out.txt.subtrees") == stored
    assert main(f"is haken {CLOSED} --output out.txt --resume".split()) == 2
    assert lines("out.txt.subtrees") == stored
    Path("out.txt.subtrees").write_text(re.sub(r'("open": \[\[")..', r"\1", stored[0]) + "\n")
    assert main(line.format(KNOT).split()) == 2
    assert "not about a subtree" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "is_shared"),
    [
        (f"{SEARCHING} --certificate out", False),
        (f"{SEARCHING} --output out --resume", False),
        (f"{SEARCHING} --output out --jobs 2", True),
        (f"surfaces {KNOT} --certificate out", False),
        (f"surfaces {KNOT} --output out --timeout 600", True),
    ],
)
def test_only_a_list_takes_other_cores_unasked(walked, monkeypatch, line, is_shared):
    assert leave_checkpoint(line, "out.subtrees", monkeypatch)
    assert bool(walked) == is_shared


def test_an_output_with_no_room_beside_it_goes_without_a_checkpoint():
    with Path("out").open("w") as file:
        assert main(f"{SEARCHING} --certificate /dev/fd/{file.fileno()}".split()) == 0
    assert kn.verify("out")
    assert main(f"{SEARCHING} --output {'n' * 250}".split()) == 0
    assert names() == ["n" * 250, "out"]


def test_resuming_replaces_the_output_of_an_earlier_job(monkeypatch, capsys):
    leave_checkpoint(f"{SEARCHING} --output out", "out.subtrees", monkeypatch)
    answer = Path("out").read_text()
    Path("out").write_text("older")
    assert main(f"{SEARCHING} --output out --resume".split()) == 0
    assert (Path("out").read_text(), capsys.readouterr().err) == (answer, "")


def test_starting_afresh_keeps_only_the_checkpoint_of_another_job(monkeypatch):
    line = f"{SEARCHING} --output out"
    for flags, left in ("", ["out"]), ("--seed 1", ["out", "out.subtrees.bak"]):
        leave_checkpoint(line, "out.subtrees", monkeypatch)
        assert main(f"{line} {flags}".split()) == 0
        assert names() == left


@pytest.mark.parametrize(
    ("error", "status", "left"),
    [(kn.PreconditionError, 1, []), (KeyboardInterrupt, 130, ["out.subtrees"])],
)
def test_a_checkpoint_stays_only_if_resuming_can_help(monkeypatch, capsys, error, status, left):
    def advance_and_fail(*arguments):
        has_ended = advance(*arguments)
        if Path("out.subtrees").exists():
            raise error("stopped")
        return has_ended

    advance = PointSearch.advance
    monkeypatch.setattr(PointSearch, "advance", advance_and_fail)
    assert main(f"{SEARCHING} --certificate out".split()) == status
    assert (names(), "--resume" in capsys.readouterr().err) == (left, bool(left))


def test_the_complement_of_any_nodes_holds_each_other_admissible_point_once():
    rng, groups = random.Random(0), [(0, 1, 2), (2, 3), (4, 5)]
    supports = [
        Node(frozenset(range(7)) - positive, positive)
        for size in range(4)
        for positive in map(frozenset, itertools.combinations(range(7), size))
        if all(len(positive.intersection(group)) <= 1 for group in groups)
    ]
    for _ in range(100):
        finished = [
            Node(*(frozenset(v for v in part if rng.random() < 0.5) for part in support))
            for support in rng.sample(supports, rng.randrange(6))
        ]
        rest = list(complement(finished, groups))
        for support in supports:
            is_done = any(node.holds(support) for node in finished)
            assert sum(node.holds(support) for node in rest) == (not is_done)


#: Between them: lists, plain and by symmetry; points for many forms; choices; integer programs.
QUESTIONS = {
    "haken": lambda **k: kn.prove("haken", "m003(-3,1)", shortcuts=False, **k),
    "zero-efficient": lambda **k: kn.prove("zero-efficient", CLOSED, **k),
    "small": lambda **k: kn.is_small(KNOT, **k),
    "taut": lambda **k: kn.prove("taut-structures", KNOT, **k),
    "symmetric": lambda **k: kn.vertex_surfaces(KNOT, **k),
    "least": lambda **k: kn.find_surface(CLOSED, euler=-2, best="weight", **k),
    "highs": lambda **k: kn.find_surface(KNOT, "standard", euler=-2, solver="highs", **k),
}


def comparable(answer):
    if not isinstance(answer, kn.Certificate):
        return answer
    answer.save("answer.cert")
    return Path("answer.cert").read_bytes()


@pytest.mark.parametrize("name", QUESTIONS)
def test_any_question_resumes_from_any_line_with_the_same_result(walked, monkeypatch, name):
    monkeypatch.setattr(tuning, "WORK_BEFORE_WORKERS", 0)
    ask = QUESTIONS[name]
    expected = comparable(ask())
    with kn.Workers(checkpoint="saved") as workers:
        assert comparable(ask(workers=workers)) == expected
        walked.clear()
        assert comparable(ask(workers=workers, threads=2)) == expected
    stored = lines("saved")
    for kept in 1, len(stored) // 2 + 1, len(stored):
        Path("saved").write_text("".join(f"{text}\n" for text in stored[:kept]) + '{"sea')
        walked.clear()
        with kn.Workers(checkpoint="saved") as workers:
            assert comparable(ask(workers=workers)) == expected
        assert bool(walked) == (kept < len(stored))


@pytest.mark.parametrize("most", [0, 1e9], ids=["handed back", "finished there"])
def test_an_incompressible_surface_is_proved_alike_by_a_worker(walked, monkeypatch, most):
    monkeypatch.setattr(tuning, "MAX_TEST_WORK", most)
    t = kn.load(HAKEN)
    rays = [s.vector() for s in kn.vertex_surfaces(t) if s.euler_characteristic <= 0]
    test = partial(incompressible._compresses, t, True)

    def results(run):
        return [
            (compresses, [[*r.chunks()] if isinstance(r, Tree) else json.dumps(r) for r in proof])
            for _, compresses, proof in spread_map(test, rays, run)
        ]

    expected = results(Run())
    assert not all(compresses for compresses, _ in expected[1:])
    for _ in range(2):
        with kn.Workers(checkpoint="saved") as workers:
            assert results(Run(workers=workers)) == expected
    assert set(rays[1:]) <= set(walked)


def test_stored_tests_serve_only_their_own_triangulation(walked):
    t = kn.load(HAKEN)
    tests = [partial(_size_and, other, flag) for other in (t, t.double_cover()) for flag in (0, 1)]
    with kn.Workers(checkpoint="saved") as workers:
        found = [next(spread_map(test, [0], Run(workers=workers))) for test in tests]
    assert found == [(6, 0), (6, 1), (12, 0), (12, 1)]


def _size_and(t, flag, *_):
    return t.size, flag


def test_a_search_that_the_kernel_declines_resumes(walked, monkeypatch):
    monkeypatch.setattr(tuning, "MAX_FINDING_PIVOT_WORK", 0.01)
    monkeypatch.setattr(tuning, "CHAIN_LENGTH", 2)

    def result(seed, **options):
        cone, rng = random_cone(seed, largest=2**9), random.Random(seed)
        forms = [[rng.randint(-9, 2) for _ in range(cone.columns)] for _ in range(5)]
        search = PointSearch(cone, forms, Run(**options), record=True)
        search.advance()
        return search.hit, [[*tree.chunks()] for tree in search.trees]

    monkeypatch.setattr(tuning, "WORK_BEFORE_WORKERS", 0)
    expected = list(map(result, range(20)))
    for _ in range(2):
        walked.clear()
        with kn.Workers(checkpoint="saved") as workers:
            assert [result(seed, workers=workers) for seed in range(20)] == expected
    assert not walked
    assert any("declined" in json.loads(line)["answer"] for line in lines("saved"))


def test_questions_share_processes_and_a_checkpoint():
    with kn.Workers(jobs=2, checkpoint="saved") as workers:
        for name in "zero-efficient", "least", "taut":
            assert comparable(QUESTIONS[name](workers=workers)) == comparable(QUESTIONS[name]())
    assert len({json.loads(line)["search"] for line in lines("saved")}) > 2


def test_one_job_keeps_a_checkpoint_without_processes(monkeypatch):
    monkeypatch.setattr("kneser.batch.crew.open_pool", None)
    counts = []
    for _ in range(2):
        with kn.Workers(jobs=1, checkpoint="saved") as workers:
            found = kn.vertex_surfaces(KNOT, threads=2, workers=workers, progress=counts.append)
        assert found == kn.vertex_surfaces(KNOT)
    assert counts[-1].nodes == 0


def test_a_short_question_starts_no_process_and_no_file(monkeypatch):
    monkeypatch.setattr("kneser.batch.crew.open_pool", None)
    assert Cone([[1, -1]]).rays(method="tree", workers=kn.Workers(checkpoint="saved"))
    assert not Path("saved").exists()


def test_wrong_workers_are_named():
    Path("notes").write_text("not a checkpoint")
    for keywords, cause in [
        ({"jobs": 0}, "jobs"),
        ({"jobs": 2, "scheduler": "tcp://127.0.0.1:1"}, "not both"),
        ({"checkpoint": "nowhere/saved"}, "no directory"),
        ({"checkpoint": "notes"}, "not a results file"),
    ]:
        with pytest.raises(kn.InvalidInput, match=cause):
            kn.Workers(**keywords)
    with pytest.raises(kn.InvalidInput, match="Workers"):
        kn.vertex_surfaces(KNOT, workers=2)
    with kn.Workers() as workers, pytest.raises(kn.InvalidInput, match="one process"):
        pickle.dumps(workers)
    with pytest.raises(kn.InvalidInput, match="closed"):
        kn.vertex_surfaces(KNOT, workers=workers)
