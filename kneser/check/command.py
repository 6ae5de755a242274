"""The stand-alone command: check files, and say what they prove."""

import argparse
import io
import json
import os
import runpy
import sys
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from .checking import check_path
from .core.values import Refusal, require
from .reports import Summary, describe
from .sharing import check_shared


def main() -> int:
    """Exit with 0 only if every file proves its claim."""
    parser = argparse.ArgumentParser("check", description="Check Kneser's certificates.")
    parser.add_argument("files", nargs="+", metavar="FILE", help="or a folder of .cert files")
    style = parser.add_mutually_exclusive_group()
    style.add_argument("--json", action="store_true", help="a line of JSON for each file")
    style.add_argument("--quiet", action="store_true", help="print only the refusals")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="use N processes")
    args = parser.parse_intermixed_args()
    if args.jobs < 1:
        parser.error("--jobs must be at least 1")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a label must not fail in an ASCII locale
        sys.stdout.reconfigure(errors="backslashreplace")
    paths = [path for name in args.files for path in certificates_in(name) or [name]]
    summary = Summary()
    for path, outcome in zip(paths, _outcomes(paths, args.jobs), strict=True):
        name = path if path.isprintable() else repr(path)
        line = "" if "error" in outcome else summary.add(outcome)
        if args.json:
            print(json.dumps({"input": path, **outcome}), flush=True)
        elif "error" in outcome:
            print(f"{name}\tRefused: {outcome['error']}.", file=sys.stderr)
        elif not args.quiet:
            print(f"{name}\t{line}" if len(paths) > 1 else f"{name}\n{outcome['text']}", flush=True)
    if len(paths) > 1 and not (args.json or args.quiet):
        print(summary.ending(len(paths)))
    return int(summary.proved < len(paths))


def certificates_in(name: str) -> list[str]:
    """The ``.cert`` files of a folder, with numbered ones in order; or else the name itself."""
    if not os.path.isdir(name):
        return [name]
    return sorted(map(str, Path(name).glob("*.cert")), key=lambda path: (len(path), path))


def _outcomes(paths: list[str], jobs: int) -> Iterator[dict[str, Any]]:
    """The outcome of each file, in order."""
    outcome_of = partial(_outcome, jobs=jobs // len(paths))
    jobs, done = min(jobs, len(paths)), 0
    if jobs == 1:
        yield from map(outcome_of, paths)
        return
    # A process that starts afresh must first make this folder a package, as `__main__` does.
    script = str(Path(__file__).with_name("__main__.py"))
    with ProcessPoolExecutor(jobs, initializer=runpy.run_path, initargs=(script,)) as pool:
        try:
            for outcome in pool.map(outcome_of, paths):
                done += 1
                yield outcome
        except BrokenExecutor:
            error = "a process died before this file was checked; try fewer --jobs"
            yield from ({"error": error} for _ in paths[done:])


def _outcome(path: str, jobs: int) -> dict[str, Any]:
    """The claim that a file proves, or the ``error`` for which it is refused."""
    try:
        require(not os.path.isdir(path), "the folder holds no .cert file")
        return describe(check_path(path, partial(check_shared, jobs=jobs)))
    except Refusal as refusal:
        return {"error": str(refusal)}
