"""A manifold with a class in H¹ as a claim's subject, and the reduction that gives its norm."""

import hashlib
from math import gcd
from typing import Any

from ..core.algebra import Row, combination
from ..core.claims import TRIANGULATION, Claim, SubjectKind
from ..core.reading import Steps
from ..core.theorems import IN_THE_FORMAT, Theorem
from ..core.triangulation import Triangulation, parse_table
from ..core.values import members, require, vector
from .cocycles import Shifts
from .homology import diagonal, homology
from .links import LINK
from .marked import History
from .markings import Marked
from .norms import TAUT
from .records import take
from .reductions import reduce
from .wording import compact_json

ADDITIVITY = Theorem(
    "The norm of a sum",
    "the Thurston norm adds over connected sums, and is 0 in S2xS1 and in the solid torus",
    IN_THE_FORMAT,
)

NORM = (
    "the Thurston norm of a class in H1 is the least total -chi, without spheres and discs, of an "
    "embedded oriented surface dual to it"
)


MERIDIANS = (
    "a link's components are in the order of their least labels in the PD code, and each meridian "
    "links its own component +1, as the code directs it"
)


def _parse_based(value: Any, _: Steps) -> Marked:
    table, curves, basis = members(value, "a based subject", "triangulation", "curves", "basis")
    piece = Marked.parse(parse_table(table), curves, basis)
    require(piece.is_connected, "the manifold must be connected and orientable")
    ones = [1] * homology(piece).rank
    is_basis = len(piece.classes) == len(ones) and ones == diagonal(
        _on_loops(piece, shifts) for shifts in piece.classes
    )
    require(is_basis, "the classes are not a basis of H1")
    return piece


def _name_of_based(value: Any) -> str:
    digest = hashlib.sha256(compact_json(value).encode()).hexdigest()
    name = TRIANGULATION.name(value["triangulation"])
    return f"{name}, with the file's basis of classes; together they have SHA-256 {digest}"


BASED = SubjectKind("based", _parse_based, _name_of_based)

#: The subjects that `with_stated_class` takes.
SUBJECTS = (TRIANGULATION, LINK, BASED)


def divisibility(piece: Marked) -> int:
    """The greatest common divisor of the values on loops of a connected piece's one class."""
    [shifts] = piece.classes
    return gcd(*_on_loops(piece, shifts).values())


def _on_loops(piece: Marked, shifts: Shifts) -> Row:
    """The values of a class on loops that generate π₁: one for each face off a spanning tree."""
    level, reached, values = {0: 0}, [0], {}
    for t in reached:
        for f, to in enumerate(piece.table[t]):
            arrival = level[t] + shifts.get(4 * t + f, 0)
            if to and to[0] not in level:
                level[to[0]] = arrival
                reached.append(to[0])
            elif to and arrival != level[to[0]]:
                values[4 * t + f] = arrival - level[to[0]]
    return values


def with_class(t: Triangulation, steps: Steps) -> Marked:
    """The subject with the class that the next record gives. It is closed or bounded by tori."""
    require(t.is_connected and t.is_orientable, "the manifold must be connected and orientable")
    require(not any(t.boundary), "the manifold must be closed or bounded by tori")
    return Marked.parse(t.table, [], take(steps, "class", 1))


def with_stated_class(t: Triangulation, claim: Claim, steps: Steps) -> Marked:
    """`with_class`, where that must be the class that the option ``cls`` names."""
    root = with_class(t, steps)
    cls = vector(claim.options["cls"], "cls, with an entry for each Z in H1,", homology(t).rank)
    if not isinstance(t, Marked):
        require(len(cls) <= 1, "where b1 > 1, a triangulation must come with a basis")
        agrees = divisibility(root) == gcd(*cls)
    elif claim.kind == BASED.member:
        agrees = root.classes[0] == combination(*zip(cls, t.classes, strict=True))
    else:
        agrees = tuple(m for m, _ in t.peripheral_values(root.classes[0]).values()) == cls
    require(agrees, "the class of the proof is not the one that cls names")
    return root


def name_of_class(claim: Claim) -> str:
    """The class of a claim that `with_stated_class` has accepted, in words."""
    cls = claim.options["cls"]
    if claim.kind == TRIANGULATION.member:
        size = gcd(*cls)
        return "the class 0" if not size else f"{size} times " * (size > 1) + "a generator of H1"
    where = "in the file's basis" if claim.kind == BASED.member else "on the meridians"
    return f"the class ({', '.join(map(str, cls))}) {where}"


def norm_of(root: Marked, steps: Steps) -> tuple[int, str]:
    """Take a reduction of a piece with one class. Returns the norm, and the reason in words."""
    history, norms = History(root), []
    for leaf in reduce(
        root, steps, {**TAUT, **history.changes("moves", "truncate", "cone", "crush")}
    ):
        assert isinstance(leaf.piece, Marked)
        if divisibility(leaf.piece):
            require("norm" in leaf.values, f"the class is not 0 on {leaf.name}, which has no norm")
            norms.append(leaf.values["norm"])
    total = sum(norms)
    if not history.events:
        return total, f"The final piece is the same manifold, and there the class has norm {total}."
    steps.uses(ADDITIVITY)
    terms = " + ".join(map(str, norms)) or "0"
    return total, f"The norm adds over the pieces that crushing leaves, which gives {terms}."
