"""Find the crosscap number of a knot, or proven bounds on it.

The input is a diagram or a knot exterior. With --json the answer is [low, high].

example:
  kneser crosscap --format dt "4 6 2"
"""

from argparse import Namespace
from functools import partial

import kneser
from kneser.cli.inputs import input_rows
from kneser.cli.options import Parser, add_inputs, add_search, whole_number
from kneser.cli.questions import Question, answer_all


def configure(parser: Parser) -> None:
    parser.add_argument(
        "--effort",
        type=whole_number(0),
        default=1,
        metavar="N",
        help="work N times as long to close the gap between the bounds",
    )
    add_inputs(parser)
    add_search(parser, shortcuts=True)


def run(args: Namespace) -> int:
    question = Question(partial(kneser.crosscap_bounds, effort=args.effort), list, _show)
    return answer_all(args, question, input_rows(args, links=True))


def _show(bounds: list[int]) -> str:
    low, high = bounds
    return str(low) if low == high else f"between {low} and {high}"
