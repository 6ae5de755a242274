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

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine.canonical import canonical, complete_shapes
from kneser.recognition.engine.exteriors import drilled
from kneser.recognition.engine.marked import MarkedPiece
from kneser.triangulation.markings.maps import Map
from kneser.triangulation.triangulation import Triangulation


class Landmark(NamedTuple):
    """A fork of a piece, perhaps with an edge drilled out, and the ``work`` that it took."""

    piece: MarkedPiece
    signature: str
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
        for piece in walk(self.piece, self.run):
            yield _landmark(piece, tuning.WALKING_WORK)
            if not piece.labels:
                yield from self._drillings(piece)
            elif self.canonical is None and (shapes := complete_shapes(piece.t, self.run)):
                self.shaped = Shaped(piece, shapes)
                if found := _canonical(self.shaped, self.run):
                    self.shaped, self.canonical = found[0], _landmark(found[1], tuning.SOLVING_WORK)
                    yield self.canonical

    def _drillings(self, piece: MarkedPiece) -> Iterator[Landmark]:
        """For a few edges of a closed piece, the complement: canonical, if shapes are found."""
        for edge in promising_edges(piece.t)[: tuning.LANDMARK_EDGES]:
            exterior = drilled(piece, edge, self.run)
            for attempt in range(tuning.LANDMARK_TRIES):
                shapes = complete_shapes(exterior.t, self.run)
                if shapes and (found := _canonical(Shaped(exterior, shapes), self.run)):
                    exterior = found[1]
                    break
                exterior = _shaken(exterior, attempt, self.run)
            yield _landmark(exterior, tuning.WALKING_WORK + tuning.SOLVING_WORK)


def walk(start: MarkedPiece, run: Run) -> Iterator[MarkedPiece]:
    """A piece, and then forks of it without end: a random walk through small triangulations."""
    current = smallest = start
    for step in count(1):
        yield current
        current = _shaken(current if step % tuning.LANDMARK_LAP else smallest, step, run)
        if current.t.size < smallest.t.size:
            smallest = current


def promising_edges(t: Triangulation) -> list[int]:
    """The edges, first those that occur most often in one tetrahedron, and then by degree.

    An edge that occurs three times is the core of a layered solid torus, and so is likely to be an
    exceptional fibre or a short geodesic.
    """
    occurrences = Counter((slot // 6, edge) for slot, edge in enumerate(t._edge_of))
    most = {edge: count for (_, edge), count in reversed(occurrences.most_common())}
    degree = Counter(t._edge_of)
    return sorted(degree, key=lambda edge: (most[edge] < 3, -degree[edge], edge))


def _landmark(piece: MarkedPiece, work: float) -> Landmark:
    return Landmark(piece, piece.t.isosig(), 200 + work * piece.t.size)


def _shaken(piece: MarkedPiece, step: int, run: Run) -> MarkedPiece:
    """Another small triangulation, which depends on the seed and the step's number."""
    return piece.retriangulated((run.seed << 20) + step, run)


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
    """For each landmark of each explorer in turn: its work, and its meetings with the others."""
    seen: list[dict[str, dict[Explorer, MarkedPiece]]] = [{}, {}]
    for index in count():
        for side, explorers in enumerate((ours, theirs)):
            for explorer in explorers:
                new, signature, work = explorer[index]
                seen[side].setdefault(signature, {}).setdefault(explorer, new)
                found = []
                for other, old in seen[1 - side].get(signature, {}).items():
                    if side:
                        found += between((other, explorer), (old, new))
                    else:
                        found += between((explorer, other), (new, old))
                yield work, found


def between(
    explorers: tuple[Explorer, Explorer], pieces: tuple[MarkedPiece, MarkedPiece]
) -> list[Meeting]:
    """Every meeting of two landmarks. A closed piece can meet only a closed one."""
    if len(explorers[0].piece.labels) != len(explorers[1].piece.labels):
        return []
    is_drilled = pieces[0].labels != explorers[0].piece.labels
    found = []
    for isomorphism in pieces[0].t.isomorphisms(pieces[1].t):
        image = isomorphism.tetrahedron(0)
        assert image is not None
        cusp = isomorphism.boundary_component(0) if is_drilled else None
        if not is_drilled or (cusp is not None and cusp[1][0][1] == 0):
            found.append(Meeting(explorers, pieces, isomorphism, image[1].sign))
    return found
