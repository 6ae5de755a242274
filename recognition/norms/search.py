"""The search for a taut surface in one piece, with the proof that there is no simpler one.

The search aims at the lower bound. It asks for a solution with −χ at most that, and each refutation
raises the bound by 2, since χ has the parity of the number of boundary curves. A solution counts
only if its discs form an embedded surface in the class. ``docs/format/norms.md`` shows why the
bounds hold in any piece, and why they meet in one that has no normal sphere or disc but the links.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from math import gcd, inf
from typing import NamedTuple, TypeVar, cast

from kneser.common import tuning
from kneser.common.errors import LimitExceeded
from kneser.common.run import Run
from kneser.lpcore.programs import Minimisation, Search
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.turns import Task, finish, searched, within
from kneser.recognition.norms.subjects import ClassPiece
from kneser.surfaces.oriented.cocycles import Cocycle, boundary_curves, reduced
from kneser.surfaces.oriented.discs import OrientedDiscs
from kneser.surfaces.oriented.model import Model
from kneser.surfaces.oriented.orienting import OrientedSurface, oriented
from kneser.surfaces.oriented.quads import OrientedQuads
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation

#: The certificate format's limit on the discs of one piece's surfaces.
MAX_PROVED_DISCS = 1 << 18

AnyClassPiece = TypeVar("AnyClassPiece", bound=ClassPiece)


class Taut(NamedTuple):
    """A piece whose class is ``multiple`` times that of a taut surface in its triangulation."""

    piece: ClassPiece
    surface: OrientedSurface
    multiple: int

    @property
    def norm(self) -> int:
        return self.multiple * self.surface.complexity

    def unoriented(self) -> NormalSurface:
        """A taut surface for the whole class."""
        copies = [(part, self.multiple * abs(n)) for part, n in self.surface.parts]
        first, *others = (part if n == 1 else n * part for part, n in copies)
        return sum(others, first)


@dataclass
class Knowledge:
    """What is known of the norm of a primitive class, in whichever triangulation it was found.

    The norm is at least ``low``. If ``discs`` is given, it is exactly that, and some taut surface
    has so many discs among its components. Only the surface is then wanted. ``from_alexander`` says
    that ``low`` began as the Alexander bound, which is mostly sharp.
    """

    low: int = 0
    discs: int | None = None
    from_alexander: bool = False


def taut_or_sphere(
    piece: AnyClassPiece, cocycle: Cocycle, known: Knowledge, run: Run
) -> Task[Taut | NormalSurface]:
    """A taut surface for a class that is not 0; or a sphere or disc that has to be crushed first.

    The piece must have the fewest vertices, and ``cocycle`` is the reduced one of its class. The
    LP's bound and the cost of a search depend greatly on the triangulation. So between the turns of
    the search, which double in length, other triangulations give their LP's bound, and the last of
    them gets a turn. The piece becomes that one only if it succeeds, so in the end one search
    finishes.
    """
    own = _Attempt(piece, cocycle, known, run)
    search = own.result()
    turn, seeds = tuning.FIRST_NORM_TURN + piece.t.size**2, count(run.seed + 1)
    while (result := (yield from within(search, turn))) is None:
        if (sphere := (yield from own.sphere_or_disc(turn))) is not None:
            return sphere
        low = known.low
        for seed in islice(seeds, tuning.NORM_PROBES if piece.t.has_boundary else 1):
            rival = cast("AnyClassPiece", (piece.unsimplified or piece).fork())
            rival.scramble(seed)
            rival.make_compact(run, seed)
            attempt = _Attempt(rival, reduced(rival.t, rival.cocycle()), known, run)
            yield from attempt.raise_to_optimum(attempt.discs)
            if known.low > low:
                break
        result = yield from within(attempt.result(), turn)
        if isinstance(result, Taut) or (result is not None and rival.t.size <= piece.t.size):
            piece.adopt(rival)
            break
        turn *= 2
    assert result is not None
    return result._replace(piece=piece) if isinstance(result, Taut) else result


def taut_in_place(t: Triangulation, cocycle: Cocycle, run: Run) -> OrientedSurface | None:
    """A taut surface for the primitive class on a ray, in this very triangulation.

    That must have the fewest vertices. None means that a normal sphere or disc got in the way.
    """
    piece = cast("ClassPiece", Piece(t))  # one attempt never asks a piece for its class
    result = finish(_Attempt(piece, cocycle, Knowledge(), run).result())
    return result.surface if isinstance(result, Taut) else None


class _Attempt:
    """The search in one triangulation."""

    def __init__(self, piece: ClassPiece, cocycle: Cocycle, known: Knowledge, run: Run) -> None:
        self.piece, self.t, self.known, self.run = piece, piece.t, known, run
        self.multiple = gcd(*cocycle)
        self.cocycle = tuple(x // self.multiple for x in cocycle)
        self.curves = boundary_curves(self.t, self.cocycle)
        self._optimised: list[Model] = []
        self._spheres = sphere_or_disc(Piece(self.t), run, restarts=False)

    @property
    def target(self) -> int:
        """The greatest −χ that a surface can have if the lower bound is its complexity."""
        most = self.known.low - (self.known.discs or 0)
        return most - (most - self.curves) % 2

    @cached_property
    def discs(self) -> OrientedDiscs:
        return OrientedDiscs(self.t, self.cocycle)

    def result(self) -> Task[Taut | NormalSurface]:
        """A taut surface, or a sphere or disc that has to be crushed first.

        The small program in quads is tried first, and then that in discs. If the solutions that
        they give are not taut, the others are gone through.
        """
        surface = None
        if self.known.discs is None:
            if self.t.has_boundary and self.t.size <= tuning.MAX_QUAD_TETRAHEDRA:
                quads = OrientedQuads(self.t, self.cocycle)
                surface = yield from within(self._first(quads), tuning.QUAD_WORK)
            # A class that is not 0 on two summands has no Alexander bound.
            work = 0 if surface or self.known.from_alexander else tuning.QUAD_WORK
            if (sphere := (yield from self.sphere_or_disc(work))) is not None:
                return sphere
            surface = surface or (yield from self._first(self.discs))
            if surface is None and (sphere := (yield from self.sphere_or_disc(inf))) is not None:
                return sphere
        surface = surface or (yield from self._embedded(self.discs))
        if self.piece.recording:
            return (yield from self._proved(surface))
        return Taut(self.piece, surface, self.multiple)

    def sphere_or_disc(self, work: float) -> Task[NormalSurface | None]:
        """A sphere or disc to crush, if this much more work finds one."""
        return within(self._spheres, work if self.known.discs is None else 0)

    def raise_to_optimum(self, model: Model) -> Task[None]:
        """Raise the lower bound to the linear program's, unless that has been done.

        In a closed piece, vertex links leave that without an optimum.
        """
        if self.t.has_boundary and self.known.discs is None and model not in self._optimised:
            self._optimised.append(model)
            target = self.target
            root = Minimisation(model.relaxation(), self.run, low=target)
            yield from searched(root)
            self.known.low = max(self.known.low, int(root.low + (root.low - target) % 2))

    def _first(self, model: Model) -> Task[OrientedSurface | None]:
        """Raise the lower bound until a solution attains it. Returns that, if it is a taut surface.

        Alexander's bound is mostly sharp, so the LP's optimum is found only once that is refuted.
        """
        search = None
        while True:
            if search is not None or not self.known.from_alexander:
                yield from self.raise_to_optimum(model)
            target = self.target
            search = Search(model.finding(target), self.run, warm=search)
            for work in searched(search):
                yield work
                if self.target > target:  # another triangulation has refuted it
                    break
            if search.solution is not None:
                return self._if_taut(model.surface(search.solution.numerators))
            self.known.low = max(self.known.low, target + 2)

    def _embedded(self, model: OrientedDiscs) -> Task[OrientedSurface]:
        """Go through the solutions, when the lower bound is known to be the norm.

        Each failure is replaced by programs that hold all the other solutions. These take turns, so
        the lightest taut surface is reached. Solutions without a failure's spheres are tried first.
        """
        programs = deque([model.finding(self.target)])
        while True:
            program = programs.popleft()
            search = Search(program, self.run)
            yield from searched(search)
            if search.solution is None:
                continue
            found = model.surface(search.solution.numerators)
            if (surface := self._if_taut(found)) is not None:
                return surface
            programs += model.excluding(program, found)
            spheres = [part for part, _ in found.components() if part.euler_characteristic == 2]
            if spheres:
                programs.appendleft(model.avoiding(program, spheres[0]))

    def _proved(self, surface: OrientedSurface) -> Task[Taut | NormalSurface]:
        """Note the surface, with the refutation of the next lower −χ."""
        parts = [(copies, part.vector("standard")) for part, copies in surface.parts]
        if sum(sum(vector) for _, vector in parts) > MAX_PROVED_DISCS:
            raise LimitExceeded(
                f"a certificate's surfaces may have {MAX_PROVED_DISCS:,} discs, and this class "
                "needs more; prove smaller classes that determine its norm"
            )
        trees = []
        if surface.complexity:
            target = surface.complexity - 1 - (surface.complexity - 1 - self.curves) % 2
            search = Search(self.discs.bounding(target), self.run, record=True)
            yield from searched(search)
            if search.solution is not None:  # it is too good, so it must hold a sphere or disc
                sphere = yield from self.sphere_or_disc(inf)
                assert sphere is not None
                return sphere
            trees = [search.tree] if search.tree else []
        self.piece.note("taut", parts, proof=trees)
        return Taut(self.piece, surface, self.multiple)

    def _if_taut(self, found: NormalSurface) -> OrientedSurface | None:
        """The surface with its sides chosen, if it is in the class and attains the bound."""
        surface = oriented(found, self.cocycle)
        return None if surface is None or surface.complexity > self.known.low else surface
