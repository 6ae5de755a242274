"""Split a closed manifold into its prime summands.

Prints the signatures of the summands, joined by #, or S3 if there are none.
They are determined up to orientation. --output FILE.rga saves them for Regina.

example:
  kneser summands fLAPcacceeejkkkkw
"""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import kneser
from kneser.cli.options import Parser, add_certificates, add_inputs, add_search
from kneser.cli.questions import Question, answer_all


def configure(parser: Parser) -> None:
    add_inputs(parser)
    add_certificates(parser)
    add_search(parser, shortcuts=True)


def run(args: Namespace) -> int:
    return answer_all(args, Question(kneser.summands, _signatures, _show, (".rga",), _export))


def _signatures(summands: Sequence[kneser.Triangulation]) -> list[str]:
    return [summand.isosig() for summand in summands]


def _show(signatures: list[str]) -> str:
    return " # ".join(signatures) or "S3"


def _export(path: Path, answers: Iterator[Any]) -> None:
    """A container for each input, which holds its summands."""
    rows = (
        row._replace(label=f"Summand {number}", folders=(*row.folders, row.label), content=summand)
        for row in answers
        for number, summand in enumerate(row.content, 1)
    )
    kneser.write(path, rows)
