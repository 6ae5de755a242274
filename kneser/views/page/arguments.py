"""Why a certificate's steps prove its answer: ``docs/certificate-format.md`` in brief."""

from collections.abc import Sequence

from kneser.views import wording
from kneser.views.outline import Stage

LIST = (
    "Each listed vector is checked to be an admissible extreme ray. A search tree then divides the "
    "cone into parts, and each leaf is shown to hold no other ray."
)
CRUSHING = (
    "Crushing only undoes sums, cuts along discs, fills spheres, and deletes balls, S³, RP³, "
    "L(3,1) and sphere bundles. "
)
SUM = (
    f"{CRUSHING}So the manifold is the connected sum of the final pieces and of the deleted "
    "summands, which homology reveals. "
)
PRIME = "A 0-efficient piece is irreducible. "

#: For a manifold with a name: its boundary, as Euler characteristics and in words, and H₁'s rank.
SHAPES: dict[str, tuple[list[int], str, int]] = {
    "sphere": ([], "no boundary", 0),
    "ball": ([2], "one boundary sphere", 0),
    "solid-torus": ([0], "one boundary torus", 1),
    "unknot": ([0], "one boundary torus", 1),
}


def argument(question: str, answer: object, roots: Sequence[Stage]) -> str:
    """A paragraph for a valid certificate with these reductions."""
    if question in SHAPES:
        return _shape(question, bool(answer), roots[0])
    match question, answer:
        case "strict-angle-structure", None:
            return "A search tree shows that no solution of the angle equations is positive."
        case "strict-angle-structure", _:
            return "The given angles are checked to be positive, and to satisfy the equations."
        case "taut-structures", _:
            return f"The taut structures are the admissible rays of the angle cone. {LIST}"
        case "zero-efficient", True:
            return "No boundary component is a sphere, and no normal sphere or disc has a quad."
        case "zero-efficient", _ if 2 in roots[0].first.boundary:
            return "A boundary component is a sphere."
        case "zero-efficient", _:
            return "Some normal sphere or disc has a quad, and so is no vertex link."
        case "summands", _:
            return f"{SUM}{PRIME}Those that are not S³, and the deleted ones, are the answer."
        case "irreducible", True:
            return f"{SUM}{PRIME}At most one summand can differ from S³, and it is irreducible."
        case "irreducible", _:
            return f"{SUM}A summand is a sphere bundle, or two of them are not S³."
        case "haken", _:
            return _haken(bool(answer), roots)
    return LIST


def _shape(question: str, answer: bool, root: Stage) -> str:
    piece, (boundary, words, rank) = root.first, SHAPES[question]
    needs = f"connected and orientable, with {words} and H₁ = {'Z' if rank else 0}"
    faults = {
        "is not connected": not piece.is_connected,
        "is not orientable": not piece.is_orientable,
        "has other boundary": piece.boundary != boundary,
        f"has {wording.homology(piece)}": piece.homology != (rank, ()),
    }
    if found := [fault for fault, holds in faults.items() if holds]:
        return f"The manifold would have to be {needs}. But it {' and '.join(found)}."
    if not answer and rank:
        return (
            "Every piece of a solid torus fills to a solid torus or to S³. Here a final piece has "
            "incompressible boundary, or a non-abelian group, or fills to another closed manifold."
        )
    if not answer:
        return "Every summand of S³ is S³. Here a final piece, with any boundary filled, is not."
    if rank:
        return (
            f"The manifold is {needs}. {CRUSHING}No final piece has the torus, so it compresses, "
            "and the manifold is the sum of a solid torus and the filled final pieces. Each of "
            "these is S³, as shown below or because a knot's exterior is irreducible."
        )
    return (
        f"The manifold is {needs}. {CRUSHING}As H₁ = 0, only spheres and balls are deleted. So, "
        "with boundary spheres filled, it is the sum of the final pieces, and each of them is S³."
    )


def _haken(answer: bool, roots: Sequence[Stage]) -> str:
    if answer:
        reason = (
            "Its H₁ is infinite, so it has an incompressible surface."
            if roots[0].first.homology.rank
            else "The second finds an incompressible surface."
        )
        return f"The first reduction shows that the manifold is irreducible. {reason}"
    if any(fact.name == "compressible" for _, stage in roots[1].walk() for fact in stage.facts):
        return (
            "If the manifold were Haken, one final piece of the second reduction would be that "
            "manifold, and the others S³. That piece would have a quad vertex surface that is, or "
            "whose double is, incompressible. But each one with χ ≤ 0 is cut along, and compresses."
        )
    return (
        "A Haken manifold is irreducible, and is one of the final pieces of any reduction. Here "
        "the first reduction shows it reducible, or else the second leaves nothing but S³."
    )
