"""`Decomposition`, the value that `decompose` returns."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from kneser.common import markup
from kneser.common.picture import Picture
from kneser.common.run import Run
from kneser.common.wording import noun_for
from kneser.recognition.decomposition.drawing import draw
from kneser.recognition.decomposition.names import name_of_prime
from kneser.recognition.decomposition.pieces import (
    BoundaryTorus,
    GeometricPiece,
    JSJTorus,
    Side,
    shown,
)
from kneser.recognition.naming.lookup import BUDGET
from kneser.recognition.naming.normal_forms import connected_sum
from kneser.triangulation.manifolds.graphs import walk


@dataclass(frozen=True, repr=False)
class Decomposition:
    """An oriented manifold, cut along spheres and tori into geometric pieces. ``str`` names it.

    ``pieces`` and ``tori`` run over all the prime summands. ``boundary`` has an entry for each
    boundary component of the manifold, in the order and with the curves of ``t.with_curves()``.

    The name is spelt as by `identify`. It may be that of the mirror image, with other sections and
    so with other matrices. Equal values are homeomorphic, and unequal ones may be.
    """

    pieces: tuple[GeometricPiece, ...]
    tori: tuple[JSJTorus, ...]
    boundary: tuple[BoundaryTorus, ...]

    @cached_property
    def summands(self) -> tuple[Decomposition, ...]:
        """The decompositions of the oriented prime summands. The 3-sphere has none."""
        joints = [torus._joint for torus in self.tori]
        groups: list[list[int]] = []
        for piece in range(len(self.pieces)):
            if not any(piece in group for group in groups):
                groups.append(sorted([piece, *(joint.right for joint in walk(joints, piece))]))
        return (self,) if len(groups) == 1 else tuple(map(self._restricted, groups))

    def _restricted(self, chosen: list[int]) -> Decomposition:
        def moved(side: Side) -> Side:
            return chosen.index(side[0]), side[1]

        tori = (torus for torus in self.tori if torus.sides[0][0] in chosen)
        boundary = (torus for torus in self.boundary if torus.side[0] in chosen)
        return Decomposition(
            tuple(self.pieces[k] for k in chosen),
            tuple(JSJTorus((moved(t.sides[0]), moved(t.sides[1])), t.matrix) for t in tori),
            tuple(BoundaryTorus(moved(t.side), t.matrix) for t in boundary),
        )

    @cached_property
    def _name(self) -> str:
        names = [name_of_prime(s.pieces, s.tori, BUDGET, Run()).name for s in self.summands]
        return connected_sum(names, orientable=True).form.name

    def __str__(self) -> str:
        return self._name

    def __repr__(self) -> str:
        pieces, tori, summands = len(self.pieces), len(self.tori), len(self.summands)
        return (
            f"<Decomposition: {summands} {noun_for(summands, 'summand')}, "
            f"{pieces} {noun_for(pieces, 'piece')}, {tori} {'torus' if tori == 1 else 'tori'}>"
        )

    def _picture(self) -> Picture:
        return draw(self.pieces, self.tori, self.boundary)

    def _repr_html_(self) -> str:
        pieces = (
            (k, piece, piece.geometry, shown(piece.volume) if any(piece.volume) else "")
            for k, piece in enumerate(self.pieces)
        )
        tori = ((*torus.sides, torus.matrix) for torus in self.tori)
        return markup.card(
            self,
            (),
            markup.Html(self._picture()._repr_html_()),
            markup.table(("piece", "name", "geometry", "volume"), pieces, len(self.pieces)),
            *([markup.table(("from", "to", "matrix"), tori, len(self.tori))] if self.tori else []),
        )
