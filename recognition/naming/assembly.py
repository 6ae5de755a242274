"""Reading a graph manifold from a triangulation that is made of blocks.

Each port of a block is a square of two triangles. Beyond it may lie layers, and then it is folded
shut, left unglued, or meets another port. A structure counts only if this accounts for every
tetrahedron and every gluing.

Layers and folds have no thickness. Thickening each to a product or a solid torus gives the manifold
that is reported, and the triangulation is its quotient by intervals. Those over one point of an
edge form a tree, because only the vertical edges of a block can lie in two of its ports. Those over
a vertex form a tree too, or its link would not be a sphere or a disc. So the quotient map can be
approximated by homeomorphisms, provided that the triangulation is valid and has no ideal vertex.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from kneser.common.run import Run
from kneser.recognition.naming._patterns import Finder
from kneser.recognition.naming.block import Block, Placement
from kneser.recognition.naming.catalogue import BLOCKS
from kneser.recognition.naming.regions import Cell, Port, Seam, fibre_regions
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.manifolds.flags import PRODUCT
from kneser.triangulation.manifolds.graphs import Graph
from kneser.triangulation.manifolds.matrices import Matrix, completion
from kneser.triangulation.manifolds.squares import FlagSquare, over_layer
from kneser.triangulation.triangulation import Triangulation

#: Flags tried as the start of a block between two looks at the clock.
FLAGS_PER_TICK = 2400


class Structure(NamedTuple):
    """What a triangulation was found to be, and the names of its blocks."""

    graph: Graph
    blocks: tuple[str, ...]


def structures(t: Triangulation, run: Run) -> Iterator[Structure]:
    """Yield ways in which a valid connected triangulation is made of blocks.

    If it is orientable, the graphs have the orientation of its tetrahedron 0.
    """
    if t.is_ideal:
        return
    finder = Finder(t)
    tried: set[tuple[Block, frozenset[int]]] = set()
    for block in BLOCKS:
        if block.size > t.size or (t.is_orientable and not block.is_orientable):
            continue
        for first in range(0, 24 * t.size, FLAGS_PER_TICK):
            run.tick()
            for placement in block.placements(finder, None, first, first + FLAGS_PER_TICK):
                if (block, frozenset(placement.tets)) not in tried:
                    assembly = _Assembly(t, finder, run)
                    structure = assembly.grow(block, placement)
                    finder.taken[:] = bytes(t.size)
                    tried.update(assembly.placed)
                    if structure is not None:
                        yield structure


class _Assembly:
    """One attempt, which spreads from a first block and takes the first thing that fits."""

    def __init__(self, t: Triangulation, finder: Finder, run: Run) -> None:
        self.t, self.finder, self.run = t, finder, run
        self.adj, self.perm, self.taken = t._adj, t._perm, finder.taken
        self.placed: list[tuple[Block, frozenset[int]]] = []
        self.cells: list[Cell] = []
        self.waiting: dict[tuple[int, int], tuple[Port, Matrix]] = {}
        self.seams: list[Seam] = []
        self.unglued: list[Port] = []

    def grow(self, block: Block, placement: Placement) -> Structure | None:
        self._add(block, placement)
        while self.waiting:
            self.run.tick()
            flags, (port, sides) = self.waiting.popitem()
            if not self._close(port, FlagSquare(*flags, sides)):
                return None
        if not self._is_complete():
            return None
        tet, code = divmod(placement.flags[0], 24)
        handedness = -PERMS[code].sign * self.t.tetrahedra[tet].orientation
        graph = fibre_regions(self.cells, self.seams, self.unglued, handedness)
        return Structure(graph, tuple(block.name for block, _ in self.placed))

    def _is_complete(self) -> bool:
        """Every tetrahedron is used, and every unglued port is a torus by itself."""
        surfaces = self.t.boundary_components
        tori = sum(s.is_orientable and s.euler_characteristic == 0 for s in surfaces)
        return all(self.taken) and tori == len(surfaces) == len(self.unglued)

    def _add(self, block: Block, placement: Placement) -> None:
        for tet in placement.tets:
            self.taken[tet] = 1
        for side, (flags, sides) in enumerate(block.ports_at(placement)):
            self.waiting[flags] = (len(self.cells), side), sides
        self.placed.append((block, frozenset(placement.tets)))
        self.cells.append(Cell(block.space(placement.lengths), block.polygon))

    def _across(self, flag: int) -> int:
        """The same triangle as a face of the next tetrahedron, or -1."""
        tet, code = divmod(flag, 24)
        slot = 4 * tet + PERMS[code][3]
        return -1 if self.adj[slot] < 0 else 24 * self.adj[slot] + PRODUCT[self.perm[slot]][code]

    def _close(self, port: Port, square: FlagSquare) -> bool:
        """Follow a port to its end, and return whether that is something known."""
        square, keeps_fibre = self._beyond_layers(square)
        if self._across(square.lower) == self._across(square.upper) == -1:
            self.unglued.append(port)
            return True
        for lower, upper, (a, b, c, d) in square.turns():
            if self._across(lower) == upper:  # a fold, which kills x - y
                self.seams.append(Seam(port, None, completion(c - a, d - b), False))
                return True
        views = [
            (self._across(s.lower), self._across(s.upper), s.sides) for s in square.symmetries()
        ]
        if -1 in views[0][:2]:
            return False
        if not self.taken[views[0][0] // 24] and not self._add_block_at(views):
            return False
        for lower, upper, sides in views:
            if (lower, upper) in self.waiting:
                other, own = self.waiting.pop((lower, upper))
                self.seams.append(Seam(port, other, own.inverse() @ sides, keeps_fibre))
                return True
        return False

    def _beyond_layers(self, square: FlagSquare) -> tuple[FlagSquare, bool]:
        """Take all the layers on a square, and say whether none of them buried the edge f."""
        keeps_fibre = True
        while (outside := self._across(square.lower)) >= 0 and not self.taken[outside // 24]:
            for lower, upper, sides in square.turns():
                top = over_layer(self._across(lower), self._across(upper), sides)
                if top is not None:
                    break
            else:
                break
            self.run.tick()
            self.taken[outside // 24] = 1
            keeps_fibre &= sides.b + sides.d != 0
            square = top
        return square, keeps_fibre

    def _add_block_at(self, views: list[tuple[int, int, Matrix]]) -> bool:
        """Add a block with one of these squares as a port. Those that keep the fibre go first."""
        for lower, upper, _ in sorted(views, key=lambda view: view[2].b != 0):
            for block in BLOCKS:
                for side in block.entrances:
                    for placement in block.placements(self.finder, side, lower, lower + 1):
                        if block.ports_at(placement)[side][0] == (lower, upper):
                            self._add(block, placement)
                            return True
        return False
