"""Check certificates, and print the claims that they prove.

The status is 0 only if every certificate proves its claim. Read the claim: a
valid certificate may be about another question or subject than you meant.

example:
  kneser verify sphere.cert
"""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import kneser
from kneser.batch.outcomes import Failed
from kneser.batch.values import readable
from kneser.check.command import subject_name
from kneser.cli.options import Parser, add_batch
from kneser.cli.questions import Question, answer_all
from kneser.common.errors import InvalidInput
from kneser.triangulation.formats.row import Row


def configure(parser: Parser) -> None:
    parser.usage = "%(prog)s [options] CERTIFICATE..."
    parser.add_argument(
        "inputs",
        nargs="+",
        metavar="CERTIFICATE",
        help="a file, a directory of .cert files, or - for standard input",
    )
    add_batch(parser)


def run(args: Namespace) -> int:
    piped = "-" in args.inputs
    if piped and (len(args.inputs) > 1 or args.timeout is not None or args.scheduler):
        raise InvalidInput("- must be the only certificate, without --timeout or --scheduler")
    question = Question(kneser.verify, _describe, lambda claim: claim["text"], subject=_path)
    return answer_all(args, question, _rows(args.inputs))


def _rows(names: list[str]) -> Iterator[Row | Failed]:
    for name in names:
        paths = list(Path(name).glob("*.cert")) if os.path.isdir(name) else [Path(name)]
        if not paths:  # which must not pass for a directory of valid proofs
            yield Failed(InvalidInput(f"{name} holds no .cert file"), name)
        for path in sorted(paths, key=lambda path: (len(path.name), path.name)):
            text = str(path) if os.path.isdir(name) else name
            yield Row(text, file="/dev/stdin" if name == "-" else str(path.absolute()))


def _path(row: Row) -> str:
    return row.file


def _describe(claim: kneser.Claim) -> dict[str, Any]:
    return {
        "question": claim.question,
        "options": claim.options,
        "subject": subject_name(claim._checked),
        "answer": _plain_answer(claim),
        "theorems": list(claim.theorems),
        "text": str(claim),
    }


def _plain_answer(claim: kneser.Claim) -> Any:
    if claim.question == "summands":
        return readable(claim.answer)
    return claim._checked.answer  # a boolean or vectors, as the file states them
