"""The questions that crushing answers."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from kneser.questions.record import SHORTCUTS, YES_OR_NO, Answer, PageRow, Question, lazy
from kneser.questions.subjects import KNOT, MANIFOLD, MANIFOLD_OR_KNOT

if TYPE_CHECKING:
    from kneser.triangulation.triangulation import Triangulation

SUMMANDS_HELP = """\
Split a manifold into its prime summands.

Prints the signatures of the summands, joined by #, or S3 if there are none.
They are determined up to orientation. --output FILE.rga saves them for Regina.

example:
  kneser summands fLAPcacceeejkkkkw
"""

HANDLEBODY_HELP = """\
Say whether a manifold is an orientable handlebody, and of which genus.

The boundary may be real or ideal. With --json the answer is the genus, or null.

example:
  kneser handlebody bGaj
"""

SUMMANDS = Answer(
    encode=lambda primes: map(lazy("kneser.questions._manifolds:table_of"), primes),
    decode=lambda tables, *_: tuple(
        map(lazy("kneser.questions._manifolds:triangulation_of"), tables)
    ),
    describe=lambda primes: [prime.isosig() for prime in primes],
    show=lambda signatures: " # ".join(signatures) or "S3",
    parts=lambda primes: ((f"Summand {n}", prime) for n, prime in enumerate(primes, 1)),
)


def _is_knot(subject: Any, t: Triangulation) -> bool:
    return subject is not t and subject.component_count == 1


def _is_closed(_: Any, t: Triangulation) -> bool:
    return t.is_connected and t.is_closed


def _is_bounded(_: Any, t: Triangulation) -> bool:
    return t.is_connected and not t.is_closed


_question = partial(Question, subject=MANIFOLD, answer=YES_OR_NO, options=(SHORTCUTS,))

QUESTIONS = (
    _question(
        name="unknot",
        function="is_unknot",
        subject=KNOT,
        prover=lazy("kneser.recognition.questions.handlebodies:prove_solid_torus"),
        command="is unknot",
        help="the trivial knot, given by a diagram or an exterior",
        row=PageRow("unknot", _is_knot),
    ),
    _question(
        name="zero-efficient",
        function="is_zero_efficient",
        prover=lazy("kneser.recognition.questions.efficiency:prove_zero_efficient"),
        command="is zero-efficient",
        help="a triangulation with no non-trivial normal sphere or disc",
        row=PageRow("0-efficient", lambda *_: True),
    ),
    _question(
        name="sphere",
        function="is_sphere",
        prover=lazy("kneser.recognition.questions.sphere:prove_sphere"),
        command="is sphere",
        help="the 3-sphere",
        row=PageRow("3-sphere", _is_closed),
    ),
    _question(
        name="irreducible",
        function="is_irreducible",
        prover=lazy("kneser.recognition.questions.summands:prove_irreducible"),
        command="is irreducible",
        help="a manifold in which every sphere bounds a ball",
        row=PageRow("irreducible", _is_closed),
    ),
    _question(
        name="summands",
        function="summands",
        answer=SUMMANDS,
        prover=lazy("kneser.recognition.questions.summands:prove_summands"),
        command="summands",
        help=SUMMANDS_HELP,
        row=PageRow("prime summands", _is_closed),
    ),
    _question(
        name="haken",
        function="is_haken",
        prover=lazy("kneser.recognition.questions.haken:prove_haken"),
        command="is haken",
        help="a closed orientable irreducible manifold with a two-sided incompressible surface",
        row=PageRow("Haken", lambda subject, t: _is_closed(subject, t) and t.is_orientable),
    ),
    _question(
        name="ball",
        function="is_ball",
        prover=lazy("kneser.recognition.questions.sphere:prove_ball"),
        command="is ball",
        help="the 3-ball",
        row=PageRow("3-ball", _is_bounded),
    ),
    _question(
        name="solid-torus",
        function="is_solid_torus",
        subject=MANIFOLD_OR_KNOT,
        prover=lazy("kneser.recognition.questions.handlebodies:prove_solid_torus"),
        command="is solid-torus",
        help="a solid torus, with real or ideal boundary",
        row=PageRow("solid torus", _is_bounded),
    ),
    _question(
        name="handlebody",
        function="handlebody_genus",
        subject=MANIFOLD_OR_KNOT,
        answer=Answer(show=lambda genus: "no" if genus is None else f"yes, of genus {genus}"),
        prover=lazy("kneser.recognition.questions.handlebodies:prove_handlebody"),
        command="handlebody",
        help=HANDLEBODY_HELP,
        row=PageRow("handlebody", _is_bounded),
    ),
    _question(
        name="compressing-disc",
        function="has_compressing_disc",
        subject=MANIFOLD_OR_KNOT,
        prover=lazy("kneser.recognition.questions.compression:prove_compressing_disc"),
        command="is compressible",
        help="a connected manifold whose boundary has a compressing disc",
        row=PageRow("compressing disc", _is_bounded),
    ),
)
