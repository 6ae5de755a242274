"""Say which manifold a triangulation is.

Prints its name as in Regina's censuses, or "unknown", which proves nothing. With --json, the answer
is null or has the name, family, homology and evidence.

example:
  kneser identify fvPQcdecedekrsnrs
"""

from argparse import Namespace
from functools import partial

import kneser
from kneser.cli.options import Parser, add_inputs, add_search, whole_number
from kneser.cli.questions import Question, answer_all
from kneser.recognition.naming.lookup import BUDGET


def configure(parser: Parser) -> None:
    add_inputs(parser)
    parser.add_argument(
        "--budget",
        type=whole_number(0),
        default=BUDGET,
        metavar="N",
        help=f"other triangulations that each search may look at (default: {BUDGET})",
    )
    add_search(parser)


def run(args: Namespace) -> int:
    return answer_all(args, Question(partial(kneser.identify, budget=args.budget), _facts, _show))


def _facts(manifold: kneser.Manifold | None) -> dict[str, str] | None:
    if manifold is None:
        return None
    return {
        "name": manifold.name,
        "family": manifold.family,
        "homology": str(manifold.homology()),
        "evidence": manifold.evidence,
    }


def _show(facts: dict[str, str] | None) -> str:
    return "unknown" if facts is None else facts["name"]
