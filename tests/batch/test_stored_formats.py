"""Results files of each released format still resume. Never regenerate the fixtures."""

import json
import re
from pathlib import Path

import kneser as kn
from kneser.cli.main import main

INPUTS = ["bkaagb", "bkaajj", "bkaagj"]


def from_an_older_release(name, folder):
    stored = (Path(__file__).parent / "fixtures" / name).read_text()
    stored = re.sub(r'"release": "[^"]*"', '"release": "0.0.0"', stored)
    (folder / name).write_text(stored)
    return folder / name, stored


def test_the_command_resumes_format_1(tmp_path):
    path, stored = from_an_older_release("command-1.jsonl", tmp_path)
    assert main(["is", "sphere", *INPUTS, "--output", str(path), "--resume"]) == 0
    assert path.read_text().startswith(stored)
    answers = [json.loads(line)["answer"] for line in path.read_text().splitlines()]
    assert answers == [True, False, True]


def test_a_sweep_resumes_format_1(tmp_path):
    path, stored = from_an_older_release("sweep-1.jsonl", tmp_path)
    results = kn.sweep(kn.summands, INPUTS, output=path, resume=True, jobs=1)
    assert [[str(t.homology()) for t in r.answer] for r in results] == [[], ["Z_4"], []]
    assert path.read_text().startswith(stored)
