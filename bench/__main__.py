"""Measure the benchmarks, save their rows, and rewrite the manual's figures: ``python -m bench``.

Without names it takes every benchmark that has not been measured at this commit: the README's,
then the stalest. Each row is saved as it ends, so after an interruption the same command goes on.
"""

import argparse
import math
import subprocess
import sys
import time
from importlib.util import find_spec

import pytest

from bench import report, results


def arguments():
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", help="topics or benchmarks: angles, or angles::test_taut")
    add("--lanes", type=int, default=2, help="one-core benchmarks to run side by side (default 2)")
    add("--minutes", type=float, default=math.inf, help="start no benchmark after this long")
    add("--exhaustive", action="store_true", help="include those that take minutes each")
    add("--list", action="store_true", help="only show what is stale, in order")
    return parser


def measure(names, marks, deadline, *options):
    """Run those of the benchmarks that have these marks, and return whether all passed."""
    command = [sys.executable, "-m", "pytest", "-q", "--full", "--benchmark-disable", "-m", marks]
    command += [f"--save={results.PATH}", f"--deadline={deadline}", *options]
    command += [f"bench/test_{name.replace('::', '.py::')}" for name in names]
    status = subprocess.call(command, cwd=results.ROOT)
    return status in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)


def main(words=None):
    parser = arguments()
    options = parser.parse_args(words)
    if options.lanes < 1:
        parser.error("--lanes must be at least 1")
    known, rows = results.benchmarks(), results.load()
    if unknown := set(options.names) - {*known, *map(results.topic_of, known)}:
        parser.error(f"there is no benchmark {min(unknown)}; --list shows their names")
    names = [name for name in known if {name, results.topic_of(name)} & set(options.names)]
    names = names or results.stalest_first(known, rows, results.commit())
    names.sort(key=lambda name: name not in report.HEADLINES)
    if not options.exhaustive:
        names = [n for n in names if n in options.names or not results.is_exhaustive(known[n])]
    if options.list:
        for name in names:
            print(name, rows[name]["commit"] if name in rows else "never measured")
        return 0
    if not (find_spec("regina") and find_spec("snappy")):
        parser.error("the published figures need Regina and SnapPy; `pytest bench` runs without")

    deadline = time.time() + 60 * options.minutes
    lanes = f"-n{options.lanes}", "--dist=loadgroup", "--no-loadscope-reorder"
    try:
        passed = not names or (
            measure(names, "two_cores", deadline)
            & measure(names, "not two_cores", deadline, *lanes)
        )
    except KeyboardInterrupt:
        passed = False
    results.replace(dict.fromkeys(rows.keys() - known.keys()))
    report.main()
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
