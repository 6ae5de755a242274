"""Normal surfaces and angle structures as the vectors that a Regina file stores."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from kneser.common.errors import InvalidInput
from kneser.surfaces.coordinates import WIDTH, WITH_OCTAGONS, WITH_TRIANGLES
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.formats.packets import Element, StoredList
from kneser.triangulation.triangulation import Triangulation

#: Regina's numbers for the coordinate systems. It has further ones for closed and for old lists.
COORDS_NUMBER = {"standard": 0, "quad": 1, "quad-oct": 101, "almost-normal": 102}
_COORDS = {number: name for name, number in COORDS_NUMBER.items()}
_COORDS |= {10: "quad", 100: "almost-normal", 110: "quad-oct"}

#: The bits of a surface's encoding, whose lowest four hold the width of a block.
_TRIANGLES, _OCTAGONS, _MAY_LINK, _MAY_SPIN = 16, 32, 256, 512


def stored_coords(stored: StoredList) -> str:
    """The coordinate system in which a list of surfaces was made."""
    parameters = stored.parameters
    number = parameters.integer("coords" if parameters.tag == "surfaces" else "flavourid")
    if number not in _COORDS:
        raise InvalidInput(f"the list is in coordinate system {number}, which is not supported")
    return _COORDS[number]


def stored_surface(stored: StoredList, member: Element) -> NormalSurface:
    """A surface of a list. It is checked against the matching equations, not believed."""
    t = stored.triangulation
    layout = listed = stored_coords(stored)
    if "enc" in member.attributes:
        layout = _layout(member.integer("enc"))
    vector = member.vector(WIDTH[layout] * t.size)
    if layout not in WITH_TRIANGLES:
        return NormalSurface(t, _finite(vector), layout, embedded=False)
    if None not in vector and listed in WITH_TRIANGLES:
        return NormalSurface(t, _finite(vector), layout, embedded=False)
    return _with_spun_triangles(t, vector, layout)


def _layout(encoding: int) -> str:
    for name in WIDTH:
        if encoding & 63 == _encoding(name):
            return name
    raise InvalidInput(f"the surface has the encoding {encoding}, which is not supported")


def _encoding(coords: str) -> int:
    flags = _TRIANGLES * (coords in WITH_TRIANGLES) | _OCTAGONS * (coords in WITH_OCTAGONS)
    return WIDTH[coords] | flags


def _with_spun_triangles(t: Triangulation, vector: list[int | None], layout: str) -> NormalSurface:
    """The surface of the quads and octagons, plus any vertex links that the triangles add."""
    width = WIDTH[layout]
    rest = _finite([x for j, x in enumerate(vector) if j % width >= 4])
    surface = NormalSurface(t, rest, "quad-oct" if width == 10 else "quad", embedded=False)
    least = _entries(surface, width == 10)
    if least == vector:
        return surface
    if any((x is None) != (y is None) for x, y in zip(vector, least, strict=True)):
        raise InvalidInput("the surface's infinite coordinates do not agree with its quads")
    links = [(x or 0) - (y or 0) for x, y in zip(vector, least, strict=True)]
    return surface + NormalSurface(t, links, layout)


def _finite(vector: Sequence[int | None]) -> list[int]:
    if None in vector:
        raise InvalidInput("only the triangle coordinates of a surface can be infinite")
    return [x for x in vector if x is not None]


def surface_coords(surface: NormalSurface) -> str:
    """The system that a surface was made in, or else the fullest that can hold it."""
    if surface._coords:
        return surface._coords
    if surface.is_compact:
        return "almost-normal" if surface.octagons else "standard"
    return "quad-oct" if surface.octagons else "quad"


def surface_vector(surface: NormalSurface) -> tuple[int, list[int | None]]:
    """Regina's encoding, and the coordinates with triangles; None stands for infinity."""
    coords = surface_coords(surface)
    encoding = _encoding("almost-normal" if coords in WITH_OCTAGONS else "standard")
    if coords in WITH_TRIANGLES or not surface._coords:
        encoding |= _MAY_LINK
    if coords not in WITH_TRIANGLES:
        encoding |= _MAY_SPIN
    return encoding, _entries(surface, coords in WITH_OCTAGONS)


def _entries(surface: NormalSurface, octagons: bool) -> list[int | None]:
    discs, coords = surface._discs, "almost-normal" if octagons else "standard"
    entries: list[int | None] = list(discs._replace(spun=()).vector(coords))
    if discs.spun:
        for corner, vertex in enumerate(surface.triangulation._vertex_of):
            if vertex in discs.spun:
                entries[corner // 4 * WIDTH[coords] + corner % 4] = None
    return entries


def stored_angles(stored: StoredList, member: Element) -> list[tuple[Fraction, ...]]:
    """The angles of each tetrahedron, in units of π, which the last entry stands for."""
    *entries, pi = _finite(member.vector(3 * stored.triangulation.size + 1))
    if pi <= 0:
        raise InvalidInput("the last entry of an angle structure must be positive")
    return [tuple(Fraction(x, pi) for x in entries[j : j + 3]) for j in range(0, len(entries), 3)]


def angle_vector(angles: Sequence[Sequence[Fraction | int]]) -> list[int]:
    """The least integer vector for these angles."""
    pi = lcm(*(angle.denominator for triple in angles for angle in triple))
    return [*(int(angle * pi) for triple in angles for angle in triple), pi]
