"""Operations that only renumber or copy tetrahedra: components, orienting, the double cover."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from kneser.common.errors import PreconditionError
from kneser.triangulation.core._isosig import split
from kneser.triangulation.core.builder import Builder
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.peripheral import Flow, PeripheralCurves
from kneser.triangulation.core.perm import CODE, IDENTITY, Perm, swap
from kneser.triangulation.markings.classes import Shifts
from kneser.triangulation.markings.curves import combination, relabelled
from kneser.triangulation.markings.maps import Map
from kneser.triangulation.operations._rewriting import rename_vertices

#: The relabelling that reverses a tetrahedron's orientation.
REFLECTION = swap(2, 3)


def components(t: T) -> list[T]:
    """The components, by lowest tetrahedron. Each keeps its tetrahedra's order and vertex names."""
    if t._component_count == 1:
        return [t]
    return split(t) if t._curves is None else [m.target for m in components_map(t)]


def components_map(t: T) -> list[Map[T]]:
    """For each component, the map from ``t`` that forgets the others."""
    maps = []
    for piece, members in zip(split(t), component_members(t), strict=True):
        images: list[tuple[int, Perm] | None] = [None] * t.size
        for new, old in enumerate(members):
            images[old] = (new, IDENTITY)
        maps.append(Map(t, _with_curves_of(t, piece, images), images))
    return maps


def component_members(t: CellComplex) -> list[list[int]]:
    """The tetrahedra of each component, ascending."""
    members: list[list[int]] = [[] for _ in range(t._component_count)]
    for tet, component in enumerate(t._component_of):
        members[component].append(tet)
    return members


def orient_map(t: T) -> Map[T]:
    """Exchange vertices 2 and 3 of each tetrahedron whose `orientation` is -1.

    So each component takes the orientation of its lowest tetrahedron.
    """
    if not t.is_orientable:
        raise PreconditionError(
            "a non-orientable triangulation cannot be oriented; its double_cover() can"
        )
    return _renamed(t, [IDENTITY if sign > 0 else REFLECTION for sign in t._orientation])


def oriented(t: T, signs: Sequence[int], classes: Iterable[Shifts] = ()) -> tuple[T, list[Shifts]]:
    """Exchange vertices 2 and 3 of each tetrahedron whose sign is -1, in ``t`` and in classes."""
    if -1 not in signs:
        return t, list(classes)
    return _renamed(t, [IDENTITY if sign > 0 else REFLECTION for sign in signs]).target, [
        {slot ^ (slot % 4 > 1 and signs[slot // 4] < 0): n for slot, n in shifts.items()}
        for shifts in classes
    ]


def mirror(t: T) -> T:
    """The same triangulation with the opposite orientation. It must have no curves."""
    return _renamed(t, [REFLECTION] * t.size).target


def double_cover(t: T) -> T:
    """The oriented double cover: tetrahedron i is covered by i, and by size + i reflected.

    A boundary torus with curves lifts to two, and a Klein bottle to one.
    """
    n, names = t.size, (IDENTITY, REFLECTION)
    cover = Builder(2 * n)
    for tet, face, other, p in t.gluings():
        for sheet in 0, 1:
            next_sheet = sheet ^ (p.sign > 0)
            gluing = names[next_sheet] @ p @ names[sheet]
            cover.join(tet + n * sheet, names[sheet][face], other + n * next_sheet, gluing)
    if t._curves is None:
        return cover.build(type(t))

    def lift(flow: Flow, flip: int) -> Flow:
        sides = ((tet, k, s, sheet ^ flip) for tet, k, s, sheet in flow)
        return {
            (tet + n * sheet, k - k % 4 + names[sheet][k % 4], names[sheet][s], 0): strands
            for (tet, k, s, sheet), strands in zip(sides, flow.values(), strict=True)
        }

    def pairs(curves: PeripheralCurves) -> Iterator[tuple[Flow, Flow]]:
        for (meridian, longitude), surface in zip(curves, t.boundary_components, strict=False):
            yield lift(meridian, 0), lift(longitude, 0)
            if surface.is_orientable:  # the other lift has the opposite orientation
                yield lift(meridian, 1), combination([(-1, lift(longitude, 1))])

    return cover.build(type(t))._with_curves(PeripheralCurves(pairs(t._curves)))


def _renamed(t: T, names: Sequence[Perm]) -> Map[T]:
    images = list(enumerate(names))
    result = rename_vertices(t, bytes([CODE[p] for p in names]))
    return Map(t, _with_curves_of(t, result, images), images)


def _with_curves_of(t: T, result: T, images: Sequence[tuple[int, Perm] | None]) -> T:
    if t._curves is None:
        return result
    return result._with_curves(relabelled(t._curves, images.__getitem__))
