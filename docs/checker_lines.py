"""Count the lines of the checker that each question needs, for ``certificates.md``.

Run ``python docs/checker_lines.py`` to rewrite that page's table.
"""

import ast
import re
from functools import cache
from pathlib import Path

from kneser.check import questions

PAGE = Path(__file__).with_name("certificates.md")
FOLDER = Path(questions.__file__).parents[1]
TOP = ["__init__", "__main__", "checking", "command", "reports", "questions/__init__"]
CORE = {*FOLDER.glob("core/*.py"), *(FOLDER / f"{name}.py" for name in TOP)}
HEAD = "| question | files | lines, at most |\n|---|---|---|\n"


@cache
def imported_by(path):
    """The checker's files that a file imports anywhere, be it inside a function."""
    found = set()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            names = [module, module.parent / "__init__", *(module / x.name for x in node.names)]
            found |= {file for name in names if (file := name.with_suffix(".py")).is_file()}
    return found


def files_of(question):
    """The files outside the core that a question's certificates may run."""
    found = [FOLDER / "questions" / f"{question.replace('-', '_')}.py"]
    for path in found:
        found += imported_by(path) - CORE - set(found)
    return set(found)


def lines(paths):
    return sum(path.read_text("utf-8").count("\n") for path in paths)


def page():
    """The page with a current table. Rounding up to hundreds keeps it so through small changes."""

    def row(name, files):
        return -(-lines(files) // 100) * 100, name, len(files)

    rows = [row("the core", CORE), *sorted(row(f"`{q}`", files_of(q)) for q in questions.NAMES)]
    table = "".join(f"| {name} | {files} | {most:,} |\n" for most, name, files in rows)
    return re.sub(re.escape(HEAD) + r"(\|.*\n)*", HEAD + table, PAGE.read_text("utf-8"))


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
