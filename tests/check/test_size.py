"""A certificate needs only the checker's small core, and its own question's files."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from docs.checker_lines import CORE, FOLDER, PAGE, files_of, lines, page
from kneser.check import questions
from tests.check.documents import FIXTURES

#: Runs the command afresh on each file, and prints the checker's files that it has loaded.
LOADED = """
import json, runpy, sys
for path in sys.argv[2:]:
    for name in [name for name in sys.modules if name.partition(".")[0] == "check"]:
        del sys.modules[name]
    runpy.run_path(sys.argv[1] + "/__main__.py")
    from check import command
    words, sys.argv = sys.argv, ["check", "--quiet", path]
    assert command.main() == 0
    sys.argv = words
    print(json.dumps([m.__file__ for name, m in sys.modules.items() if name.startswith("check.")]))
"""


def test_the_core_is_small():
    assert lines(CORE) < 1200


def test_the_manual_counts_the_lines():
    is_current = PAGE.read_text("utf-8") == page()
    assert is_current, "run python docs/checker_lines.py"


def test_a_question_loads_only_the_files_that_are_counted():
    paths = [
        min(FIXTURES.glob(f"{name}*"), key=lambda path: path.stat().st_size)
        for name in questions.NAMES
    ]
    words = [sys.executable, "-I", "-S", "-c", LOADED, FOLDER, *paths]
    printed = subprocess.run(words, capture_output=True, check=True).stdout.splitlines()
    for name, line in zip(questions.NAMES, printed, strict=True):
        assert set(map(Path, json.loads(line))) <= CORE | files_of(name)


def test_the_other_files_may_be_deleted(tmp_path):
    for path in CORE | files_of("sphere"):
        copy = tmp_path / path.relative_to(FOLDER)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)
    subprocess.run([sys.executable, "-I", "-S", tmp_path, FIXTURES / "sphere-no.json"], check=True)
