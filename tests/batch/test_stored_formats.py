"""Results files of each released format still resume. Never regenerate the fixtures.

Release 0.1.0 itself wrote those in ``fixtures/format1``. If a test here fails after a change to a
value class, mend that class's entry in ``kneser/batch/value_classes.py``, so that it gives and
takes the same fields as before. If one fails after a change to a command, an option has changed its
name or default, or the command can no longer show an answer that the release stored.
"""

import gzip
import json
import operator
import os
import re
import shlex
import shutil
import sys
from functools import partial, reduce
from pathlib import Path

import pytest

import kneser as kn
from kneser.batch import engine
from kneser.batch.format1.digests import had_digest, lost_its_filling
from kneser.batch.resuming import stored_answer
from kneser.cli.main import main
from kneser.lpcore.model.system import POSITIVE, ZERO
from kneser.lpcore.solvers.selection import KERNELS
from kneser.lpcore.tree.cone_problem import ConeProblem
from tests.batch.samples import facts
from tests.support.oracle import ask, needs

FIXTURES = Path(__file__).parent / "fixtures"
FORMAT_1 = FIXTURES / "format1"
INPUTS = ["bkaagb", "bkaajj", "bkaagj"]

#: Digests of users' functions and classes hold Python's byte code, that of ``copyreg`` included.
same_python = pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="made with Python 3.11")


def content(name):
    path = FORMAT_1 / name
    return path.read_bytes() if path.exists() else gzip.decompress(Path(f"{path}.gz").read_bytes())


def records(name):
    return [json.loads(line) for line in content(name).splitlines()]


def whole_lines(data):
    return data[: data.rindex(b"\n") + 1]


COMMANDS = records("commands.jsonl")


@pytest.fixture
def computed(monkeypatch, tmp_path):
    """The inputs that are computed, not read back. Batches run in this process, in a new folder."""
    inputs = []

    def compute(job, source, *_):
        for item in source:
            inputs.append(item)
            yield [(item, engine._attempt(job, item))]

    monkeypatch.setattr(engine, "_compute", compute)
    monkeypatch.chdir(tmp_path)
    return inputs


def resumed(name, function, inputs, **keywords):
    Path(name).write_bytes(content(name))
    results = list(kn.sweep(function, inputs, output=name, resume=True, **keywords))
    assert Path(name).read_bytes().startswith(whole_lines(content(name)))
    return results


def from_an_older_release(name, folder):
    stored = (FIXTURES / name).read_text()
    stored = re.sub(r'"release": "[^"]*"', '"release": "0.0.0"', stored)
    (folder / name).write_text(stored)
    return folder / name, stored


def test_the_command_resumes_format_1(tmp_path):
    path, stored = from_an_older_release("command-1.jsonl", tmp_path)
    assert main(["is", "sphere", *INPUTS, "--output", str(path), "--resume"]) == 0
    assert path.read_text().startswith(stored)
    answers = [json.loads(line)["answer"] for line in path.read_text().splitlines()]
    assert answers == [True, False, True]


def test_a_sweep_goes_on_in_format_2_and_resumes_again(tmp_path):
    path, stored = from_an_older_release("sweep-1.jsonl", tmp_path)
    for inputs in INPUTS, [*INPUTS, kn.load("bkaajj")], [*INPUTS, kn.load("bkaajj")]:
        results = kn.sweep(kn.summands, inputs, output=path, resume=True, jobs=1)
        groups = [[str(t.homology()) for t in r.answer] for r in results]
        assert groups == [[], ["Z_4"], [], ["Z_4"]][: len(inputs)]
    assert path.read_text().startswith(stored)
    lines = [json.loads(line) for line in path.read_text().splitlines()]
    assert [line.get("kneser", {}).get("format") for line in lines] == [1, None, 2, None]
    assert ["pickle" in line for line in lines] == [True, True, False, False]


def old_values():
    return [stored_answer(record) for record in records("values.jsonl")]


def test_every_kind_of_answer_comes_back():
    assert list(map(facts, old_values())) == content("values.facts").decode().splitlines()


@same_python
def test_every_kind_of_input_is_recognised_at_any_depth(computed):
    values = old_values()
    results = resumed("values.jsonl", operator.itemgetter(0), [[value] for value in values])
    assert [facts(result.answer) for result in results] == list(map(facts, values))
    nested = [reduce(lambda x, _: (x,), range(n), v) for n in (0, 3, 6, 9, 10, 11) for v in values]
    stored = records("inputs.jsonl")
    assert [
        facts(value)
        for value, record in zip(nested, stored, strict=True)
        if "digest" in record and not had_digest(value, record["digest"])
    ] == []
    assert len(resumed("inputs.jsonl", bool, nested)) == len(stored)
    assert computed == []


@same_python
def test_an_old_digest_fits_no_other_input():
    pairs = zip(old_values(), records("inputs.jsonl"), strict=False)
    digested = [(value, record["digest"]) for value, record in pairs if "digest" in record]
    for (value, _), (other, digest) in zip(digested[1:], digested, strict=False):
        assert had_digest(value, digest) == (facts(value) == facts(other))


def test_every_public_function_is_recognised():
    for name, stored in json.loads(content("functions.json")).items():
        assert had_digest(operator.attrgetter(name)(kn), stored.split()[1]), name


@same_python
def test_a_users_function_is_recognised(computed):
    source = "def shifted(s, by=1):\n    return kn.load(s).size + SHIFT + by"
    script = {"__name__": "script", "kn": kn, "SHIFT": 2}
    exec(source, script)
    results = resumed("function.jsonl", script["shifted"], ["bkaagb", "cPcbbbiht"])
    assert ([result.answer for result in results], computed) == ([4, 5], ["cPcbbbiht"])


def test_errors_come_back(computed):
    calls = [partial(int, "x"), partial(operator.getitem, {}, "k"), partial(sys.exit, 3)]
    calls += [partial(os._exit, 1), partial(kn.is_sphere, "bkaagb", timeout=0, shortcuts=False)]
    results = resumed("errors.jsonl", operator.call, [*calls, object])
    kinds = [ValueError, KeyError, SystemExit, kn.WorkerDied, kn.SearchTimeout, kn.InvalidInput]
    for result, kind, record in zip(results, kinds, records("errors.jsonl"), strict=True):
        assert isinstance(result.error, kind)
        assert str(result.error) == record["error"]["message"]


def test_a_sweep_with_certificates_goes_on_after_a_torn_line(computed):
    Path("proofs").mkdir()
    shutil.copy(FORMAT_1 / "000001.cert", "proofs")
    inputs = ["bkaagb", "oops", "cPcbbbiht", kn.load("bkaajj"), "bkaagj"]
    function = partial(kn.is_sphere, shortcuts=False)
    results = resumed("certificates.jsonl", function, inputs, certificates="proofs", timeout=60)
    assert computed == ["bkaagj"]
    assert [kn.verify(results[i].certificate).answer for i in (0, 4)] == [True, True]
    assert (results[3].answer, type(results[1].error)) == (False, kn.InvalidInput)


def test_a_sweep_over_certificates_resumes(computed):
    assert len(resumed("claims.jsonl", kn.verify, [kn.prove("sphere", "bkaagb")])) == 1
    assert computed == []


def resume_with_regina(folder):
    import numpy as np
    import regina

    os.chdir(folder)
    values = [regina.Example3.lens(7, 2), regina.ExampleLink.trefoil(), np.int64(3), np.eye(2)]
    results = resumed("foreign.jsonl", operator.itemgetter(0), [[value] for value in values])
    assert [result.answer for result in results] == [*values[:2], 3, [[1, 0], [0, 1]]]
    filled = regina.SnapPeaTriangulation(regina.ExampleLink.trefoil())
    filled.fill(1, 0)
    with pytest.raises(kn.InvalidInput, match=r"line 2 .* the Dehn filling"):
        resumed("filled.jsonl", kn.is_sphere, ["bkaagb", filled])
    return True


def lost_fillings():
    import pickle

    import snappy

    manifolds = [snappy.Manifold(name) for name in ("m003", "m003(3,1)", "m003(-3,1)")]
    changed = [str(pickle.loads(pickle.dumps(m))) != str(m) for m in manifolds]
    return [lost_its_filling(("label", m)) for m in manifolds], changed


@needs("snappy")
def test_old_answers_are_refused_where_snappys_pickle_changed_the_filling():
    refused, changed = ask(lost_fillings)
    assert refused == changed
    assert refused[:2] == [False, False]


@needs("regina")
def test_reginas_objects_come_back_but_not_the_answer_for_a_dropped_filling(tmp_path):
    assert ask(resume_with_regina, tmp_path)


def start(case):
    """Lay out the command's inputs and what the release left. Returns its words and its output."""
    for pattern in "*.txt", "*.rga", "*.tri", "*.cert":
        for path in FORMAT_1.glob(pattern):
            shutil.copy(path, ".")
    Path(case["stored"]).write_bytes(content(case["stored"]))
    words = shlex.split(case["command"])
    return words, Path(words[-1])


@pytest.mark.parametrize(
    "case",
    [case for case in COMMANDS if not case["stored"].endswith(".subtrees")],
    ids=operator.itemgetter("stored"),
)
def test_a_half_finished_command_ends_as_a_fresh_one(case, computed):
    if "eight.tri" in case["command"] and sys.version_info[:2] != (3, 11):
        pytest.skip("format 1 digested peripheral curves with some of Python's own byte code")
    words, output = start(case)
    assert main([*words, "--resume"]) == case["status"]
    assert len(computed) == case["of"] - case["kept"]
    finished = output.read_bytes()
    assert not list(Path().glob("*.progress"))
    assert main(words) == case["status"]
    if case["stored"] == output.name:
        assert finished.startswith(whole_lines(content(output.name)))
        assert finished.count(b"\n") == case["of"]
    elif words[0] in ("info", "verify"):  # these may come to say more than the release did
        assert len(finished) > len(output.read_bytes()) / 2
    else:
        assert finished == output.read_bytes()


@pytest.mark.parametrize(
    "case",
    [case for case in COMMANDS if case["stored"].endswith(".subtrees")],
    ids=operator.itemgetter("stored"),
)
def test_a_half_finished_list_walks_no_finished_subtree_again(case, walked, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    words, output = start(case)
    if "highs" in words:  # the rest would take HiGHS a minute
        monkeypatch.setattr(ConeProblem, "new_solver", kernel_in_place(ConeProblem.new_solver))
    assert main([*words, "--resume"]) == 0
    finished = output.read_bytes()
    assert not Path(case["stored"]).exists()
    for record in map(json.loads, whole_lines(content(case["stored"])).splitlines()):
        zero, positive = record["input"]["zero"], record["input"]["positive"]
        for node in walked:
            assert any(node[v] == POSITIVE for v in zero) or any(node[v] == ZERO for v in positive)
    assert walked
    assert main(words) == 0
    assert finished == output.read_bytes()


def kernel_in_place(new_solver):
    return lambda problem, _, run: new_solver(problem, next(iter(KERNELS)), run)
