"""Answer yes or no: is it a sphere, an unknot, Haken, and so on.

questions:
  sphere          the 3-sphere
  ball            the 3-ball
  solid-torus     a solid torus, with real or ideal boundary
  unknot          the trivial knot, given by a diagram or an exterior
  zero-efficient  a triangulation with no non-trivial normal sphere or disc
  irreducible     a closed manifold in which every sphere bounds a ball
  haken           a closed orientable irreducible manifold with a two-sided
                  incompressible surface

example:
  kneser is sphere eLAkaccddjgjqc --certificate sphere.cert
"""

from argparse import Namespace

import kneser
from kneser.cli.inputs import input_rows
from kneser.cli.options import Parser, add_certificates, add_inputs, add_search
from kneser.cli.questions import Question, answer_all

QUESTIONS = ("sphere", "ball", "solid-torus", "unknot", "zero-efficient", "irreducible", "haken")


def configure(parser: Parser) -> None:
    parser.add_argument("question", choices=QUESTIONS, metavar="QUESTION", help="one of the above")
    add_inputs(parser, "QUESTION")
    add_certificates(parser)
    add_search(parser, shortcuts=True)


def run(args: Namespace) -> int:
    decide = getattr(kneser, f"is_{args.question.replace('-', '_')}")
    return answer_all(args, Question(decide), input_rows(args, links=args.question == "unknot"))
