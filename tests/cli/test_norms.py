"""The commands for the genus, the norm, its ball and the Alexander polynomial."""

import json

import pytest

import kneser as kn
from kneser.cli.main import main

WHITEHEAD = "DT:[(6,8),(2,10,4)]"


@pytest.mark.parametrize(
    ("words", "answer"),
    [
        (["genus", "--format", "dt", "4 8 12 2 -16 -18 6 -20 -22 -14 -10"], "3"),
        (["genus", "cPcbbbiht", "--no-shortcuts"], "1"),
        (["norm", "cPcbbbiht"], "1"),
        *((["norm", f"--cls={cls}", WHITEHEAD], "5") for cls in ["-3,2", "(3, −2)", "[3 2]"]),
        (["norm-ball", WHITEHEAD], "(-1,-1) (-1,1) (1,-1) (1,1)"),
        (["alexander", "cPcbbbiht"], "t^2 - 3*t + 1"),
    ],
)
def test_answers(words, answer, capsys):
    assert main(words) == 0
    assert capsys.readouterr().out == f"{answer}\n"


def test_json(capsys):
    assert main(["norm-ball", "T(2,4)", "--json"]) == 0
    ball = json.loads(capsys.readouterr().out)["answer"]
    assert (ball["vertices"][1], ball["null_space"]) == (["1/2", "1/2"], [[1, -1]])


def test_a_certificate_keeps_the_diagram_and_the_class(tmp_path):
    path = tmp_path / "norm.cert"
    assert main(["norm", "--cls", "3,-2", WHITEHEAD, "--certificate", str(path)]) == 0
    claim = kn.verify(path)
    assert (claim.answer, claim.options["cls"], claim.subject.component_count) == (5, (3, -2), 2)


def test_a_missing_class_is_named(capsys):
    assert main(["norm", WHITEHEAD]) != 0
    assert "cls is needed: 2 integers" in capsys.readouterr().err
