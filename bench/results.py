"""The saved results, ``bench/results.jsonl``, from which every published figure is printed.

Each line is the row of one benchmark: its name, such as ``angles::test_taut``, its description and
cases, and when, where and at which commit it was measured.
"""

import ast
import fcntl
import json
import os
import platform
import re
import subprocess
from datetime import UTC, datetime
from pathlib import Path

from kneser.common.atomic import atomic_write

ROOT = Path(__file__).resolve().parents[1]
PATH = ROOT / "bench" / "results.jsonl"

#: The files on which a measurement depends, as Git's pathspecs: all but those that show it.
MEASURED = [".", ":!docs", ":!README.md", ":!bench/results.jsonl"]

#: Marks the commit of a row that was measured with changes on top of it.
CHANGED = "+changes"


def source(topic):
    return ast.parse((ROOT / "bench" / f"test_{topic}.py").read_text("utf-8"))


def benchmarks():
    """The syntax tree of every benchmark, by name, in the order of the files and lines."""
    topics = sorted(path.stem.removeprefix("test_") for path in ROOT.glob("bench/test_*.py"))
    return {
        f"{topic}::{node.name}": node
        for topic in topics
        for node in source(topic).body
        if isinstance(node, ast.FunctionDef) and node.name.startswith("test_")
    }


def is_exhaustive(function):
    return "pytest.mark.exhaustive" in map(ast.unparse, function.decorator_list)


def topic_of(name):
    return name.partition("::")[0]


def load(path=PATH):
    """The rows, by name."""
    lines = path.read_text("utf-8").splitlines() if path.exists() else []
    return {row["name"]: row for row in map(json.loads, lines)}


def replace(rows, path=PATH):
    """Save these rows, by name, and keep the others. A row of None is removed."""
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        fcntl.flock(folder, fcntl.LOCK_EX)  # two lanes save side by side
        merged = load(path) | rows
        with atomic_write(path) as file:
            for row in filter(None, map(merged.get, sorted(merged))):
                line = json.dumps(_shortened(row), ensure_ascii=False, separators=(",", ":"))
                file.write(f"{line}\n".encode())
    finally:
        os.close(folder)


def _shortened(value):
    if isinstance(value, dict):
        return {key: _shortened(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_shortened, value))
    return float(f"{value:.4g}") if isinstance(value, float) else value


def commit():
    """The last commit that changed what is measured."""

    def git(*words):
        return subprocess.check_output(["git", *words, "--", *MEASURED], cwd=ROOT, text=True)

    changed = git("status", "--porcelain", "--untracked-files=no")
    return git("log", "-1", "--format=%H")[:7] + CHANGED * bool(changed)


def hardware():
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}"


def stamp():
    """What a row records of the circumstances in which it is measured now."""
    date = datetime.now(UTC).isoformat(timespec="seconds")
    return {"commit": commit(), "date": date, "hardware": hardware()}


def stalest_first(names, rows, current):
    """Those that failed or were not measured at the commit ``current``, the oldest first."""

    def is_fresh(row):
        failed = any(case.get("failed") for case in row["cases"])
        return row["commit"] == current and not failed and not current.endswith(CHANGED)

    stale = [name for name in names if name not in rows or not is_fresh(rows[name])]
    return sorted(stale, key=lambda name: rows[name]["date"] if name in rows else "")
