"""The search for a taut surface in one piece, with the proof that there is no simpler one.

The search aims at the lower bound. It asks for a solution with −χ at most that, and each refutation
raises the bound by 2, since χ has the parity of the number of boundary curves. A solution counts
only if its discs form an embedded surface in the class. ``docs/format/norms.md`` shows why the
bounds hold in any piece, and why they meet in one that has no normal sphere or disc but the links.
"""

from __future__ import annotations

from collections import deque
from contextlib import suppress
from itertools import count
from math import gcd, inf
from typing import NamedTuple, TypeVar, cast

from kneser.common.run import Run
from kneser.lpcore.programs import Minimisation, Program, Search, Unbounded
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.turns import Task, searched, within
from kneser.recognition.norms.bounds import alexander_bound
from kneser.recognition.norms.subjects import ClassPiece
from kneser.surfaces.oriented.cocycles import boundary_curves, reduced
from kneser.surfaces.oriented.discs import OrientedDiscs
from kneser.surfaces.oriented.orienting import OrientedSurface, oriented
from kneser.surfaces.oriented.quads import OrientedQuads
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.markings.classes import shifts_of_edges

#: For n tetrahedra, a search's first turn lasts this many microseconds times max(n, 20)². That is a
#: few linear programs, which is all that most searches take.
FIRST_TURN = 100

#: The program in quads is tried first up to this many tetrahedra, for this share of a first turn.
MAX_QUAD_TETRAHEDRA = 80
QUAD_SHARE = 0.05

AnyClassPiece = TypeVar("AnyClassPiece", bound=ClassPiece)
Model = OrientedDiscs | OrientedQuads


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


class Knowledge:
    """What all triangulations of a piece share about the primitive class on its ray.

    The norm is at least ``low``. If ``discs`` is given, it is exactly that, and some taut surface
    has so many discs among its components. Only the surface is then wanted.
    """

    def __init__(self, low: int = 0, discs: int | None = None, *, shortcuts: bool = False) -> None:
        self.low, self.discs = low, discs
        self.alexander_is_due = shortcuts


def taut_or_sphere(piece: AnyClassPiece, known: Knowledge, run: Run) -> Task[Taut | NormalSurface]:
    """A taut surface for a class that is not 0; or a sphere or disc that has to be crushed first.

    The piece must have the fewest vertices. The cost of a hard search depends greatly on the
    triangulation, so between its turns, which double in length, another triangulation gets a turn
    as long. The piece becomes that one only if it succeeds, so in the end one search finishes.
    """
    search = _Attempt(piece, known, run).result()
    turn = FIRST_TURN * max(piece.t.size, 20) ** 2
    for seed in count(run.seed + 1):
        if (result := (yield from within(search, turn))) is not None:
            break
        rival = cast("AnyClassPiece", (piece.unsimplified or piece).fork())
        rival.scramble(seed)
        rival.make_compact(run, seed)
        result = yield from within(_Attempt(rival, known, run).result(), turn)
        if isinstance(result, Taut) or (result is not None and rival.t.size <= piece.t.size):
            piece.adopt(rival)
            break
        turn *= 2
    assert result is not None
    return result._replace(piece=piece) if isinstance(result, Taut) else result


class _Attempt:
    """The search in one triangulation."""

    def __init__(self, piece: ClassPiece, known: Knowledge, run: Run) -> None:
        self.piece, self.t, self.known, self.run = piece, piece.t, known, run
        cocycle = reduced(self.t, piece.cocycle())
        self.multiple = gcd(*cocycle)
        self.cocycle = tuple(x // self.multiple for x in cocycle)
        self.curves = boundary_curves(self.t, self.cocycle)
        self.turn = FIRST_TURN * max(self.t.size, 20) ** 2
        self.latest: Search | None = None

    @property
    def target(self) -> int:
        """The greatest −χ that a surface can have if the lower bound is its complexity."""
        most = self.known.low - (self.known.discs or 0)
        return most - (most - self.curves) % 2

    def result(self) -> Task[Taut | NormalSurface]:
        surface, model = None, None
        if self.t.has_boundary and self.t.size <= MAX_QUAD_TETRAHEDRA and self.known.discs is None:
            surface = yield from within(self._in_quads(), QUAD_SHARE * self.turn)
        if surface is None:
            model = OrientedDiscs(self.t, self.cocycle)
            found = yield from self._in_discs(model)
            if isinstance(found, NormalSurface):
                return found
            surface = found
        if self.piece.recording:
            return (yield from self._proved(surface, model or OrientedDiscs(self.t, self.cocycle)))
        return Taut(self.piece, surface, self.multiple)

    def _in_quads(self) -> Task[OrientedSurface | None]:
        """The first solution of the relaxed program, if it is a taut surface."""
        model = OrientedQuads(self.t, self.cocycle)
        if not (yield from self._raise_to_optimum(model)):
            return None
        return self._if_taut((yield from self._least_solution(model, at_optimum=True)))

    def _in_discs(self, model: OrientedDiscs) -> Task[OrientedSurface | NormalSurface]:
        known, self.latest = self.known, None
        if known.discs is not None:
            return (yield from self._embedded(model))
        if known.alexander_is_due:
            known.alexander_is_due = False
            bound = alexander_bound(self.t, shifts_of_edges(self.t, self.cocycle), self.run)
            known.low = max(known.low, bound)
        # In a closed piece, vertex links leave the linear program without an optimum.
        found = yield from self._least_solution(model, at_optimum=self.t.is_closed)
        if (surface := self._if_taut(found)) is not None:
            return surface
        sphere = yield from sphere_or_disc(Piece(self.t), self.run, restarts=False)
        return (yield from self._embedded(model)) if sphere is None else sphere

    def _least_solution(self, model: Model, at_optimum: bool) -> Task[NormalSurface]:
        """Raise the lower bound until a solution attains it. Unless it is ``at_optimum`` already,
        the first refutation takes it to the linear program's own bound."""
        while True:
            target = self.target
            if (found := (yield from self._solve(model, model.finding(target)))) is not None:
                return found
            self.known.low = max(self.known.low, target + 2)
            if not at_optimum:
                at_optimum = True
                yield from self._raise_to_optimum(model)

    def _embedded(self, model: OrientedDiscs) -> Task[OrientedSurface]:
        """Go through the solutions, when the lower bound is known to be the norm.

        Each failure is replaced by programs that hold all the other solutions. These take turns, so
        the lightest taut surface is reached. Solutions without a failure's spheres are tried first.
        """
        programs = deque([model.finding(self.target)])
        while True:
            program, self.latest = programs.popleft(), None
            found = yield from self._solve(model, program)
            if found is None:
                continue
            if (surface := self._if_taut(found)) is not None:
                return surface
            programs += model.excluding(program, found)
            spheres = [part for part, _ in found.components() if part.euler_characteristic == 2]
            if spheres:
                programs.appendleft(model.avoiding(program, spheres[0]))

    def _proved(self, surface: OrientedSurface, model: OrientedDiscs) -> Task[Taut | NormalSurface]:
        """Note the surface, with the refutation of the next lower −χ."""
        trees = []
        if surface.complexity:
            target = surface.complexity - 1 - (surface.complexity - 1 - self.curves) % 2
            search = Search(model.bounding(target), self.run, record=True)
            yield from searched(search)
            if search.solution is not None:  # it is too good, so it must hold a sphere or disc
                sphere = yield from sphere_or_disc(Piece(self.t), self.run, restarts=False)
                assert sphere is not None
                return sphere
            trees = [search.tree] if search.tree else []
        parts = [(copies, part.vector("standard")) for part, copies in surface.parts]
        self.piece.note("taut", parts, proof=trees)
        return Taut(self.piece, surface, self.multiple)

    def _raise_to_optimum(self, model: Model) -> Task[bool]:
        """Raise the lower bound to the linear program's. Returns whether that has one."""
        with suppress(Unbounded):
            root = Minimisation(model.bounding(inf).relaxed(), self.run)
            yield from searched(root)
            self.known.low = max(self.known.low, int(root.low + (root.low - self.curves) % 2))
            return True
        return False

    def _solve(self, model: Model, program: Program) -> Task[NormalSurface | None]:
        """The embedded surface with the discs of some solution, or None if there is no solution."""
        search = self.latest = Search(program, self.run, warm=self.latest)
        yield from searched(search)
        return None if search.solution is None else model.surface(search.solution.numerators)

    def _if_taut(self, found: NormalSurface) -> OrientedSurface | None:
        surface = oriented(found, self.cocycle)
        return None if surface is None or surface.complexity > self.known.low else surface
