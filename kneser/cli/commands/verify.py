"""Check certificates, and print the claims that they prove.

The status is 0 only if every certificate proves its claim. Read the claim: a
valid certificate may be about another question or subject than you meant. For
many files it prints a line each, then the theorems that they use, and a total.

example:
  kneser verify sphere.cert
"""

from __future__ import annotations

import os
import sys
from argparse import SUPPRESS, Namespace
from collections.abc import Iterator
from contextlib import redirect_stdout
from functools import partial
from operator import itemgetter
from pathlib import Path
from typing import Any

import kneser
from kneser.batch.outcomes import Failed
from kneser.check import reports
from kneser.check.command import certificates_in
from kneser.check.summary import Summary
from kneser.cli.batches import workers
from kneser.cli.options import Parser, add_batch
from kneser.cli.questions import Question, answer_all
from kneser.common import tuning
from kneser.common.errors import InvalidInput
from kneser.questions.catalogue import BY_NAME
from kneser.triangulation.formats.row import Row


def configure(parser: Parser) -> None:
    parser.usage = "%(prog)s [options] CERTIFICATE..."
    parser.add_argument(
        "inputs",
        nargs="+",
        metavar="CERTIFICATE",
        help="a file, a directory of .cert files, or - for standard input",
    )
    parser.add_argument(
        "--quiet", action="store_true", default=SUPPRESS, help="print only the refusals"
    )
    add_batch(parser)


def run(args: Namespace) -> int:
    piped = "-" in args.inputs
    if piped and (len(args.inputs) > 1 or args.timeout is not None or args.scheduler):
        raise InvalidInput("- must be the only certificate, without --timeout or --scheduler")
    quiet = vars(args).pop("quiet", False)
    if quiet and (args.json or args.output):
        raise InvalidInput("--quiet prints no claims, so it cannot go with --json or --output")
    rows, summary = list(_rows(args.inputs)), Summary()
    in_brief = len(rows) > 1 and not (args.json or args.output)
    show = summary.add if in_brief else itemgetter("text")
    spare = 1 if args.scheduler else max(1, workers(args) // len(rows))
    verify = partial(_verify, jobs=spare, insist=args.jobs is not None)
    with open(os.devnull, "w") as null, redirect_stdout(null if quiet else sys.stdout):
        status = answer_all(args, Question(verify, _describe, show, subject=_path), rows)
        if in_brief:
            print(summary.ending(len(rows)))
    return status


def _rows(names: list[str]) -> Iterator[Row | Failed]:
    for name in names:
        paths = certificates_in(name) if name != "-" else [name]
        if not paths:  # which must not pass for a directory of valid proofs
            yield Failed(InvalidInput(f"{name} holds no .cert file"), name)
        for path in paths:
            yield Row(path, file="/dev/stdin" if path == "-" else str(Path(path).absolute()))


def _verify(path: str, jobs: int, insist: bool) -> kneser.Claim:
    """Check one file, in ``jobs`` processes if it is large or the user gave ``--jobs``."""
    is_large = os.path.isfile(path) and os.path.getsize(path) >= tuning.SHARED_CERTIFICATE_BYTES
    return kneser.verify(path, jobs=jobs if insist or is_large else 1)


def _path(row: Row) -> str:
    return row.file


def _describe(claim: kneser.Claim) -> dict[str, Any]:
    """The answer is as the question's own command gives it, or else as the file states it."""
    described, record = reports.describe(claim._checked), BY_NAME[claim.question]
    if record.command:
        described["answer"] = record.answer.describe(claim.answer)
    return described
