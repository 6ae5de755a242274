"""One of the manifolds in a comparison, with all that has been worked out about it."""

from __future__ import annotations

from functools import cached_property
from itertools import islice

from kneser.common import tuning
from kneser.common.errors import Undecided
from kneser.common.run import Run
from kneser.recognition.comparison.graphs import Graph
from kneser.recognition.comparison.rigidity import Rigid, cusped_geometry
from kneser.recognition.decomposition.questions import witness_all
from kneser.recognition.engine.exteriors import make_ideal
from kneser.recognition.engine.landmarks import Explorer, walk
from kneser.recognition.engine.marked import MarkedPiece
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.algebra.spine import Spine


class Side:
    """A manifold that is closed or bounded by tori. Each fact is computed when it is first used.

    ``piece`` is simplified and has no real boundary. ``decomposed`` is the fork that `graph` cuts
    up. ``outline`` is the number of boundary tori, with H₁.
    """

    def __init__(self, root: MarkedPiece, effort: int, run: Run) -> None:
        make_ideal(root, run)
        self.piece, self.decomposed, self.effort, self.run = root, root.fork(), effort, run
        self.explorer = Explorer(root, run)
        self.outline = len(root.labels), homology(root.t, run=run)
        self._geometries: dict[int, Rigid] = {}

    @cached_property
    def presented(self) -> MarkedPiece:
        """A fork whose group has few generators, which makes its covers far quicker to list."""
        pieces = islice(walk(self.piece, self.run), tuning.PRESENTATIONS)
        return min(pieces, key=lambda piece: (Spine(piece.t, self.run).rank, piece.t.size))

    @cached_property
    def graph(self) -> Graph | None:
        """The graph of the geometric decomposition, if that is found."""
        try:
            return Graph.of(witness_all(self.decomposed, self.run, self.effort))
        except Undecided:
            return None

    @property
    def is_hyperbolic(self) -> bool:
        """Whether the manifold has been shown to be hyperbolic."""
        graph = self.graph
        if graph is None or graph.tori:
            return False
        return len(graph.nodes) == len(graph.hyperbolic) == 1

    @cached_property
    def explorers(self) -> dict[int, Explorer]:
        """An explorer for each hyperbolic piece, by its index in the graph."""
        if self.is_hyperbolic:
            return {0: self.explorer}
        explorers = {}
        for k, node in self.graph.hyperbolic.items() if self.graph else ():
            piece = MarkedPiece(node.t, self.piece.recording)
            piece.labels = node.labels
            explorers[k] = Explorer(piece, self.run)
        return explorers

    def geometry(self, k: int) -> Rigid:
        """What can be proved of the hyperbolic piece with this index."""
        if k not in self._geometries:
            assert self.graph is not None
            node, explorer = self.graph.hyperbolic[k], self.explorers[k]
            self._geometries[k] = (
                cusped_geometry(explorer, self.run) if node.labels else Rigid(explorer, node.volume)
            )
        return self._geometries[k]
