"""Genus and the Thurston norm."""

import re
from functools import partial
from typing import Any

from kneser.questions.record import (
    INTEGER,
    SHORTCUTS,
    YES_OR_NO,
    Answer,
    Option,
    PageRow,
    Question,
    Subject,
    lazy,
)
from kneser.questions.subjects import KNOT, MANIFOLD

GENUS_HELP = """\
Find the genus of a knot.

The input is a diagram or a knot exterior.

example:
  kneser genus --format dt "4 8 12 2 -16 -18 6 -20 -22 -14 -10"
"""

NORM_HELP = """\
Find the Thurston norm of a class.

The manifold is orientable, and closed or bounded by tori. Where b1 = 1 the class
may be left out. kneser norm-ball gives the norm of every class.

example:
  kneser norm --cls 3,-2 "DT:[(6,8),(2,10,4)]"
"""

BALL_HELP = """\
Find the unit ball of the Thurston norm.

Prints the vertices of the dual ball. The norm of a class is its greatest pairing
with one of them. --json adds the ball's own vertices and its null space.

example:
  kneser norm-ball "DT:[(6,8),(2,10,4)]"
"""

ALEXANDER_HELP = """\
Find the Alexander polynomial of a knot, a link or a manifold.

It has b1 variables, which for a link are the meridians. With --json the answer has
the text, and the terms as pairs of exponents and a coefficient.

example:
  kneser alexander cPcbbbiht
"""


def _class(text: str) -> tuple[int, ...]:
    """Integers between commas or spaces, perhaps in brackets."""
    inside = text.replace("−", "-").strip().strip("()[]").strip().removesuffix(",")
    return tuple(map(int, re.split(r"\s*,\s*|\s+", inside))) if inside else ()


#: It is checked once the subject is known.
CLASS = Option(
    "cls",
    None,
    check=lambda value, _: value,
    stated=True,
    help="the class: for a link, its values on the meridians; write --cls=-1,2 if it starts with -",
    parse=_class,
    metavar="A,B",
)

#: A diagram, or a triangulation, which comes with its basis of H¹ if b₁ > 1.
MANIFOLD_WITH_BASIS = Subject(
    lazy("kneser.questions._based:load"),
    lazy("kneser.questions._based:encode"),
    lazy("kneser.questions._based:decode"),
)


def _has_rank(ranks: tuple[int, ...], _: object, t: Any) -> bool:
    """Whether a triangulation has a Thurston norm, and one of these first Betti numbers."""
    has_tori = not any(part.euler_characteristic for part in t.boundary_components)
    return t.is_connected and t.is_orientable and has_tori and t.homology().rank in ranks


def _describe_ball(ball: Any) -> dict[str, Any]:
    return {
        "dual_vertices": [*map(list, ball.dual_vertices)],
        "vertices": [[*map(str, vertex)] for vertex in ball.vertices],
        "null_space": [*map(list, ball.null_space)],
    }


def _show_ball(ball: dict[str, Any]) -> str:
    return " ".join(f"({','.join(map(str, vertex))})" for vertex in ball["dual_vertices"])


QUESTIONS = (
    Question(
        name="genus",
        function="genus",
        subject=KNOT,
        answer=INTEGER,
        options=(SHORTCUTS,),
        prover=lazy("kneser.recognition.questions.genus:prove_genus"),
        command="genus",
        help=GENUS_HELP,
    ),
    Question(
        name="thurston-norm",
        function="thurston_norm",
        subject=MANIFOLD_WITH_BASIS,
        answer=INTEGER,
        options=(CLASS, SHORTCUTS),
        prover=lazy("kneser.recognition.questions.norm:prove_norm"),
        command="norm",
        help=NORM_HELP,
    ),
    Question(
        name="fibred",
        function="is_fibred",
        subject=MANIFOLD_WITH_BASIS,
        answer=YES_OR_NO,
        options=(CLASS, SHORTCUTS),
        prover=lazy("kneser.recognition.questions.fibred:prove_fibred"),
        command="is fibred",
        help="a surface bundle over the circle, in the class --cls if b1 > 1",
        row=PageRow("fibred", partial(_has_rank, (1,))),
    ),
    Question(
        name="norm-ball",
        function="norm_ball",
        subject=MANIFOLD,
        answer=Answer(describe=_describe_ball, show=_show_ball, picture=lambda ball: ball._picture),
        options=(SHORTCUTS,),
        command="norm-ball",
        help=BALL_HELP,
        row=PageRow("norm ball, by dual vertices", partial(_has_rank, (2, 3))),
    ),
    Question(
        name="alexander-polynomial",
        function="alexander_polynomial",
        subject=MANIFOLD,
        answer=Answer(
            describe=lambda p: {"text": str(p), "terms": [[list(e), c] for e, c in p.items()]},
            show=lambda polynomial: polynomial["text"],
        ),
        command="alexander",
        help=ALEXANDER_HELP,
    ),
)
