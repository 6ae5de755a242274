"""The twelve moves, as values that users list and apply."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from kneser.common import markup
from kneser.common.arguments import index_below, integer, one_of
from kneser.common.errors import InvalidInput, PreconditionError
from kneser.common.run import Run
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.perm import IDENTITY
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.markings.classes import Shifts
from kneser.triangulation.markings.maps import Map, kept_in_order
from kneser.triangulation.moves._classes import ClassCarrier
from kneser.triangulation.moves._mesh import Mesh
from kneser.triangulation.moves._named import replay, why_illegal

#: One entry of a move log: (kind, tetrahedron, permutation), as in docs/certificate-format.md.
Step = tuple[str, int, int]

#: How many tetrahedra each kind of step makes.
ADDED = {"4-1": 1, "3-2": 2, "2-3": 3, "1-4": 4, "layer": 1, "pinch": 2}

PARTS = ("vertex", "edge", "triangle", "tetrahedron")

#: For each kind of move, the dimension of the part that it is made at, and its number of variants.
KINDS = {
    "2-3": (2, 1),
    "3-2": (1, 1),
    "1-4": (3, 1),
    "4-1": (0, 1),
    "4-4": (1, 2),
    "2-0 edge": (1, 1),
    "2-0 vertex": (0, 1),
    "2-1": (1, 2),
    "collapse": (1, 1),
    "open book": (2, 1),
    "close book": (1, 1),
    "shell": (3, 1),
}


@dataclass(frozen=True, order=True, slots=True)
class Move:
    """A move of one ``kind`` at the vertex, edge, triangle or tetrahedron with this ``index``.

    Two kinds have a ``variant``, 0 or 1, with Regina's meaning. The new axis of a 4-4 move
    separates embeddings ``variant`` and ``variant + 1`` of the edge from the other two. A 2-1 move
    takes in the tetrahedron beyond the face opposite end ``variant`` of the edge.
    """

    kind: str
    index: int
    variant: int = 0

    def __post_init__(self) -> None:
        variants = KINDS[one_of(self.kind, tuple(KINDS), "the kind of a move")][1]
        object.__setattr__(self, "index", integer(self.index, "the index of a move", least=0))
        object.__setattr__(self, "variant", integer(self.variant, "a variant", least=0))
        if self.variant >= variants:
            allowed = "variants 0 and 1" if variants == 2 else "only variant 0"
            raise InvalidInput(f"a {self.kind} move has {allowed}, not {self.variant}")

    def __repr__(self) -> str:
        return f"Move({self.kind!r}, {self.index}{', 1' if self.variant else ''})"

    def _repr_html_(self) -> str:
        dimension, variants = KINDS[self.kind]
        facts = [(PARTS[dimension], self.index), ("variant", self.variant)]
        return markup.card(f"{self.kind} move", facts[:variants])


def legal_moves(t: CellComplex, kind: str | None = None) -> list[Move]:
    """Every legal move, or those of one kind, sorted."""
    kinds = sorted(KINDS) if kind is None else [one_of(kind, tuple(KINDS), "the kind of a move")]
    require(t, "a move")
    mesh = Mesh(t)
    return [
        Move(name, index, variant)
        for name in kinds
        for index in range(t._count(KINDS[name][0]))
        for variant in range(KINDS[name][1])
        if why_illegal(mesh, t, name, index, variant, False) is None
    ]


def apply_move(t: T, move: Move) -> Map[T]:
    """Make a move, or raise `PreconditionError` with the condition that it fails."""
    made = follow(t, steps_of(t, move))
    if move.kind != "2-0 vertex":
        return made
    # It is made as a collapse, which would send the vertex and its edges to their neighbours.
    corners = [(t.tetrahedra[tet], p[0]) for tet, p in t.vertices[move.index].embeddings]
    gone = {tet.edge(v, w)[0] for tet, v in corners for w in range(4) if w != v}
    edges = [None if i in gone else image for i, image in enumerate(made._edges)]
    vertices = [None if i == move.index else image for i, image in enumerate(made._vertices)]
    return Map(t, made.target, made._tetrahedra, edges, vertices, (), made._anchors, made._curves)


def steps_of(t: CellComplex, move: Move) -> list[Step]:
    """The log of a move."""
    if not isinstance(move, Move):
        raise InvalidInput(f"expected a Move, such as those that moves() lists, not {move!r}")
    require(t, "a move")
    dimension = KINDS[move.kind][0]
    index_below(move.index, t._count(dimension), PARTS[dimension])
    mesh = Mesh(t, logging=True)
    if reason := why_illegal(mesh, t, move.kind, move.index, move.variant, True):
        place = f"{PARTS[dimension]} {move.index}"
        raise PreconditionError(f"the {move.kind} move at {place} is illegal: {reason}")
    return mesh.steps()


def result_of(t: T, steps: list[Step], run: Run | None = None) -> T:
    """The triangulation at the end of a log, with the peripheral curves carried along."""
    return replay(type(t), Mesh(t, tracking=True), steps, t.peripheral_curves, run) if steps else t


def moved_classes(t: CellComplex, steps: list[Step], classes: Iterable[Shifts]) -> list[Shifts]:
    """Classes in H¹, in the triangulation at the end of a log."""
    mesh = Mesh(t, tracking=True)
    carriers = [ClassCarrier(mesh, shifts) for shifts in classes]
    replay(type(t), mesh, steps, None, None, carriers)
    return [carrier.shifts() for carrier in carriers]


def follow(t: T, steps: list[Step], run: Run | None = None) -> Map[T]:
    """Where a log takes each part. Its new boundary is what it exposes of internal triangles."""
    mesh = Mesh(t, tracking=True)
    target = replay(type(t), mesh, steps, t.peripheral_curves, run) if steps else t
    images, edges, vertices = mesh.images(t, target)
    tetrahedra = [None if j is None else (j, IDENTITY) for j in images]
    exposed = []
    if any(kind in ("open", "shell") for kind, _, _ in steps):
        before, after = t._adj, target._adj
        exposed = [
            target._triangle_of[4 * j + f]
            for i, j in enumerate(images)
            if j is not None
            for f in range(4)
            if after[4 * j + f] < 0 <= before[4 * i + f]
        ]
    # A new tetrahedron is numbered in the same orientation as the one that its step names.
    ancestors = list(range(t.size))
    for kind, tet, _ in steps:
        ancestors += [ancestors[tet]] * ADDED.get(kind, 0)
    anchors = [(ancestors[name], j, 1) for j, name in enumerate(mesh.names())]
    curves = kept_in_order(True for _ in t._curves or ())
    return Map(t, target, tetrahedra, edges, vertices, exposed, anchors, curves)
