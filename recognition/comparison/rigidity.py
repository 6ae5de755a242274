"""What a proven hyperbolic structure says about the homeomorphisms between two pieces.

By Mostow and Prasad, each is homotopic to an isometry. So it keeps the volume, the shapes of the
cusps, and the canonical decomposition of Epstein and Penner.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from kneser.angles.cusps import Number, cross_section, tilts, translation
from kneser.angles.enclosure import Bounds, enclosure, volume_within
from kneser.angles.gluing import cusp_equations, edge_equations
from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.comparison.graphs import REFLECTION, Action
from kneser.recognition.engine.landmarks import Explorer, Meeting, Shaped, between
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.manifolds.matrices import UNIT, Matrix, twist

#: One nearly reduced basis of a lattice is taken to another by one of these.
_SMALL = [m for entries in product((-1, 0, 1), repeat=4) if abs((m := Matrix(*entries)).det) == 1]


class Cusp(NamedTuple):
    """A nearly reduced basis, as rows in the meridian and longitude, and a ball round its ratio."""

    basis: Matrix
    shape: Number


class Rigid(NamedTuple):
    """What is proved of a hyperbolic piece. A field is None if it has not been proved.

    ``canonical`` is proved only if all the canonical cells are tetrahedra.
    """

    explorer: Explorer
    volume: Bounds | None = None
    cusps: dict[int, Cusp] | None = None
    canonical: Shaped | None = None


def cusped_geometry(explorer: Explorer, run: Run) -> Rigid:
    """The volume, cusp shapes and canonical triangulation, as far as the explorer's first
    landmarks give shapes that prove them."""
    for index in range(tuning.LANDMARKS_FOR_SHAPES):
        if explorer.canonical is None:
            explorer[index]  # exploring improves its shapes
    if explorer.shaped is None:
        return Rigid(explorer)
    piece, shapes = explorer.shaped
    t = piece.t
    boxes = enclosure([*edge_equations(t), *cusp_equations(t)], shapes, run)
    if boxes is None:
        return Rigid(explorer)
    section = cross_section(t, boxes)
    own = [*map(tilts, boxes, section)]
    is_canonical = all(
        own[slot // 4][slot % 4] + own[other][PERMS[code][slot % 4]] < 0
        for slot, (other, code) in enumerate(zip(t._adj, t._perm, strict=True))
    )
    cusps = {
        label: cusp
        for label, (meridian, longitude) in zip(piece.labels, t._curves or (), strict=True)
        if (cusp := _reduced(translation(section, meridian), translation(section, longitude)))
    }
    return Rigid(
        explorer,
        volume_within(boxes),
        cusps if len(cusps) == len(piece.labels) else None,
        explorer.shaped if is_canonical else None,
    )


def _reduced(meridian: Number, longitude: Number) -> Cusp | None:
    """Gauss's reduction, if the balls are small enough to show that it has nearly succeeded."""
    basis = UNIT
    while True:
        a, b, c, d = basis
        shape = (c * meridian + d * longitude) / (a * meridian + b * longitude)
        if not shape.rad() < 1e-4:
            return None
        if not abs(shape.real) < 0.501:
            basis = twist(-round(float(shape.real))) @ basis
        elif not abs(shape) > 0.999:
            basis = Matrix(0, 1, -1, 0) @ basis
        else:
            return Cusp(basis, shape)


def are_apart(first: Bounds | None, second: Bounds | None) -> bool:
    """Whether two volumes are known to differ."""
    return bool(first and second and (first[1] < second[0] or second[1] < first[0]))


def all_actions(ours: Rigid, theirs: Rigid, sign: int) -> list[Action] | None:
    """The actions of the homeomorphisms of this sign, if both pieces are proved canonical."""
    if not (ours.canonical and theirs.canonical):
        return None
    pieces = ours.canonical.piece, theirs.canonical.piece
    found = between((ours.explorer, theirs.explorer), pieces)
    return [action_of(meeting) for meeting in found if meeting.sign == sign]


def possible_actions(ours: Rigid, theirs: Rigid, sign: int) -> list[Action] | None:
    """Actions that include those of all homeomorphisms of this sign. None if nothing is known."""
    if are_apart(ours.volume, theirs.volume):
        return []
    if (actions := all_actions(ours, theirs, sign)) is not None:
        return actions
    if not (ours.cusps and theirs.cusps):
        return None
    action = frozenset(
        (i, j, matrix if sign > 0 else matrix @ REFLECTION)
        for (i, source), (j, target) in product(ours.cusps.items(), theirs.cusps.items())
        for matrix in _similarities(source, target, sign)
    )
    sources, targets = {i for i, _, _ in action}, {j for _, j, _ in action}
    return [action] if len(sources) == len(targets) == len(ours.cusps) else []


def _similarities(source: Cusp, target: Cusp, sign: int) -> Iterator[Matrix]:
    """The changes of curves, of this determinant, that may take one cusp's shape to the other's."""
    shape = source.shape if sign > 0 else source.shape.conjugate()
    for m in _SMALL:
        if m.det == sign and (shape * (m.a + m.b * target.shape)).overlaps(
            m.c + m.d * target.shape
        ):
            yield source.basis.inverse() @ m @ target.basis


def action_of(meeting: Meeting) -> Action:
    """The action on the cusps. One that reverses orientation is taken into the mirror image."""
    ours, theirs = (explorer.piece.labels for explorer in meeting.explorers)
    action = set()
    for k, label in enumerate(ours):
        image = meeting.isomorphism.boundary_component(k)
        assert image is not None
        matrix = Matrix.of(image[1])
        assert matrix.det == meeting.sign
        action.add((label, theirs[image[0]], matrix if meeting.sign > 0 else matrix @ REFLECTION))
    return frozenset(action)
