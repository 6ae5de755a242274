"""Comparing two geometric decompositions, by trying every way to take pieces to pieces."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache

from ...core.theorems import Theorem
from ..covers import Work
from ..geometry import bundles
from ..geometry.jsj import Prime
from ..geometry.seifert import Seifert
from ..geometry.slopes import Matrix, image, inverse, meet, times
from ..markings import Marked
from .groups import outline
from .meetings import Action

UNIQUE_TORI = Theorem(
    "Uniqueness of the JSJ tori",
    "a homeomorphism of irreducible compact oriented manifolds, closed or bounded by tori, is "
    "isotopic to one that takes JSJ tori to JSJ tori, and that takes fibres to fibres in each "
    "bounded Seifert piece other than the solid torus and T2xI, if the twisted I-bundle is fibred "
    "over the disc; the action on the tori is then as the format says, and each such action occurs",
    "Waldhausen 1967; Jaco-Shalen 1979; Johannson 1979; Matveev, Algorithmic topology and "
    "classification of 3-manifolds, 2003",
)
NORMAL_FORMS = Theorem(
    "The classification of Seifert spaces and torus bundles",
    "no orientation-preserving homeomorphism joins two prime closed Seifert spaces with different "
    "normal forms, two Sol torus bundles whose monodromies have different normal forms, or one of "
    "each",
    "Reidemeister 1935; Brody 1960; Waldhausen 1967; Orlik-Vogt-Zieschang 1967; Scott, The "
    "geometries of 3-manifolds, 1983",
)

MAX_WORK = 20_000_000

#: A Sol torus bundle stands as its monodromy.
Node = Seifert | Marked | Matrix

#: Gives the actions that may be used from one hyperbolic piece to another, or None if any may.
Known = Callable[[Marked, Marked], Sequence[Action] | None]

#: For each torus placed so far: its image, and the matrix unless that is left open.
Ends = dict[int, tuple[int, Matrix | None]]


class Graph:
    """The pieces of all the summands. ``beyond`` takes each glued label to the other side of its
    torus, with the slopes there of its own two curves."""

    def __init__(self, primes: Sequence[Prime]) -> None:
        self.nodes: list[Node] = []
        self.beyond: dict[int, tuple[int, Matrix]] = {}
        self.home: dict[int, int] = {}
        for prime in primes:
            if prime.monodromy:
                self.nodes.append(prime.monodromy)
                continue
            for piece in prime.pieces:
                self.home |= dict.fromkeys(piece.labels, len(self.nodes))
                self.nodes.append(piece)
            for first, second, matrix in prime.seams:
                self.beyond |= {first: (second, matrix), second: (first, inverse(matrix))}
        self.glued: list[list[int]] = [[] for _ in self.nodes]
        for label in self.beyond:
            self.glued[self.home[label]].append(label)

    def other_fibre(self, label: int) -> tuple[int, int] | None:
        """(a, b), if both sides of a torus are fibred, and the fibre beyond is a f + b o."""
        other = self.beyond[label][0]
        near, far = self.nodes[self.home[label]], self.nodes[self.home[other]]
        if not (isinstance(near, Seifert) and isinstance(far, Seifert)):
            return None
        fibre, frame = image(far.frames[other].fibre, self.beyond[other][1]), near.frames[label]
        return meet(frame.section, fibre), meet(fibre, frame.fibre)

    def kind(self, k: int, sign: int) -> object:
        """What a piece must share with its image, under a homeomorphism of this sign."""
        node, glued = self.nodes[k], self.glued[k]
        if isinstance(node, Marked):
            return "hyperbolic", outline(node), len(glued)
        if not isinstance(node, Seifert):
            return "bundle", node if sign > 0 else bundles.anosov_form(inverse(node))
        if not node.frames:
            return "closed", (node if sign > 0 else node.mirror())[:4]
        fibres = tuple(sorted((alpha, sign * beta % alpha) for alpha, beta in node.fibres))
        slants = [sign * Fraction(*fibre) for fibre in map(self.other_fibre, glued) if fibre]
        charge = sign * node.euler + sum(slants) if len(slants) == len(node.frames) else None
        tori = len(node.frames), len(glued), *sorted(slant % 1 for slant in slants)
        return "bounded", node.crosscaps, node.is_orientable, fibres, tori, charge


class Matching:
    """The maps of one sign, from the pieces and tori of one graph to those of another."""

    def __init__(self, source: Graph, target: Graph, sign: int, known: Known) -> None:
        self.source, self.target, self.sign, self.known = source, target, sign, cache(known)
        self.ours = [source.kind(k, sign) for k in range(len(source.nodes))]
        self.theirs = [target.kind(k, 1) for k in range(len(target.nodes))]

    def exists(self) -> bool:
        """Whether one agrees on all the tori."""
        work = Work(MAX_WORK, "comparing the decompositions")
        waiting: list[tuple[dict[int, int], Ends]] = []
        if Counter(self.ours) == Counter(self.theirs):
            waiting.append(({}, {}))
        while waiting:
            images, ends = waiting.pop()
            label = next((x for k in images for x in self.source.glued[k] if x not in ends), None)
            if label is not None:
                choices = [*self._across(label, images, ends)]
            elif len(images) < len(self.ours):
                k = min(set(range(len(self.ours))) - set(images))
                trials = ({**images, k: j} for j in range(len(self.theirs)))
                choices = [(trial, ends) for trial in trials if self._fits(k, trial, ends)]
            else:
                return True
            work.spend((1 + len(choices)) * (10 + len(self.ours) + len(ends)))
            waiting += choices
        return False

    def _across(
        self, label: int, images: dict[int, int], ends: Ends
    ) -> Iterator[tuple[dict[int, int], Ends]]:
        """Every way to place one more torus of a placed piece, and the piece beyond it."""
        other, back = self.source.beyond[label][0], inverse(self.source.beyond[label][1])
        near, far = self.source.home[label], self.source.home[other]
        taken = {x for x, _ in ends.values()}
        for to in (x for x in self.target.glued[images[near]] if x not in taken):
            onward, forward = self.target.beyond[to]
            trial = {far: self.target.home[onward]} | images
            if trial[far] == self.target.home[onward] and self._fits(far, trial, ends):
                for m in self._matrices(label, to):
                    more = {label: (to, m), other: (onward, m and times(back, m, forward))}
                    if all(self._fits(k, trial, ends | more) for k in (near, far)):
                        yield trial, ends | more

    def _matrices(self, label: int, to: int) -> Sequence[Matrix | None]:
        """Matrices among which is that of any map which takes the one torus to the other."""
        source, target = self.source, self.target
        near, there = source.nodes[source.home[label]], target.nodes[target.home[to]]
        (other, forward), (onward, beyond) = source.beyond[label], target.beyond[to]
        if isinstance(near, Marked) and isinstance(there, Marked):
            actions = self.known(near, there)
            return [None] if actions is None else sorted({a[label][1] for a in actions})
        ours, theirs = source.other_fibre(label), target.other_fibre(to)
        if not (ours and theirs):
            far = self._matrices(other, onward)
            return [m and times(forward, m, inverse(beyond)) for m in far]
        assert isinstance(near, Seifert)
        assert isinstance(there, Seifert)
        k = int(self.sign * Fraction(*theirs) - Fraction(*ours))
        shears = (((e, 0), (e * k, e * self.sign)) for e in (1, -1))
        return [times(inverse(near.frames[label]), m, there.frames[to]) for m in shears]

    def _fits(self, k: int, images: dict[int, int], ends: Ends) -> bool:
        """Whether a homeomorphism may take a piece to its image, with these maps of its tori."""
        node, other = self.source.nodes[k], self.target.nodes[images[k]]
        if self.ours[k] != self.theirs[images[k]] or len(set(images.values())) < len(images):
            return False
        own = {x: ends[x] for x in self.source.glued[k] if x in ends}
        if isinstance(node, Marked) and isinstance(other, Marked):
            actions = self.known(node, other)
            return actions is None or any(
                all(end in (action[x], (action[x][0], None)) for x, end in own.items())
                for action in actions
            )
        if not (isinstance(node, Seifert) and isinstance(other, Seifert) and own):
            return True
        in_frames = [
            times(node.frames[x], m, inverse(other.frames[y])) for x, (y, m) in own.items() if m
        ]
        if any(b or d != self.sign * a for (a, b), (_, d) in in_frames):
            return False
        if node.is_orientable and len({a for (a, _), _ in in_frames}) > 1:
            return False
        shear = sum(a * c for (a, _), (c, _) in in_frames)
        return len(in_frames) < len(node.frames) or node.euler == self.sign * other.euler + shear
