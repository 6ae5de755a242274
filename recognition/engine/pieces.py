"""Pieces of a manifold that remember how they came about, as the records of a certificate.

A procedure rewrites a piece in place, crushes it into further pieces, or notes facts about it.
That makes a tree, which `Piece.reduction` writes as ``docs/certificate-format.md`` specifies. A
piece that is not recording keeps nothing, so deciding and proving are one algorithm.

A `Piece` is bare, which is quickest. `marked.MarkedPiece` keeps curves, classes and orientation.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Self

from kneser.common.run import Run
from kneser.triangulation.core.perm import CODE
from kneser.triangulation.moves.move import Step, result_of
from kneser.triangulation.moves.simplify import scramble, simplify

if TYPE_CHECKING:
    from kneser.lpcore.searches import Tree
    from kneser.surfaces.surface import NormalSurface
    from kneser.triangulation.triangulation import Triangulation

    #: A record of a certificate, or a search tree that stands for its records.
    Record = Sequence[Any] | Tree


class Piece:
    """A connected triangulation ``t`` that a procedure is working on."""

    __slots__ = ("_facts", "_parts", "_rewrites", "is_remnant", "recording", "t", "unsimplified")

    def __init__(self, t: Triangulation, recording: bool = False) -> None:
        bare = t if t._curves is None else t._with_curves(None)  # they would slow each move
        self._start(bare, recording)

    def _start(self, t: Triangulation, recording: bool) -> None:
        self.t, self.recording = t, recording
        #: The piece as it was before it was first simplified, for starting again.
        self.unsimplified: Piece | None = None
        #: Whether a crush left this piece. It is then likely to have more spheres or discs.
        self.is_remnant = False
        self._rewrites: tuple[Record, ...] = ()
        self._facts: tuple[Record, ...] = ()
        self._parts: tuple[Piece, ...] | None = None

    def simplify(
        self, run: Run, *, seed: int | None = None, effort: int = 1, grow: bool = False
    ) -> None:
        """Simplify. With ``grow``, reach the fewest vertices even if that adds tetrahedra."""
        self.unsimplified = self.unsimplified or self.fork()
        log = self._new_log()
        self._move(simplify(self.t, run, seed=seed, log=log, effort=effort, grow=grow), log)

    def scramble(self, seed: int) -> None:
        """Make a few random moves for each tetrahedron."""
        log = self._new_log()
        self._move(scramble(self.t, 4 * self.t.size, seed, log), log)

    def layer(self, edge: int) -> int:
        """Cover a boundary edge with a tetrahedron. Returns the new edge, the other diagonal."""
        tet, order = self.t.edges[edge].embeddings[0]
        log: list[Step] = [("layer", tet, CODE[order])]
        self._move(result_of(self.t, log), log)
        return len(self.t.edges) - 1

    def truncate(self) -> None:
        """Cut off any ideal vertices, without simplifying."""
        if self.t.is_ideal:
            self._rewrite(self.t.truncate(), "truncate")

    def make_compact(self, run: Run, seed: int | None = None) -> None:
        """Truncate and simplify, to as few vertices as the manifold allows."""
        if self.t.is_ideal:
            self.simplify(run, seed=seed)
            self.truncate()
        self.simplify(run, seed=seed, grow=True)

    def cone(self) -> None:
        """Cone any real boundary components, which fills the spheres with balls."""
        if self.t.has_boundary:
            self._rewrite(self.t.cone_boundary(), "cone")
            self.unsimplified = None

    def crush(self, surface: NormalSurface) -> list[Self]:
        """Crush a sphere or disc. The pieces that come back carry on from this one."""
        parts = self._crushed(surface)
        for part in parts:
            part.is_remnant = True
        if self.recording:
            self._rewrite(self.t, "crush", *written(surface))
            self._parts = tuple(parts)
        return parts

    def note(self, *fact: Any, proof: Iterable[Record] = ()) -> None:
        """State a fact about the present triangulation, and give the records that follow it."""
        if self.recording:
            self._facts += (fact, *proof)

    def forget_facts(self) -> None:
        """Drop the facts noted so far."""
        self._facts = ()

    def fork(self) -> Self:
        """A copy to experiment on. What happens to it is recorded only if it is adopted."""
        fork = self._restarted()
        fork._rewrites, fork.unsimplified = self._rewrites, self.unsimplified
        fork.is_remnant = self.is_remnant
        return fork

    def retriangulated(self, seed: int, run: Run) -> Self:
        """A fork that has been scrambled, and simplified again to the fewest vertices."""
        fork = self.fork()
        fork.scramble(seed)
        fork.simplify(run, seed=seed, grow=True)
        return fork

    def adopt(self, fork: Piece) -> None:
        """Become a fork of this piece, or of its unsimplified form."""
        self.t, self.unsimplified = fork.t, fork.unsimplified
        self._rewrites, self._facts, self._parts = fork._rewrites, fork._facts, fork._parts

    def reduction(self) -> list[Record]:
        """The records of this piece and of all that came from it."""
        records: list[Record] = []
        waiting = [self]
        while waiting:
            piece = waiting.pop()
            records += piece._rewrites
            if piece._parts is None:
                records += [*piece._facts, ("done",)]
            else:
                waiting += reversed(piece._parts)
        return records

    def _restarted(self) -> Self:
        """The piece as it stands, with no history."""
        return type(self)(self.t, self.recording)

    def _crushed(self, surface: NormalSurface) -> list[Self]:
        return [type(self)(t, self.recording) for t in surface.crush().components()]

    def _new_log(self) -> list[Step] | None:
        return [] if self.recording else None

    def _move(self, t: Triangulation, log: list[Step] | None) -> None:
        self.t = t
        if log:
            self._rewrite(t, "moves", log)

    def _rewrite(self, t: Triangulation, *record: Any) -> None:
        self.t = t
        if self.recording:
            self._rewrites += (record,)
            self._facts = ()


def written(surface: NormalSurface) -> tuple[str, tuple[int, ...]]:
    """A vertex surface as a certificate gives it: in the coordinates in which it is a ray."""
    coords = "standard" if surface._coords == "standard" else "quad"
    return coords, surface.vector(coords)
