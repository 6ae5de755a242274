"""Find a smaller triangulation of the same manifold.

Prints its signature, and the input's label if it has one, so the output is
a list that any command reads. --output FILE.rga, .tri, .csv or .tsv saves the
triangulations themselves.

example:
  kneser simplify big.tri --height 1 --output small.tri
"""

from argparse import Namespace
from functools import partial
from typing import Any

import kneser
from kneser.cli.options import Parser, add_inputs, add_search, whole_number
from kneser.cli.questions import Question, answer_all


def configure(parser: Parser) -> None:
    parser.add_argument(
        "--height",
        type=whole_number(0),
        default=0,
        metavar="N",
        help="also search the Pachner graph, with up to N extra tetrahedra",
    )
    parser.add_argument(
        "--keep", type=_edges, default=(), metavar="EDGE,...", help="edges to leave alone"
    )
    add_inputs(parser)
    add_search(parser, lp=False)


def run(args: Namespace) -> int:
    question = Question(
        partial(_simplify, height=args.height, keep=args.keep),
        kneser.Triangulation.isosig,
        exports=(".rga", ".tri", ".csv", ".tsv"),
        is_list=True,
    )
    return answer_all(args, question)


def _simplify(subject: object, **options: Any) -> kneser.Triangulation:
    return kneser.load(subject).simplify(**options)


def _edges(text: str) -> tuple[int, ...]:
    return tuple(whole_number(0)(edge.strip()) for edge in text.split(","))
