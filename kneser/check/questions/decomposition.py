"""The geometric decomposition of a manifold."""

from typing import Any

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.theorems import Theorem
from ..core.triangulation import Triangulation
from ..core.values import require
from ..facts.geometry.answers import Stated, compare
from ..facts.geometry.decompositions import decompose
from ..facts.geometry.seifert import Seifert
from ..facts.geometry.subjects import MARKED, ORIENTED, WithCurves, marked_root
from ..facts.links import LINK
from ..facts.records import take
from ..facts.wording import compact_json

GEOMETRIES = Theorem(
    "Geometries",
    "the Euler characteristic of its base orbifold, and if it is closed its Euler number, give a "
    "Seifert space the geometry that the format lists; an Anosov torus bundle has Sol geometry, as "
    "have two twisted I-bundles over the Klein bottle that are glued so that no fibrations match",
    "Scott, The geometries of 3-manifolds, 1983",
)


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str:
    stated = Stated.parse(claim.answer)
    require(t.is_closed or claim.kind != TRIANGULATION.member, "a subject's tori need curves")
    root = marked_root(t, steps)
    primes = decompose(root, steps)
    signs = t.signs if isinstance(t, WithCurves) else [1] * len(root.tori)
    compare(stated, primes, take(steps, "tori", 1)[0], signs)
    if any(isinstance(piece, Seifert) for piece in stated.pieces):
        steps.uses(GEOMETRIES)
    if not primes:
        return "No prime summand is left, so the manifold is S³."
    return (
        "Every piece is shown to be Seifert fibred or hyperbolic, and no fibrations match at a "
        "torus that is kept. So these are the JSJ pieces of the prime summands. They and their "
        "matrices are the stated ones, up to the choice of sections and of directions."
    )


def _statement(claim: Claim) -> str:
    answer = claim.answer
    if not answer["pieces"]:
        return "the manifold is the 3-sphere, which has no prime summand"
    parts = [f"piece {k} is {_piece(piece)}" for k, piece in enumerate(answer["pieces"])]
    parts += [
        f"a torus joins {_side(t['sides'][0])} to {_side(t['sides'][1])} by "
        + compact_json(t["matrix"])
        for t in answer["tori"]
    ]
    parts += [
        f"boundary torus {k} lies on {_side(t['side'])} by {compact_json(t['matrix'])}"
        for k, t in enumerate(answer["boundary"])
    ]
    return "in the JSJ decompositions of the oriented prime summands, " + "; ".join(parts)


def _side(side: list[int]) -> str:
    return f"side {side[1]} of piece {side[0]}"


def _piece(piece: dict[str, Any]) -> str:
    if piece["geometry"] == "H3":
        return f"the hyperbolic manifold {TRIANGULATION.name(piece['triangulation'])}"
    crosscaps, holes = piece["crosscaps"], piece["tori"]
    base = f"the non-orientable surface of genus {crosscaps}"
    if piece["orientable"]:
        base = f"the orientable surface of genus {crosscaps // 2}" if crosscaps else "the sphere"
    base += f" with {holes} hole{'s' * (holes > 1)}" * bool(holes)
    fibres = " ".join(f"({alpha},{beta})" for alpha, beta in piece["fibres"])
    return (
        f"Seifert fibred over {base}, with {'fibres ' + fibres if fibres else 'no singular fibre'} "
        f"and b = {piece['b']} ({piece['geometry']})"
    )


QUESTION = Question(
    [ORIENTED, MARKED, LINK],
    _rule,
    _statement,
    definitions=[
        "pieces that tori connect make one summand, and all have the orientation of the subject's "
        "tetrahedron 0; a Sol manifold is cut along one torus; no volume is claimed",
        "a link's exterior is oriented as a part of the left-handed 3-sphere, so that m.l = 1 on "
        "its boundary; for the usual orientation, take the mirror image of every piece",
        "a matrix's rows give the second side's two curves, or the subject's meridian and "
        "longitude, in the first side's; a hyperbolic piece has the file's curves and orientation",
        "a Seifert piece has the curves (f, o), a fibre and a section with o.f = 1; its fibre "
        "(a,c) kills a q + c f, and the q and the o add up to b f",
    ],
)
