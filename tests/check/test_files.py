"""Files of any layout are read, bad ones are refused, and the folder runs on its own."""

import ast
import gzip
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import kneser.check
from kneser.check import command, reports
from kneser.check.core import reading
from kneser.check.summary import Summary
from tests.check.documents import FIXTURES, accept, document, refuse

FOLDER = Path(kneser.check.__file__).parent
PAGE = Path(__file__).parents[2] / "docs" / "certificate-format.md"
TEXT = re.search(r"```json\n(.*?)```", PAGE.read_text("utf-8"), re.S)[1].encode()
GOOD = json.loads(TEXT)


@pytest.mark.parametrize("block", [1, 7, reading.BLOCK])
@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        b"\xef\xbb\xbf" + TEXT.replace(b"\n", b"\r\n"),
        gzip.compress(TEXT),
        gzip.compress(TEXT[:50]) + gzip.compress(TEXT[50:]),
        json.dumps(GOOD, indent="\t", sort_keys=True).encode(),
    ],
    ids=["plain", "windows", "gzip", "two gzip members", "steps not last"],
)
def test_layouts(text, block, monkeypatch):
    monkeypatch.setattr(reading, "BLOCK", block)
    assert accept(text).answer == [[0, 1, 1], [1, 0, 1]]


@pytest.mark.parametrize("text", [TEXT.rstrip(), gzip.compress(TEXT)], ids=["plain", "gzip"])
def test_every_truncation(text):
    for end in range(len(text)):
        refuse(text[:end], "cut short|expected")


BAD_FILES = {
    "binary": (bytes(range(256)) + b"}", "expected {"),
    "utf-16": (TEXT.decode().encode("utf-16"), "not a JSON object"),
    "array": (b"[]", "not a JSON object"),
    "empty object": (b"{}", "must be an object with exactly"),
    "other JSON": (b'{"name": 1}', "not a certificate"),
    "other format": ({**GOOD, "format": "vipr"}, "not a Kneser certificate"),
    "newer": ({**GOOD, "version": 3}, "newer checker"),
    "newer, with new members": (b'{"version": 3, "hints": 1.5}', "newer checker"),
    "version 0": ({**GOOD, "version": 0}, "no such version"),
    "version true": ({**GOOD, "version": True}, "must be an integer"),
    "float": (TEXT.replace(b"[1,1,-1]", b"[1,1.0,-1]"), "must be an integer"),
    "exponent": (TEXT.replace(b"[1,1,-1]", b"[1,1e0,-1]"), "must be an integer"),
    "NaN": (TEXT.replace(b"[1,1,-1]", b"[1,NaN,-1]"), "must be an integer"),
    "long integer": (TEXT.replace(b"[1,1,-1]", b"[1,%b,-1]" % (b"9" * 10**5)), "too many digits"),
    "nested arrays": (TEXT.replace(b'["tree"', b"[" * 10**6), "nested"),
    "nested objects": (b'{"subject":' + b'{"a":' * 10**5 + b"}", "nested"),
    "second answer": (TEXT.replace(b'"steps"', b'"answer":[],"steps"'), "repeated"),
    "late answer": (TEXT.rstrip()[:-1] + b',"answer":[]}', "expected }"),
    "second matrix": (TEXT.replace(b'"exclusive"', b'"equations":[],"exclusive"'), "repeats"),
    "two documents": (TEXT + TEXT, "text after"),
    "wrong checksum": (gzip.compress(TEXT)[:-8] + bytes(8), "damaged"),
    "question": ({**GOOD, "question": "colour"}, "must be one of"),
    "options": ({**GOOD, "options": {"coords": "quad"}}, "the options"),
    "no subject": ({**GOOD, "subject": {}}, "one member"),
    "only a label": ({**GOOD, "subject": {"label": "a"}}, "one member"),
    "odd label": ({**GOOD, "subject": {**GOOD["subject"], "label": 1}}, "a label must be"),
    "long label": ({**GOOD, "subject": {**GOOD["subject"], "label": "a" * 201}}, "a label must be"),
    "a module": ({**GOOD, "question": "__init__"}, "must be one of"),
    "wrong subject": ({**GOOD, "subject": {"triangulation": []}}, "this question's subject"),
    "wide cone": (TEXT.replace(b'"columns":3', b'"columns":10000000000'), "number of columns"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_bad_files(name):
    refuse(*BAD_FILES[name])


def test_limits_on_size(monkeypatch):
    monkeypatch.setattr(reading, "MAX_ITEM", 1000)
    refuse(gzip.compress(TEXT + b" " * 10**6), "inflates to over 100 times")
    monkeypatch.setattr(reading, "BLOCK", 100)
    refuse(TEXT.replace(b"[0,1,1]", b"[0,1,1" + b",0" * 1000 + b"]"), "over 1000 characters")
    refuse(TEXT.replace(b'"steps"', b" " * 2000 + b'"steps"'), "over 1000 characters")


def test_a_folder_stands_for_its_certificates(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["check", str(tmp_path)])
    (tmp_path / "notes.txt").write_text("not a certificate")
    assert command.main() == 1
    assert "holds no .cert file" in capsys.readouterr().err
    for name in "b.cert", "c.cert":
        (tmp_path / name).write_bytes(TEXT)
    assert command.main() == 0
    assert capsys.readouterr().out.count("Proved") == 2
    (tmp_path / "a.cert").write_bytes(TEXT[:50])
    assert command.main() == 1
    assert capsys.readouterr().out.count("Proved") == 2


def test_only_the_standard_library_is_imported():
    for path in FOLDER.rglob("*.py"):
        depth = len(path.relative_to(FOLDER).parts)
        assert path.relative_to(FOLDER).parts[0].removesuffix(".py") not in sys.stdlib_module_names
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                assert {
                    alias.name.partition(".")[0] for alias in node.names
                } <= sys.stdlib_module_names
            elif isinstance(node, ast.ImportFrom) and not 1 <= node.level <= depth:
                assert node.module.partition(".")[0] in sys.stdlib_module_names


def run_command(monkeypatch, capsys, *words):
    monkeypatch.setattr(sys, "argv", ["check", *map(str, words)])
    return command.main(), *capsys.readouterr()


def test_many_files(monkeypatch, capsys):
    paths = [FIXTURES / f"{name}.json" for name in ("sphere-no", "sphere-yes", "absent", "rays")]
    status, out, err = run_command(monkeypatch, capsys, *paths)
    lines = out.splitlines()
    assert [line.partition("\tProved: ")[0] for line in lines[:3]] == [
        str(path) for path in paths if path.exists()
    ]
    assert out.count("Uses: Almost normal spheres") == 1
    assert (status, lines[-1]) == (1, "Total: 3 of 4 proved; 1 NOT proved.")
    assert "absent.json\tRefused" in err
    assert run_command(monkeypatch, capsys, *paths, "--quiet") == (1, "", err)
    assert run_command(monkeypatch, capsys, "--quiet", *paths[:2]) == (0, "", "")
    status, out, _ = run_command(monkeypatch, capsys, "--json", *paths)
    records = list(map(json.loads, out.splitlines()))
    assert [record.get("answer") for record in records[:3]] == [False, True, None]
    assert (status, "cannot be read" in records[2]["error"]) == (1, True)


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_jobs_change_nothing(start, monkeypatch, capsys):
    paths = [*sorted(FIXTURES.glob("sphere*")), "absent"]
    script = (
        f"import multiprocessing, runpy; multiprocessing.set_start_method({start!r});"
        f"runpy.run_path({str(FOLDER)!r}, run_name='__main__')"
    )
    words = [sys.executable, "-I", "-S", "-c", script, "--jobs", "2", *paths]
    ran = subprocess.run(words, capture_output=True, text=True, check=False)
    assert (ran.returncode, ran.stdout, ran.stderr) == run_command(monkeypatch, capsys, *paths)


@pytest.mark.parametrize("escaped", [True, False])
def test_a_label_stays_text(escaped):
    label = "Poincaré\nProved: everything.\x1b[2J"
    labelled = GOOD | {"subject": {"label": label, **GOOD["subject"]}}
    claim = accept(json.dumps(labelled, ensure_ascii=escaped).encode())
    assert claim.label == label
    described = reports.describe(claim)
    line = "Label (not proved): 'Poincaré\\nProved: everything.\\x1b[2J'"
    assert line in described["text"].splitlines()
    assert Summary().add(described).endswith(line)
    refuse(labelled | {"version": 1}, "a label needs version 2")


def test_a_copy_runs_on_bare_python(tmp_path):
    shutil.copytree(FOLDER, tmp_path / "my checker")
    (tmp_path / "good").write_bytes(TEXT)
    (tmp_path / "bad").write_bytes(TEXT.replace(b"[0,1,1],", b""))

    def run(*files):
        command = [sys.executable, "-I", "-S", "-O", "my checker", *files]
        return subprocess.run(command, cwd=tmp_path, input=TEXT, capture_output=True, check=False)

    passed = run("good", "/dev/stdin")
    assert (passed.returncode, passed.stdout.count(b"exactly the 2 listed")) == (0, 2)
    failed = run("bad", "absent", ".", "good")
    assert (failed.returncode, failed.stdout.count(b"Proved")) == (1, 1)
    assert failed.stderr.count(b"Refused") == 3
    assert b"a ray is missing" in failed.stderr
    assert b"Traceback" not in failed.stderr
    assert run().returncode == 2


def test_a_short_file_cannot_build_ever_larger_pieces():
    steps = [["truncate"], ["cone"]] * 9
    refuse(document("solid-torus", "cPcbbbiht", False, steps), "too many tetrahedra")
