"""The stand-alone command: check files, and say what they prove."""

import argparse
import io
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .reports import outcome_of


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
    outcomes: Iterator[dict[str, Any]] = map(outcome_of, paths)
    summary, refused = None, False
    if args.jobs > 1:  # imported here, so that one file in one process does not depend on them
        from .pool import side_by_side

        outcomes = side_by_side(paths, args.jobs)
    if len(paths) > 1 and not (args.json or args.quiet):
        from .summary import Summary

        summary = Summary()
    for path, outcome in zip(paths, outcomes, strict=True):
        name = path if path.isprintable() else repr(path)
        refused |= "error" in outcome
        if args.json:
            print(json.dumps({"input": path, **outcome}), flush=True)
        elif "error" in outcome:
            print(f"{name}\tRefused: {outcome['error']}.", file=sys.stderr)
        elif not args.quiet:
            report = f"\t{summary.add(outcome)}" if summary else f"\n{outcome['text']}"
            print(name + report, flush=True)
    if summary:
        print(summary.ending(len(paths)))
    return int(refused)


def certificates_in(name: str) -> list[str]:
    """The ``.cert`` files of a folder, with numbered ones in order; or else the name itself."""
    if not os.path.isdir(name):
        return [name]
    return sorted(map(str, Path(name).glob("*.cert")), key=lambda path: (len(path), path))
