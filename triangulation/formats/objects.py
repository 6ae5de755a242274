"""Regina's and SnapPy's objects, recognised by their classes without importing either package."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import snappea
from kneser.triangulation.formats.gluing_lists import from_both_sides
from kneser.triangulation.links.diagram import Pass
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation


def convert(x: object) -> Triangulation | Link | None:
    """Our value for an object of Regina or SnapPy, with its numbering; None for anything else."""
    for base in type(x).__mro__:
        package = base.__module__.partition(".")[0].lower()
        if (converter := _CONVERTERS.get((package, base.__name__))) is not None:
            return converter(x)
    return None


def _regina_triangulation(t: Any) -> Triangulation:
    neighbours, codes = [], []
    for tet in t.tetrahedra():
        for face in range(4):
            other = tet.adjacentSimplex(face)
            neighbours.append(-1 if other is None else other.index())
            codes.append(0 if other is None else tet.adjacentGluing(face).orderedSnIndex())
    return from_both_sides(neighbours, codes)


def _regina_snappea(t: Any) -> Triangulation:
    if t.isNull():
        raise InvalidInput("this SnapPeaTriangulation is null: SnapPea could not take its gluings")
    return snappea.read(t.snapPea()).filled()


def _regina_link(link: Any) -> Link:
    components: list[list[Pass]] = []
    for start in link.components():
        components.append([])
        strand = start
        while strand.crossing() is not None and (strand != start or not components[-1]):
            crossing = strand.crossing()
            components[-1].append(Pass(crossing.index(), strand.strand() == 1, crossing.sign()))
            strand = strand.next()
    return Link._from_passes(components)


def _snappy_triangulation(t: Any) -> Triangulation:
    if t.num_tetrahedra() == 0:
        return Triangulation.from_gluings(0, [])
    return snappea.read(t._to_string()).filled()


def _snappy_link(link: Any) -> Link:
    index = {crossing: c for c, crossing in enumerate(link.crossings)}
    components = [
        [Pass(index[at.crossing], at.is_over_crossing(), at.crossing.sign) for at in component]
        for component in link.link_components
    ]
    components += [[]] * link.unlinked_unknot_components
    converted = Link._from_passes(components or [[]])
    labelled = Link.from_pd(link.PD_code())
    return labelled if labelled._passes() == converted._passes() else converted


_CONVERTERS: dict[tuple[str, str], Callable[[Any], Triangulation | Link]] = {
    ("regina", "SnapPeaTriangulation"): _regina_snappea,
    ("regina", "Triangulation3"): _regina_triangulation,
    ("regina", "Link"): _regina_link,
    ("snappy", "Triangulation"): _snappy_triangulation,
    ("snappyhp", "Triangulation"): _snappy_triangulation,
    ("spherogram", "Link"): _snappy_link,
}
