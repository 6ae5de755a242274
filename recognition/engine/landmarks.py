"""The search for a homeomorphism: two manifolds are the same once moves lead to one triangulation.

A *landmark* is a triangulation that a search from anywhere is likely to reach. For a cusped
hyperbolic manifold, the canonical triangulation is one. For a closed one, so is that of the
complement of a short geodesic. For any manifold, so are the smallest triangulations.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from kneser.common.run import Run
from kneser.recognition.engine.canonical import canonical, complete_shapes
from kneser.recognition.engine.marked import MarkedPiece
from kneser.triangulation.markings.maps import Map
from kneser.triangulation.triangulation import Triangulation

#: The random walk goes back to its smallest triangulation after this many steps.
LAP = 8

#: The most edges that are drilled in one triangulation.
EDGES = 4

#: The triangulations of a drilled manifold in which shapes are sought.
TRIES = 2

#: The work of a step of the walk, and of a search for shapes, in microseconds for each tetrahedron.
WALKING = 100
SOLVING = 300


class Landmark(NamedTuple):
    """A fork of a piece, perhaps with an edge drilled out, and the ``work`` that it took."""

    piece: MarkedPiece
    signature: str
    is_drilled: bool
    work: float


class Shaped(NamedTuple):
    """An ideal triangulation, and a guess at its complete hyperbolic structure."""

    piece: MarkedPiece
    shapes: tuple[complex, ...]


class Explorer:
    """The endless list of landmarks of a piece that is ideal, or closed with one vertex.

    For an ideal piece, ``shaped`` is the best triangulation with positive shapes so far. Once that
    seems to subdivide the canonical cells, ``canonical`` is the landmark that it leads to.
    """

    def __init__(self, piece: MarkedPiece, run: Run) -> None:
        self.piece, self.run = piece, run
        self.shaped: Shaped | None = None
        self.canonical: Landmark | None = None
        self._landmarks: list[Landmark] = []
        self._source = self._explore()

    def __getitem__(self, index: int) -> Landmark:
        while index >= len(self._landmarks):
            self.run.tick()
            self._landmarks.append(next(self._source))
        return self._landmarks[index]

    def _explore(self) -> Iterator[Landmark]:
        for piece in self._walk():
            yield _landmark(piece, False, WALKING)
            if not piece.labels:
                yield from self._drillings(piece)
            elif self.canonical is None and (shapes := complete_shapes(piece.t, self.run)):
                self.shaped = Shaped(piece, shapes)
                if found := _canonical(self.shaped, self.run):
                    self.shaped, self.canonical = found[0], _landmark(found[1], False, SOLVING)
                    yield self.canonical

    def _walk(self) -> Iterator[MarkedPiece]:
        current = smallest = self.piece
        for step in count(1):
            yield current
            current = _shaken(current if step % LAP else smallest, step, self.run)
            if current.t.size < smallest.t.size:
                smallest = current

    def _drillings(self, piece: MarkedPiece) -> Iterator[Landmark]:
        for edge in promising_edges(piece.t)[:EDGES]:
            exterior = piece.fork()
            exterior.drill(edge)
            exterior.simplify(self.run, grow=True)
            for attempt in range(TRIES):
                if shapes := complete_shapes(exterior.t, self.run):
                    if found := _canonical(Shaped(exterior, shapes), self.run):
                        exterior = found[1]
                        break
                exterior = _shaken(exterior, attempt, self.run)
            yield _landmark(exterior, True, WALKING + SOLVING)


def promising_edges(t: Triangulation) -> list[int]:
    """The edges, first those that occur most often in one tetrahedron, and then by degree.

    An edge that occurs three times is the core of a layered solid torus, and so is likely to be an
    exceptional fibre or a short geodesic.
    """
    occurrences = Counter((slot // 6, edge) for slot, edge in enumerate(t._edge_of))
    most = {edge: count for (_, edge), count in reversed(occurrences.most_common())}
    degree = Counter(t._edge_of)
    return sorted(degree, key=lambda edge: (most[edge] < 3, -degree[edge], edge))


def _landmark(piece: MarkedPiece, is_drilled: bool, work: float) -> Landmark:
    return Landmark(piece, piece.t.isosig(), is_drilled, 200 + work * piece.t.size)


def _shaken(piece: MarkedPiece, step: int, run: Run) -> MarkedPiece:
    fork, seed = piece.fork(), (run.seed << 20) + step
    fork.scramble(seed)
    fork.simplify(run, seed=seed, grow=True)
    return fork


def _canonical(start: Shaped, run: Run) -> tuple[Shaped, MarkedPiece] | None:
    """A subdivision of the canonical cells, and then the canonical triangulation."""
    way = canonical(start.piece.t, start.shapes, run)
    if way is None:
        return None
    subdivided = start.piece.fork()
    subdivided.make_moves(way.steps[: way.subdivided], run)
    coned = subdivided
    if way.subdivided < len(way.steps):
        coned = start.piece.fork()
        coned.make_moves(way.steps, run)
    return Shaped(subdivided, way.shapes), coned


class Meeting(NamedTuple):
    """An isomorphism between landmarks of two explorers, which gives a homeomorphism.

    If they are drilled, it takes meridian to meridian. ``sign`` is -1 if it reverses orientation.
    """

    explorers: tuple[Explorer, Explorer]
    pieces: tuple[MarkedPiece, MarkedPiece]
    isomorphism: Map[Triangulation]
    sign: int


def meetings(
    ours: Sequence[Explorer], theirs: Sequence[Explorer]
) -> Iterator[tuple[float, list[Meeting]]]:
    """For each landmark of all the explorers in turn: its work, and its meetings with the others."""
    seen: list[dict[str, dict[Explorer, Landmark]]] = [{}, {}]
    for index in count():
        for side, explorers in enumerate((ours, theirs)):
            for explorer in explorers:
                new = explorer[index]
                seen[side].setdefault(new.signature, {}).setdefault(explorer, new)
                found = []
                for old in seen[1 - side].get(new.signature, {}).items():
                    first, second = (old, (explorer, new)) if side else ((explorer, new), old)
                    found += between(*first, *second)
                yield new.work, found


def between(ours: Explorer, source: Landmark, theirs: Explorer, target: Landmark) -> list[Meeting]:
    """Every meeting of two landmarks."""
    if source.is_drilled != target.is_drilled:
        return []
    found = []
    for isomorphism in source.piece.t.isomorphisms(target.piece.t):
        image = isomorphism.tetrahedron(0)
        assert image is not None
        cusp = isomorphism.boundary_component(0) if source.is_drilled else None
        if not source.is_drilled or (cusp is not None and cusp[1][0][1] == 0):
            pieces = source.piece, target.piece
            found.append(Meeting((ours, theirs), pieces, isomorphism, image[1].sign))
    return found
