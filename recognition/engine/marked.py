"""Pieces that keep their orientation, the curves on their tori, and classes in H¹.

``docs/format/marked-pieces.md`` specifies the records, and why the markings are what they claim.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, count
from math import gcd
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from kneser.common.errors import PreconditionError
from kneser.common.run import Run
from kneser.recognition.engine.pieces import Piece
from kneser.surfaces.crushing import crushed_class
from kneser.surfaces.cutting import Cutting
from kneser.triangulation.core.peripheral import REAL, Flow
from kneser.triangulation.core.perm import CODE
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.markings.classes import Shifts, edge_cocycle, value_on
from kneser.triangulation.markings.curves import (
    Pair,
    chosen_pairs,
    combination,
    completed,
    component_of,
    components_with_curves,
    other_lift,
    with_curves,
    with_pairs,
)
from kneser.triangulation.markings.seams import Seam, Slope, gluing_matrix, rim_slopes
from kneser.triangulation.moves.move import Step, moved_classes, result_of
from kneser.triangulation.operations.coning import coned_class
from kneser.triangulation.operations.layering import coprime_pair
from kneser.triangulation.operations.relabelling import component_members, oriented
from kneser.triangulation.operations.subdivision import truncated_class
from kneser.triangulation.operations.surgery import drill, pinched_class, pinched_face
from kneser.triangulation.operations.tori import folded, layers_to_fill

if TYPE_CHECKING:
    from kneser.surfaces.surface import NormalSurface
    from kneser.triangulation.triangulation import Triangulation


class Cut(NamedTuple):
    """What cutting along a connected surface leaves. Tori are named by their labels.

    ``seam`` joins the two sides of a two-sided torus. For a surface with boundary, ``slopes`` has
    the slope of its curves on each old torus that it met, and ``rims`` on each new one, whose
    meridian they are. These slopes have either sign, and are (0, 0) if no curve is essential.
    """

    parts: list[MarkedPiece]
    seam: Seam | None
    rims: dict[int, Slope]
    slopes: dict[int, Slope]


class MarkedPiece(Piece):
    """An oriented piece. Boundary component i is a torus with curves, called ``labels[i]``.

    ``t`` is always oriented, as tetrahedron 0 was at the start, and every meridian meets its
    longitude with sign +1 in that orientation. A label is never used twice among the pieces that
    come from one root. ``classes`` are carried along, and restricted to each part.
    """

    __slots__ = ("_unused_labels", "classes", "labels")

    def __init__(
        self,
        t: Triangulation,
        recording: bool = False,
        classes: Iterable[Shifts] = (),
        *,
        curves: bool = True,
    ) -> None:
        """Label the tori 0, 1, ..., in the order of ``t.with_curves()``. The classes are in ``t``.

        A longitude is reversed if the curves were given in the opposite orientation. Without
        ``curves`` no torus has any, or a label, which makes moves quicker.
        """
        require(t, "a marked piece", orientable=True)
        t, moved = oriented(
            with_curves(t) if curves else with_pairs(t, ()), t._orientation, classes
        )
        pairs = list(t._curves or ())
        if any(map(_is_mirrored, pairs)):
            t = with_pairs(t, (_mirror(pair) if _is_mirrored(pair) else pair for pair in pairs))
        self._start(t, recording)
        self.labels, self.classes = tuple(range(len(pairs))), tuple(moved)
        self._unused_labels: Iterator[int] = count(len(pairs))

    def subject(self) -> dict[str, Any]:
        """The curves and the classes, as a certificate gives them."""
        slots = range(4 * self.t.size)
        return {
            "curves": [[*map(written_curve, pair)] for pair in self.t._curves or ()],
            "classes": [[shifts.get(slot, 0) for slot in slots] for shifts in self.classes],
        }

    def in_curves_of(self, root: Triangulation) -> Triangulation:
        """``t``, with each longitude as in the triangulation from which moves have made it."""
        given = oriented(with_curves(root), root._orientation)[0]._curves or ()
        pairs = zip(self.t._curves or (), map(_is_mirrored, given), strict=True)
        return with_pairs(self.t, (_mirror(pair) if was else pair for pair, was in pairs))

    def unmarked(self) -> Piece:
        """A bare piece with the same gluings and no history, for a question of its own."""
        return Piece(self.t, self.recording)

    def cocycle(self, i: int = 0) -> tuple[int, ...]:
        """Class i on the edges of ``t``, which must be compact."""
        return edge_cocycle(self.t, self.classes[i])

    def peripheral_values(self, shifts: Shifts) -> dict[int, tuple[int, int]]:
        """For each label, the values of a class of ``t`` on the meridian and the longitude."""
        return {
            label: (value_on(self.t, shifts, m), value_on(self.t, shifts, n))
            for label, (m, n) in zip(self.labels, self.t._curves or (), strict=True)
        }

    def make_moves(self, steps: list[Step], run: Run) -> None:
        """Make the moves of a log."""
        self._move(result_of(self.t, steps, run), steps)

    def truncate(self) -> None:
        if self.t.is_ideal:
            classes = [truncated_class(self.t, shifts) for shifts in self.classes]
            self._reorient(self.t.truncate(), classes, "truncate")

    def cone(self) -> None:
        if self.t.has_boundary:
            coned = self.t.cone_boundary()
            classes = [coned_class(self.t, coned, shifts) for shifts in self.classes]
            self._reorient(coned, classes, "cone")
            self.unsimplified = None

    def cut(self, surface: NormalSurface) -> Cut:
        """Cut along a connected normal surface. The parts carry on from this piece."""
        if surface._topology("cutting a piece").components != 1 or surface.octagons:
            raise PreconditionError("a piece can be cut only along a connected normal surface")
        cutting = Cutting(self.t, surface.edge_weights)
        t, caps, classes = cutting.oriented(self.classes)
        old, new = list(t._curves or ()), chosen_pairs(t, components_with_curves(t))
        fresh = [next(self._unused_labels) for _ in new]
        labels = [*compress(self.labels, cutting.kept), *fresh]
        seam, rims, slopes = None, {}, {}
        if surface.has_boundary:
            for i, rim in rim_slopes(with_pairs(t, [*old, *new]), caps).items():
                rims[labels[i]] = (int(any(rim)), 0)
                if any(rim):
                    new[i - len(old)] = completed(rim, new[i - len(old)])
            slopes = self._slopes_of(surface, cutting.kept)
        elif surface.euler_characteristic == 0 and surface.is_two_sided:
            made = {component_of(t, tet, REAL + p[3]) for tet, p, _ in caps}
            i, j = (i for i, (m, _) in enumerate(new) if component_of(t, *min(m)[:2]) in made)
            seam = Seam(fresh[i], fresh[j], gluing_matrix(caps, new[i], new[j]))
        parts = self._components(with_pairs(t, [*old, *new]), labels, classes)
        if self.recording:
            curves = [
                [label, *map(written_curve, pair)] for label, pair in zip(fresh, new, strict=True)
            ]
            self._rewrite(self.t, "cut", surface.vector("standard"), curves)
            self._parts = tuple(parts)
        return Cut(parts, seam, rims, slopes)

    def drill(self, edge: int) -> int:
        """Drill out an edge loop at an internal vertex. Returns the label of the new cusp, whose
        meridian fills it back."""
        drilled, label = drill(self.t, edge), next(self._unused_labels)
        assert drilled._curves is not None
        tet, p = pinched_face(self.t, edge)
        self.classes = tuple(pinched_class(self.t, edge, shifts) for shifts in self.classes)
        self.labels, self.unsimplified = (*self.labels, label), None
        self._rewrite(drilled, "drill", tet, CODE[p], label, written_curve(drilled._curves[-1][1]))
        return label

    def fill(self, label: int, slope: Slope, run: Run) -> None:
        """Dehn filling, after making the piece compact. The classes are dropped."""
        slope = coprime_pair(slope, "a slope")
        if label not in self.labels:
            raise PreconditionError(f"the piece has no torus with the label {label}")
        torus, self.classes = self.labels.index(label), ()
        if len(self.t.boundary_components[torus].triangles) != 2:
            self.make_compact(run)
        steps, (tet, p) = layers_to_fill(self.t, torus, slope, run)
        self.make_moves(steps, run)
        others = [other != label for other in self.labels]
        filled = folded(self.t, (tet, p), compress(self.t._curves or (), others))
        self.labels, self.unsimplified = tuple(compress(self.labels, others)), None
        self._rewrite(filled, "fill", tet, CODE[p])

    def adopt(self, fork: Piece) -> None:
        assert isinstance(fork, MarkedPiece)
        super().adopt(fork)
        self.labels, self.classes = fork.labels, fork.classes

    def _restarted(self) -> Self:
        return self._relative(self.t, self.labels, self.classes)

    def _crushed(self, surface: NormalSurface) -> list[Self]:
        """The parts keep the orientation and the classes, but no torus keeps its label."""
        quads = surface.vector("quad")
        classes = [crushed_class(self.t, quads, shifts) for shifts in self.classes]
        return self._components(surface.crush(), (), classes)

    def _new_log(self) -> list[Step] | None:
        return [] if self.recording or self.classes else None

    def _move(self, t: Triangulation, log: list[Step] | None) -> None:
        if log and self.classes:
            self.classes = tuple(moved_classes(self.t, log, self.classes))
        super()._move(t, log)

    def _reorient(self, t: Triangulation, classes: list[Shifts], name: str) -> None:
        """Become ``t``, whose tetrahedron 0 has the right orientation."""
        t, classes = oriented(t, t._orientation, classes)
        self.classes = tuple(classes)
        self._rewrite(t, name)

    def _slopes_of(self, surface: NormalSurface, missed: Sequence[bool]) -> dict[int, Slope]:
        """The slope of the surface, in lowest terms, on each torus that it meets."""
        if all(missed):
            return {}
        totals = surface._from_discs(self.t, surface._discs).boundary_slopes()
        return {
            label: (p // (gcd(p, q) or 1), q // (gcd(p, q) or 1))
            for label, (p, q), kept in zip(self.labels, totals, missed, strict=True)
            if not kept
        }

    def _components(
        self, t: Triangulation, labels: Sequence[int], classes: Sequence[Shifts]
    ) -> list[Self]:
        """A piece for each component of ``t``, with the labels and classes that belong to it."""
        if t._component_count == 1:
            return [self._relative(t, labels, classes)]
        homes = [t._component_of[min(meridian)[0]] for meridian, _ in t._curves or ()]
        parts = []
        for i, (part, members) in enumerate(zip(t.components(), component_members(t), strict=True)):
            slots = [4 * tet + f for tet in members for f in range(4)] if classes else []
            own = [{j: c[slot] for j, slot in enumerate(slots) if slot in c} for c in classes]
            parts.append(self._relative(part, compress(labels, (i == h for h in homes)), own))
        return parts

    def _relative(self, t: Triangulation, labels: Iterable[int], classes: Iterable[Shifts]) -> Self:
        """A piece with no history, which takes its new labels from the same supply."""
        piece = object.__new__(type(self))
        piece._start(t, self.recording)
        piece.labels, piece.classes = tuple(labels), tuple(classes)
        piece._unused_labels = self._unused_labels
        return piece


def _is_mirrored(pair: Pair) -> bool:
    """Whether curves in an oriented triangulation lie on the sheet of the other orientation."""
    return next(iter(pair[0]))[3] == 1


def _mirror(pair: Pair) -> Pair:
    return other_lift(pair[0]), combination([(-1, other_lift(pair[1]))])


def written_curve(curve: Flow) -> list[tuple[int, int, int, int]]:
    """A curve as a certificate gives it: each crossing once, in the triangle that it enters."""
    return sorted((tet, k, side, n) for (tet, k, side, _), n in curve.items() if n > 0)
