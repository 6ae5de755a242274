"""The graph of a geometric decomposition, and the search for an isomorphism between two.

An orientation-preserving homeomorphism can be made to take pieces to pieces. It then acts on each
torus by a matrix, whose rows are the images of the two curves. Between Seifert pieces with equal
invariants, exactly these actions occur: any permutation of the tori, with f → ε f and
o → ε (o + k f) on each. The k add up to the difference between the obstructions b, and the signs ε
are equal if the base is orientable. The actions of hyperbolic pieces are given by the caller.
"""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

from kneser.common.run import Run
from kneser.recognition.decomposition.merging import merge
from kneser.recognition.decomposition.parts import Hyperbolic, Parts
from kneser.recognition.naming.normal_forms import classify
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.manifolds import graphs
from kneser.triangulation.manifolds.forms import Oriented
from kneser.triangulation.manifolds.matrices import Matrix, signs, twist
from kneser.triangulation.manifolds.seifert import Seifert

#: A bounded Seifert piece, a hyperbolic piece, or a closed Seifert space or torus bundle.
Node = Seifert | Hyperbolic | Oriented

#: A piece's index, and the label of a cusp. The tori of a Seifert piece are alike, and have 0.
End = tuple[int, int]

#: What a homeomorphism may do on the cusps: each item is a label, its image, and a matrix.
Action = frozenset[tuple[int, int, Matrix]]

#: The actions from a piece of one graph to a piece of another. None allows any.
Actions = Callable[[int, int], Sequence[Action] | None]

#: Reverses the second curve of a torus, as passing to the mirror image does.
REFLECTION = signs(1, -1)


class Torus(NamedTuple):
    """The rows of the matrix give the curves on the right in those on the left."""

    left: End
    right: End
    matrix: Matrix

    def reversed(self) -> Torus:
        return Torus(self.right, self.left, self.matrix.inverse())


class Graph:
    """The oriented pieces of all the summands of a manifold, and the JSJ tori between them."""

    def __init__(self, nodes: list[Node], tori: list[Torus]) -> None:
        self.nodes, self.tori = nodes, tori
        #: For each piece, the tori that start from it, with their indices.
        self.around: list[list[tuple[int, Torus]]] = [[] for _ in nodes]
        for index, torus in enumerate(tori):
            for directed in torus, torus.reversed():
                self.around[directed.left[0]].append((index, directed))

    @classmethod
    def of(cls, summands: Sequence[Parts]) -> Graph:
        nodes: list[Node] = []
        tori = []
        for parts in summands:
            spaces, joints, *_ = merge(parts)
            is_closed = not parts.hyperbolic and all(max(joint[:2]) < 0 for joint in joints)
            if is_closed and (named := _geometric([*spaces.values()], joints)):
                nodes.append(named)
                continue
            ends = {key: (k, 0) for k, key in enumerate(spaces, len(nodes))}
            nodes += spaces.values()
            for piece in parts.hyperbolic:
                ends |= {label: (len(nodes), label) for label in piece.labels}
                nodes.append(piece)
            tori += [Torus(ends[i], ends[j], m) for i, j, m in joints if i in ends and j in ends]
        return cls(nodes, tori)

    @cached_property
    def hyperbolic(self) -> dict[int, Hyperbolic]:
        return {k: node for k, node in enumerate(self.nodes) if isinstance(node, Hyperbolic)}

    @cached_property
    def mirror(self) -> Graph:
        """The graph of the mirror image. Its hyperbolic pieces stand for their mirror images."""

        def mirrored(node: Node) -> Node:
            if isinstance(node, Oriented):
                return node._replace(sign=-node.sign)
            return node.mirror() if isinstance(node, Seifert) else node

        tori = [t._replace(matrix=REFLECTION @ t.matrix @ REFLECTION) for t in self.tori]
        return Graph([*map(mirrored, self.nodes)], tori)

    @cached_property
    def colours(self) -> list[str]:
        """For each piece, an invariant that takes in those of its neighbours, and of theirs."""
        colours = [digest(self._colour(k)) for k in range(len(self.nodes))]
        slants = [[self._slant(torus) for _, torus in tori] for tori in self.around]
        while True:
            beyond = ([colours[torus.right[0]] for _, torus in tori] for tori in self.around)
            finer = [
                digest((own, sorted(zip(*sides, strict=True))))
                for own, *sides in zip(colours, beyond, slants, strict=True)
            ]
            if len(set(finer)) <= len(set(colours)):
                return finer
            colours = finer

    def _colour(self, k: int) -> object:
        """An invariant of one piece. A Seifert piece among Seifert pieces also has its *charge*,
        which gives the Euler number of the filling along its neighbours' fibres."""
        node, tori = self.nodes[k], [torus for _, torus in self.around[k]]
        if isinstance(node, Oriented):
            return node.form.name, node.sign
        if isinstance(node, Hyperbolic):
            return len(node.labels), str(homology(node.t))
        charge = None
        if len(tori) == node.boundaries and all(map(self._slant, tori)):
            charge = node.b + sum(Fraction(torus.matrix.a, torus.matrix.b) for torus in tori)
        return node._replace(b=0), charge

    def _slant(self, torus: Torus) -> tuple[int, ...]:
        """The fibre on the right, up to sign and change of section, if both sides are fibred."""
        if torus.left[0] in self.hyperbolic or torus.right[0] in self.hyperbolic:
            return ()
        a, b, _, _ = torus.matrix if torus.matrix.b > 0 else -torus.matrix
        return a % b, b


def _geometric(spaces: Sequence[Seifert], joints: Sequence[graphs.Joint]) -> Oriented | None:
    """The normal form of a closed graph manifold, if it is fibred or a torus bundle."""
    space, *others = spaces
    if others or (joints and space._replace(b=0) != Seifert(boundaries=2)):
        return None
    loops = tuple(graphs.Joint(0, 0, joint.matrix) for joint in joints)
    return classify(graphs.Graph((space._replace(boundaries=0),), loops))


def digest(value: object) -> str:
    """A short text that depends only on the ``repr``. A collision could only lose a distinction."""
    return hashlib.blake2b(repr(value).encode(), digest_size=12).hexdigest()


class Placement(NamedTuple):
    """The ``image`` of a piece, and what the tori that are already matched say of the map on it.

    For a Seifert piece that is the ``sign`` ε (0 if free), and the ``excess`` that the k of its
    other ``tori`` must make up. For a hyperbolic piece, it is the ``actions`` that remain.
    """

    image: int
    actions: Sequence[Action] | None = None
    sign: int = 0
    excess: int = 0
    tori: int = 0


Placements = dict[int, Placement]


def isomorphism(source: Graph, target: Graph, actions: Actions, run: Run) -> Placements | None:
    """A placement of every piece that agrees on all the tori, or None if there is none."""
    if Counter(source.colours) != Counter(target.colours):
        return None
    return _Matching(source, target, cache(actions), run).search()


class _Matching:
    """Backtracking. Each stage places the first piece of a summand, or a torus of a placed one."""

    def __init__(self, source: Graph, target: Graph, actions: Actions, run: Run) -> None:
        self.source, self.target, self.actions, self.run = source, target, actions, run
        self.stages: list[int | Torus] = []
        reached, crossed = set(), set()
        for root in range(len(source.nodes)):
            queue = [] if root in reached else [root]
            self.stages += queue
            reached.add(root)
            for piece in queue:
                for index, torus in source.around[piece]:
                    if index not in crossed:
                        crossed.add(index)
                        self.stages.append(torus)
                        queue += {torus.right[0]} - reached
                        reached.add(torus.right[0])

    def search(self) -> Placements | None:
        stack: list[Iterator[tuple[Placements, frozenset[int]]]] = [iter([({}, frozenset())])]
        while stack:
            self.run.tick()
            if (state := next(stack[-1], None)) is None:
                stack.pop()
            elif len(stack) > len(self.stages):
                return state[0]
            else:
                stack.append(self._choices(self.stages[len(stack) - 1], *state))
        return None

    def _choices(
        self, stage: int | Torus, placed: Placements, used: frozenset[int]
    ) -> Iterator[tuple[Placements, frozenset[int]]]:
        if isinstance(stage, int):
            for image in range(len(self.target.nodes)):
                if begun := self._begun(placed, stage, image):
                    yield begun, used
            return
        for index, other in self.target.around[placed[stage.left[0]].image]:
            if index not in used and (begun := self._begun(placed, stage.right[0], other.right[0])):
                for near in self._matrices(begun, stage, other):
                    far = near and stage.matrix @ near @ other.matrix.inverse()
                    half = self._acted(begun, stage.left, other.left, near)
                    if whole := half and self._acted(half, stage.right, other.right, far):
                        yield whole, used | {index}

    def _begun(self, placed: Placements, piece: int, image: int) -> Placements | None:
        """The placements with this piece at this image, if it can go there."""
        if piece in placed:
            return placed if placed[piece].image == image else None
        is_taken = any(other.image == image for other in placed.values())
        if is_taken or self.source.colours[piece] != self.target.colours[image]:
            return None
        ours, theirs = self.source.nodes[piece], self.target.nodes[image]
        if isinstance(ours, Hyperbolic) and isinstance(theirs, Hyperbolic):
            actions = self.actions(piece, image)
            return {**placed, piece: Placement(image, actions)} if actions != [] else None
        if isinstance(ours, Seifert) and isinstance(theirs, Seifert):
            placement = Placement(image, excess=ours.b - theirs.b, tori=ours.boundaries)
            is_alike = ours._replace(b=0) == theirs._replace(b=0)
            is_alike &= len(self.source.around[piece]) == len(self.target.around[image])
            return {**placed, piece: placement} if is_alike else None
        return {**placed, piece: Placement(image)} if ours == theirs else None

    def _matrices(self, placed: Placements, torus: Torus, other: Torus) -> Sequence[Matrix | None]:
        """The candidates for the action on the left side of a torus. None stands for any."""

        def allowed(end: End, image: End) -> list[Matrix]:
            actions = placed[end[0]].actions or ()
            return sorted({m for a in actions for i, j, m in a if (i, j) == (end[1], image[1])})

        sides = [end[0] for end in torus[:2] if end[0] in self.source.hyperbolic]
        if any(placed[piece].actions is None for piece in sides):
            return [None]
        if torus.left[0] in sides:
            return allowed(torus.left, other.left)
        if sides:
            back = torus.matrix.inverse()
            return [back @ far @ other.matrix for far in allowed(torus.right, other.right)]
        (a, b, _, _), (c, d, _, _) = torus.matrix, other.matrix
        shear = twist((c * b // d - a) // b)  # the only one that can take fibre to fibre beyond
        return [shear, -shear]

    def _acted(
        self, placed: Placements, end: End, image: End, matrix: Matrix | None
    ) -> Placements | None:
        """The placements once a piece acts on one more torus by this matrix, if it can."""
        if matrix is None:
            return placed
        node, now = self.source.nodes[end[0]], placed[end[0]]
        if isinstance(node, Seifert):
            sign, lean, shear, other_sign = matrix
            now = now._replace(excess=now.excess - sign * shear, tori=now.tori - 1)
            if lean or sign != other_sign or sign == -now.sign or (now.excess and not now.tori):
                return None
            return {**placed, end[0]: now._replace(sign=sign * node.base.is_orientable)}
        actions = [action for action in now.actions or () if (end[1], image[1], matrix) in action]
        return {**placed, end[0]: now._replace(actions=actions)} if actions else None
