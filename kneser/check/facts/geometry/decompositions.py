"""One marked reduction that proves a manifold's whole geometric decomposition.

Spheres come first, then tori. A closed summand may be drilled instead. Last, an annulus may cut a
piece into solid tori. Every leaf has a witness, so nothing is trusted of the search for them.
"""

from collections import defaultdict
from collections.abc import Hashable
from functools import partial
from typing import Any, NamedTuple

from ...core.reading import Steps
from ...core.theorems import Theorem
from ...core.triangulation import Partition
from ...core.values import require
from ..handlebodies import recognise
from ..marked import Crush, Cut, Drill, History, Result
from ..markings import Marked
from ..reductions import SPHERE, Change, Fact, Leaf, Rules, reduce
from ..seams import Seam
from ..sums import lost_summands
from . import blocks
from .hyperbolic import HYPERBOLIC, HYPERBOLIC_FACTS
from .jsj import Piece, Prime, prime_of
from .seifert import PROJECTIVE_SPACE, SPHERE_BUNDLE, Seifert
from .shapes import FILLS_HYPERBOLIC

SOLID_TORUS, PANTS = "a solid torus", "pants times a circle"

ORIENTED_PRIMES = Theorem(
    "Oriented prime decomposition",
    "the prime summands of a compact connected oriented manifold without boundary spheres are "
    "unique up to order and orientation-preserving homeomorphism; a sphere that does not separate "
    "gives a summand S2xS1",
    "Kneser 1929; Milnor 1962; Hempel, 3-Manifolds, 1976",
)


def decompose(root: Marked, steps: Steps) -> list[Prime]:
    """Take one reduction from the steps, and return the oriented prime summands that it shows."""
    require(root.is_connected, "the manifold must be connected")
    _require_marked_tori(root)
    proof = _Proof(root)
    for leaf in reduce(root, steps, {**_FACTS, **proof.changes()}):
        proof.add(leaf, steps)
    with steps.step() as step:
        steps.uses(ORIENTED_PRIMES)
        primes = [prime_of(pieces, seams, steps) for pieces, seams in proof.summands()]
        kept = sum(len(prime.seams) for prime in primes)
        step.text = "The final pieces below make up the prime summands."
        if kept < len(proof.seams):
            step.text += f" Fibrations merge across all but {kept} of the tori that are cut."
    return primes


class _Origin(NamedTuple):
    """What has been done to a piece since the last sphere."""

    has_seam: bool = False
    drill: Drill | None = None
    annulus: Cut | None = None


class _Proof:
    """The order of the changes, and the pieces that the leaves have shown so far."""

    def __init__(self, root: Marked) -> None:
        self.history = History(root)
        self.origins: dict[Hashable, _Origin] = {root: _Origin()}
        self.pieces: list[Piece] = []
        self.seams: list[Seam] = []
        self.solids: list[Seifert] = []  # the parts so far of the last cut along an annulus

    def changes(self) -> Rules:
        rules = self.history.changes("moves", "truncate", "cone", "crush", "cut", "drill")
        return {
            name: rule._replace(apply=partial(self._apply, rule))
            for name, rule in rules.items()
            if isinstance(rule, Change)
        }

    def _apply(self, change: Change, piece: Marked, steps: Steps, *items: Any) -> Result:
        origin = self.origins.pop(piece)
        parts, text = change.apply(piece, steps, *items)
        if change.rewrites:
            require(len(parts) == 1, "a piece falls apart")
        else:
            _require_marked_tori(piece)
            origin = self._after(origin, self.history.events.pop())
        self.origins.update(dict.fromkeys(parts, origin))
        return parts, text

    def _after(self, origin: _Origin, event: object) -> _Origin:
        """The origin of the parts that a change leaves, if the change is allowed here."""
        require(not origin.annulus, "a part that an annulus leaves must be a solid torus")
        if isinstance(event, Drill):
            require(event.before.is_closed, "only a closed piece may be drilled")
            return _Origin(drill=event)
        if isinstance(event, Crush):
            require(event.before.is_closed, "only a closed piece may be crushed")
            bundles, lens_spaces = lost_summands(event.before, event.parts)
            require("L(3,1)" not in lens_spaces, "a crush deletes an L(3,1), and its orientation")
            self.pieces += [SPHERE_BUNDLE] * len(bundles) + [PROJECTIVE_SPACE] * len(lens_spaces)
            return origin
        assert isinstance(event, Cut)
        require(event.is_two_sided, "the surface of a cut must be two-sided")
        if event.euler == 2:
            require(origin == _Origin(), "a sphere is cut after a torus or a drilling")
            self.pieces += [SPHERE_BUNDLE] * (len(event.parts) == 1)
            return origin
        require(event.euler == 0, "the surface of a cut must be a sphere, a torus or an annulus")
        if not event.seam:
            return origin._replace(annulus=event)
        require(not origin.drill, "a torus is cut after a drilling")
        self.seams.append(event.seam)
        return _Origin(has_seam=True)

    def add(self, leaf: Leaf, steps: Steps) -> None:
        """Take in the next leaf. The parts that one annulus leaves come in a row."""
        piece = leaf.piece
        assert isinstance(piece, Marked)
        _require_marked_tori(piece)
        _, drill, annulus = self.origins[piece]
        found: Piece | None = leaf.values.get("block")
        if annulus:
            require(SOLID_TORUS in leaf.shown, f"{leaf.name} is not shown to be a solid torus")
            self.solids.append(leaf.values["block"])
            if len(self.solids) < len(annulus.parts):
                return
            with steps.step(leaf.stage) as step:
                found, self.solids = blocks.split_by_annulus(annulus, self.solids, steps), []
                fibres = " ".join(f"({a},{b})" for a, b in found.fibres) or "none"
                step.text = f"So the annulus was vertical. The exceptional fibres are: {fibres}."
        if drill and isinstance(found, Seifert):
            found = found.filled()
            require(found, "the meridian of a drilling is a fibre")
        elif drill:
            found = drill.before if FILLS_HYPERBOLIC in leaf.shown else None
        elif HYPERBOLIC in leaf.shown:
            found = piece
        elif SPHERE in leaf.shown:
            return
        require(found, f"{leaf.name} has no witness")
        assert found
        is_standard = not (isinstance(found, Seifert) and annulus and found.is_solid_torus)
        require(is_standard, "an annulus cuts up a solid torus")
        self.pieces.append(found)

    def summands(self) -> list[tuple[list[Piece], list[Seam]]]:
        """The pieces and the seams, in the groups that the seams connect."""
        home = {label: k for k, piece in enumerate(self.pieces) for label in piece.labels}
        joined = Partition((home[first], home[second]) for first, second, _ in self.seams)
        groups: defaultdict[Hashable, tuple[list[Piece], list[Seam]]]
        groups = defaultdict(lambda: ([], []))
        for k, piece in enumerate(self.pieces):
            groups[joined.find(k)][0].append(piece)
        for seam in self.seams:
            groups[joined.find(home[seam.first])][1].append(seam)
        return list(groups.values())


def _require_marked_tori(piece: Marked) -> None:
    require(len(piece.tori) == len(piece.boundary), "a piece must be bounded by tori with curves")


def _sphere(leaf: Leaf, steps: Steps) -> str:
    argument = recognise(leaf.piece, steps, True, genus=None)
    require(argument, "the piece is not shown to be the 3-sphere")
    leaf.shown.add(SPHERE)
    return str(argument)


def _solid_torus(leaf: Leaf, steps: Steps) -> str:
    assert isinstance(leaf.piece, Marked)
    _require_marked_tori(leaf.piece)
    argument = recognise(leaf.piece, steps, True, genus=1)
    require(argument, "the piece is not shown to be a solid torus")
    leaf.shown.add(SOLID_TORUS)
    leaf.values["block"] = blocks.solid_torus(leaf.piece)
    return str(argument)


def _pants(leaf: Leaf, steps: Steps) -> str:
    assert isinstance(leaf.piece, Marked)
    _require_marked_tori(leaf.piece)
    leaf.values["block"] = blocks.pants(leaf.piece, steps)
    leaf.shown.add(PANTS)
    return "It is the known triangulation of the product of a pair of pants and a circle."


_FACTS: Rules = {
    "sphere": Fact(0, _sphere),
    "solid-torus": Fact(0, _solid_torus),
    "pants": Fact(0, _pants),
    **HYPERBOLIC_FACTS,
}
