"""Each question's record is whole, and agrees with the checker's own."""

import inspect
import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from pkgutil import resolve_name

import pytest

import kneser as kn
from kneser.check import questions as checked
from kneser.check.core import claims
from kneser.check.core.values import Refusal
from kneser.check.facts.leaves import RULES
from kneser.check.facts.reductions import Change, Fact, pieces_of, reduce
from kneser.check.facts.subjects import KNOT
from kneser.check.questions import homeomorphic
from kneser.cli.commands import is_
from kneser.cli.main import _files, main
from kneser.questions import subjects
from kneser.questions.catalogue import BY_COMMAND, BY_NAME, PROVABLE
from kneser.questions.record import INTEGER, Option, Question
from tests.check.documents import FIXTURES, accept, refuse
from tests.support.oracle import needs

DOCS = Path(__file__).parents[2] / "docs"


def test_the_prover_and_the_checker_have_the_same_questions():
    assert sorted(PROVABLE) == sorted(checked.NAMES)


@pytest.mark.parametrize("name", BY_NAME)
def test_a_record_matches_its_function(name):
    record = BY_NAME[name]
    parameters = inspect.signature(record.public_function()).parameters
    for option in record.options:
        assert parameters[option.name].default == option.default
    if record.command:
        assert record.command not in _files()
        assert record.command.removeprefix("is ") in (DOCS / "command.md").read_text("utf-8")


@pytest.mark.parametrize("name", PROVABLE)
def test_a_question_with_certificates_has_every_part(name):
    record, own = BY_NAME[name], checked.named(name)
    assert {option.name for option in record.options if option.stated} == set(own.options)
    prover = inspect.signature(resolve_name(*record.prover.args))
    prover.bind("subject", "run", **{option.name: option.default for option in record.options})
    assert f"`{name}`" in (DOCS / "certificate-format.md").read_text("utf-8")
    assert f'`"{name}"`' in (DOCS / "certificates.md").read_text("utf-8")

    stored = [json.loads(path.read_bytes()) for path in FIXTURES.glob(f"{name}*.json")]
    stored = [document for document in stored if document["question"] == name]
    assert stored, "a question needs a certificate in tests/check/fixtures"
    for document in stored:  # what the prover's side reads, it writes back
        claim = kn.Claim(accept(document))
        parts = name, claim.options, claim.subject, claim.answer, document["steps"], claim.label
        assert kn.verify(kn.Certificate(*parts)) == claim


def test_the_records_load_no_search():
    script = "import sys, kneser.questions.catalogue; print(*sys.modules)"
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert not {"kneser.lpcore", "kneser.triangulation"} & set(ran.stdout.split())


@pytest.mark.parametrize(
    ("subject", "keywords", "label"),
    [
        ("cPcbbbiht", {}, None),
        ("cPcbbbiht", {"label": "=1+1"}, "=1+1"),
        (("mine", kn.load("baa")), {}, "mine"),
        (("mine", kn.load("baa")), {"label": ""}, None),
        pytest.param("cPcbbbiht_BaCB(1,2)", {}, "cPcbbbiht_BaCB(1,2)", marks=needs("snappy")),
        ("baa", {"label": "é" * 300}, "é" * 199 + "…"),
    ],
)
def test_labels(subject, keywords, label):
    certificate = kn.prove("ball", subject, **keywords)
    assert certificate.label == kn.verify(certificate).label == label


def test_a_file_gives_its_entry_s_label(tmp_path):
    for name, content in ("one.txt", "baa my ball\n"), ("one.pd", "PD[X[1,1,2,2]]\n"):
        (tmp_path / name).write_text(content)
    assert kn.prove("ball", tmp_path / "one.txt").label == "my ball"
    assert kn.prove("unknot", str(tmp_path / "one.pd")).label is None


@needs("snappy")
def test_the_command_labels_its_certificates(tmp_path, capsys):
    (tmp_path / "list.txt").write_text("baa my ball\nbGaj\ncPcbbbiht_BaCB(1,2)\n")
    folder = tmp_path / "proofs"
    words = "handlebody", tmp_path / "list.txt", "--certificates", folder, "--jobs", 1
    assert main(list(map(str, words))) == 0
    assert capsys.readouterr().out.startswith("my ball\tyes, of genus 0\nbGaj\tyes, of genus 1\n")
    labels = [kn.verify(path).label for path in sorted(folder.iterdir())]
    assert labels == ["my ball", None, "cPcbbbiht_BaCB(1,2)"]


class TestANewQuestion:
    """Two records make a question, with its own option, subject, change and fact."""

    @pytest.fixture(autouse=True)
    def question(self, monkeypatch):
        def prover(two, run, cls):
            steps = [("copy",), ("count", two[0].size), ("done",)]
            return two[0].size, steps, {"cls": cls or (1,)}

        def count(leaf, steps, size):
            leaf.values["size"] = size if size == leaf.piece.size else None
            return "Count."

        copy = Change(0, lambda piece, steps: (pieces_of(piece.table, steps), "Copy."))

        def rule(two, claim, steps):
            [leaf] = reduce(two[0], steps, {**RULES, "copy": copy, "count": Fact(1, count)})
            return "Counted." if leaf.values.get("size") == claim.answer else None

        self.own = claims.Question(
            [homeomorphic.pair(claims.TRIANGULATION, KNOT)], rule, lambda claim: "it is so", ["cls"]
        )
        record = Question(
            name="size",
            function="load",
            subject=subjects.pair(subjects.MANIFOLD_OR_KNOT),
            answer=INTEGER,
            options=(Option("cls", None, lambda value, _: tuple(value), stated=True),),
            prover=prover,
        )
        monkeypatch.setitem(BY_NAME, "size", record)
        monkeypatch.setattr("kneser.proofs.proving.PROVABLE", ("size",))
        monkeypatch.setattr("kneser.proofs.proving._OPTIONS", {"cls"})
        monkeypatch.setattr(checked, "named", lambda name: self.own)

    def test_it_is_proved_and_read_back(self):
        two = kn.load("cPcbbbiht"), kn.Link.from_braid([1, 1, 1])
        claim = kn.verify(kn.prove("size", (("eight", two[0]), two[1]), cls=[2, 3]))
        assert (claim.subject, claim.answer, claim.options) == (two, 2, {"cls": (2, 3)})
        assert claim.label == "eight and ?"
        assert "Subject: cPcbbbiht and the knot with PD code" in str(claim)
        assert kn.prove("size", two).options == {"cls": (1,)}
        with pytest.raises(kn.InvalidInput, match="as a pair"):
            kn.prove("size", "baa")

    def test_nothing_new_passes_in_version_1(self):
        old = json.loads(b"".join(kn.prove("size", ["baa", "baa"])._text())) | {"version": 1}
        refuse(old, "the question size needs version 2")
        self.own = claims.Question(self.own.subjects, self.own.rule, str, ["cls"], version=1)
        refuse(old, "the kind pair needs version 2")
        self.own.subjects[0] = self.own.subjects[0]._replace(version=1)
        refuse(old, "the record copy needs version 2")
        with pytest.raises(Refusal, match="the record count needs version 2"):
            accept(old | {"steps": old["steps"][1:]})


def test_an_option_of_one_yes_or_no_question(monkeypatch, capsys):
    seed = Option("seed_too", 0, lambda value, _: value, help="a number", parse=int)
    asked = []
    record = replace(BY_COMMAND["is ball"], options=(seed,), prover=None)
    monkeypatch.setattr(Question, "public_function", lambda _: lambda t, **k: asked.append(k))
    monkeypatch.setitem(is_.QUESTIONS, "ball", record)
    monkeypatch.setitem(is_.OPTIONS, "seed_too", seed._replace(default=is_.SUPPRESS))
    for words in ["--seed-too", "7"], []:
        assert main(["is", "ball", "baa", *words]) == 0
    assert [(k["seed_too"], "shortcuts" in k) for k in asked] == [(7, False), (0, False)]
    for words, message in [
        (["sphere", "--seed-too", "7"], "does not take"),
        (["ball", "--seed-too", "x"], "cannot read 'x'"),
        (["ball", "--certificate", "a.cert"], "has no certificates"),
    ]:
        assert main(["is", *words, "baa"]) == 2
        assert message in capsys.readouterr().err
