"""The questions that the geometric decomposition answers."""

from __future__ import annotations

from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING, Any

from kneser.questions.record import EFFORT, SHORTCUTS, YES_OR_NO, Answer, PageRow, Question, lazy
from kneser.questions.subjects import LINK, MANIFOLD

if TYPE_CHECKING:
    from kneser.angles.enclosure import Bounds
    from kneser.recognition.decomposition.pieces import GeometricPiece
    from kneser.recognition.decomposition.value import Decomposition
    from kneser.triangulation.triangulation import Triangulation

DECOMPOSE_HELP = """\
Cut a manifold along spheres and tori into Seifert fibred and hyperbolic pieces.

It must be orientable, and closed or bounded by tori. Prints its name and the
geometry of each piece. --json adds the pieces' invariants and the tori's
matrices, and --output FILE.rga saves the pieces for Regina.

example:
  kneser decompose hLALAkbccfefgglpkusufk
"""

VOLUME_HELP = """\
Find proven bounds on the total volume of a manifold's hyperbolic pieces.

It must be orientable, and closed or bounded by tori. With --json the answer is
[low, high], as exact decimals in strings.

example:
  kneser volume cPcbbbiht
"""


def _decimals(bounds: Bounds) -> list[str]:
    """The bounds are terminating decimals, so this is exact."""
    return [f"{Decimal(bound.numerator) / bound.denominator:f}" for bound in bounds]


def _show_volume(bounds: list[str]) -> str:
    low, high = bounds
    return low if low == high else f"between {low} and {high}"


def _describe_piece(piece: GeometricPiece) -> dict[str, Any]:
    return {
        "name": piece.name,
        "kind": piece.kind,
        "geometry": piece.geometry,
        "volume": _decimals(piece.volume),
        "base": piece.base,
        "fibres": piece.fibres,
    }


def _describe(decomposition: Decomposition) -> dict[str, Any]:
    return {
        "name": str(decomposition),
        "summands": [str(summand) for summand in decomposition.summands],
        "pieces": [_describe_piece(piece) for piece in decomposition.pieces],
        "tori": [{"sides": t.sides, "matrix": t.matrix} for t in decomposition.tori],
        "boundary": [{"side": t.side, "matrix": t.matrix} for t in decomposition.boundary],
    }


def _show(described: dict[str, Any]) -> str:
    geometries = ", ".join(piece["geometry"] for piece in described["pieces"])
    return f"{described['name']}  ({geometries or 'S3'})"


def _is_decomposable(_: object, t: Triangulation) -> bool:
    has_tori = not any(surface.euler_characteristic for surface in t.boundary_components)
    return t.is_connected and t.is_orientable and has_tori


#: A triangulation, or the diagram of any link, whose exterior the checker builds.
MANIFOLD_OR_LINK = LINK._replace(diagrams=False)

DECOMPOSITION = Answer(
    encode=lazy("kneser.questions._decompositions:encode"),
    decode=lazy("kneser.questions._decompositions:decode"),
    describe=_describe,
    show=_show,
    parts=lambda d: ((f"Piece {k}: {p.name}", p.triangulation) for k, p in enumerate(d.pieces)),
    picture=lambda d: d._picture(),
)

_EFFORT = EFFORT._replace(help="try N times as many triangulations of a closed atoroidal summand")

_question = partial(Question, subject=MANIFOLD, answer=YES_OR_NO, options=(_EFFORT,))

QUESTIONS = (
    _question(
        name="decomposition",
        function="decompose",
        subject=MANIFOLD_OR_LINK._replace(
            encode=lazy("kneser.questions._decompositions:encode_subject"),
            decode=lazy("kneser.questions._decompositions:decode_subject"),
        ),
        answer=DECOMPOSITION,
        prover=lazy("kneser.recognition.decomposition.proving:prove_decomposition"),
        command="decompose",
        help=DECOMPOSE_HELP,
        row=PageRow("decomposition", _is_decomposable),
    ),
    _question(
        name="volume",
        function="volume",
        answer=Answer(describe=_decimals, show=_show_volume),
        command="volume",
        help=VOLUME_HELP,
    ),
    _question(
        name="hyperbolic",
        function="is_hyperbolic",
        subject=MANIFOLD_OR_LINK,
        prover=lazy("kneser.recognition.decomposition.proving:prove_hyperbolic"),
        command="is hyperbolic",
        help="an orientable manifold with a complete hyperbolic metric of finite volume",
    ),
    _question(
        name="seifert",
        function="is_seifert",
        command="is seifert",
        help="an orientable Seifert fibred space",
    ),
    _question(
        name="toroidal",
        function="is_toroidal",
        options=(),
        command="is toroidal",
        help="an orientable manifold with an essential torus",
    ),
    _question(
        name="small",
        function="is_small",
        subject=MANIFOLD_OR_LINK,
        options=(SHORTCUTS,),
        prover=lazy("kneser.recognition.decomposition.small:prove_small"),
        command="is small",
        help="an orientable irreducible manifold with no closed essential surface",
        row=PageRow("small", lambda subject, t: _is_decomposable(subject, t) and not t.is_closed),
    ),
)
