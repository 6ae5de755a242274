"""What the norm is asked of: a class in H¹, and a piece that carries it."""

from __future__ import annotations

from collections.abc import Iterable

from kneser.common.arguments import integer
from kneser.common.errors import InvalidInput, PreconditionError
from kneser.common.wording import noun_for
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.markings.classes import Shifts, edge_cocycle


class GeneratorPiece(Piece):
    """A piece with b₁ ≤ 1, whose one class is a generator of H¹, or 0 if that is trivial.

    The norm does not depend on the sign, so it is found afresh, which is quicker than carrying it.
    """

    __slots__ = ()

    @property
    def classes(self) -> tuple[Shifts, ...]:
        return dual_basis(self.t) or ({},)

    def cocycle(self) -> tuple[int, ...]:
        return edge_cocycle(self.t, self.classes[0])


ClassPiece = MarkedPiece | GeneratorPiece


def checked_class(cls: object, rank: int) -> tuple[int, ...]:
    """The argument ``cls`` as a tuple, for a manifold with b₁ = ``rank``."""
    if cls is None and rank == 1:
        return (1,)
    if cls is None:
        raise PreconditionError(
            f"this manifold has b₁ = {rank}, so "
            + (
                f"cls is needed: {rank} integers, in the basis of cohomology_basis()"
                if rank
                else "its only class is cls=(), of norm 0"
            )
        )
    if not isinstance(cls, Iterable) or isinstance(cls, str | bytes | set | frozenset | dict):
        raise InvalidInput(f"cls must be a tuple of integers, such as {(1,) * rank}, not {cls!r}")
    entries = tuple(integer(entry, "each entry of cls") for entry in cls)
    if len(entries) != rank:
        raise InvalidInput(
            f"this manifold has b₁ = {rank}, so cls needs {rank} {noun_for(rank, 'integer')}, "
            f"not {len(entries)}"
        )
    return entries
