"""How each of Kneser's value classes is stored: under a tag, as named fields.

Tags and fields are part of the results format, and digests of inputs are made from them. So a
class may move, and change inside, as long as this file still gives and takes the same fields.

A public class has its own name as its tag; any other needs a line in `PRIVATE`. A data class, named
tuple or enumeration needs nothing more: its fields are stored by name, without leading underscores.
Any other class needs a line in `CODECS`.
"""

from __future__ import annotations

import dataclasses
import enum
import pkgutil
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from kneser.angles.structure import AngleStructure
    from kneser.lpcore import Cone
    from kneser.surfaces.surface import NormalSurface
    from kneser.surfaces.surface_list import SurfaceList
    from kneser.triangulation.core.peripheral import PeripheralCurves
    from kneser.triangulation.core.two_manifold import TwoManifold
    from kneser.triangulation.links.link import Link
    from kneser.triangulation.markings.maps import Map
    from kneser.triangulation.triangulation import Triangulation

Fields = dict[str, Any]

#: Readers of JSON stumble over longer integers, and so does Python's own.
MAX_BITS = 10_000

_MANIFOLDS = "kneser.triangulation.manifolds"

#: The classes that users meet only inside other values, or without a name: tag, and where it is.
PRIVATE = {
    "Cone": "kneser.lpcore:Cone",
    "Parts": "kneser.triangulation.core.faces:Parts",
    "Base": f"{_MANIFOLDS}.seifert:Base",
    "Seifert": f"{_MANIFOLDS}.seifert:Seifert",
    "Matrix": f"{_MANIFOLDS}.matrices:Matrix",
    "Joint": f"{_MANIFOLDS}.graphs:Joint",
    "Graph": f"{_MANIFOLDS}.graphs:Graph",
    "Oriented": f"{_MANIFOLDS}.forms:Oriented",
    "Lens": f"{_MANIFOLDS}.forms:Lens",
    "Fibred": f"{_MANIFOLDS}.forms:Fibred",
    "TorusBundle": f"{_MANIFOLDS}.forms:TorusBundle",
    "GraphManifold": f"{_MANIFOLDS}.forms:GraphManifold",
    "Handlebody": f"{_MANIFOLDS}.forms:Handlebody",
    "Listed": f"{_MANIFOLDS}.forms:Listed",
    "Mixed": f"{_MANIFOLDS}.forms:Mixed",
    "TwistedBundle": f"{_MANIFOLDS}.forms:TwistedBundle",
    "Sum": f"{_MANIFOLDS}.forms:Sum",
}

#: For each class of a triangulation's parts, the property that lists them.
PARTS = {
    "Tetrahedron": "tetrahedra",
    "Triangle": "triangles",
    "Edge": "edges",
    "Vertex": "vertices",
    "BoundaryComponent": "boundary_components",
}


class Integers(list[Any]):
    """A field of short integers, or of lists of them, which need not be checked again."""


def _rows(vectors: Sequence[Sequence[int]]) -> list[Any]:
    """Non-negative vectors as a field."""
    is_short = max(chain.from_iterable(vectors), default=0).bit_length() <= MAX_BITS
    return (Integers if is_short else list)(map(list, vectors))


class Codec(NamedTuple):
    """A function from a value to its fields, and one that takes those as keywords.

    Equal values may differ in the ``incidental`` fields, so digests leave those out.
    """

    fields: Callable[[Any], Fields]
    build: Callable[..., Any]
    incidental: tuple[str, ...] = ()


def is_ours(definition: Any) -> bool:
    """Whether a class or function is Kneser's."""
    return str(definition.__module__).startswith("kneser.")


@cache
def tag_of(kind: type) -> str | None:
    """The tag of a class of Kneser's, or None if its values are not stored."""
    if not is_ours(kind):
        return None
    name = kind.__name__
    renamed = (tag for tag, place in PRIVATE.items() if place.endswith(f":{name}"))
    for tag in [*renamed, name]:
        if class_of(tag) is kind and (tag in CODECS or is_record_class(kind)):
            return tag
    return None


@cache
def class_of(tag: str) -> Any:
    """The class with this tag, or None. Classes are imported as they are met, to save time."""
    try:
        found = pkgutil.resolve_name(PRIVATE.get(tag, f"kneser:{tag}"))
    except (AttributeError, ValueError):
        return None
    return found if isinstance(found, type) and tag.isidentifier() else None


@cache
def codec_of(tag: str) -> Codec:
    """How the class with this tag is stored. Raises `ValueError` if there is no such class."""
    if tag in CODECS:
        return CODECS[tag]
    kind = class_of(tag)
    if not is_record_class(kind):
        raise ValueError(f"this release has no value called {tag}")
    if issubclass(kind, enum.Enum):
        return Codec(lambda member: {"value": member.value}, lambda value: kind(value))
    if issubclass(kind, tuple):
        return Codec(lambda value: value._asdict(), kind)
    fields = {field.name.lstrip("_"): field for field in dataclasses.fields(kind)}
    return Codec(
        lambda value: {name: getattr(value, field.name) for name, field in fields.items()},
        partial(_data_class, kind),
        tuple(name for name, field in fields.items() if not field.compare),
    )


def is_record_class(kind: object) -> bool:
    """Whether this is a data class, an enumeration, or a kind of tuple."""
    return isinstance(kind, type) and (
        issubclass(kind, tuple | enum.Enum) or dataclasses.is_dataclass(kind)
    )


def _data_class(kind: Any, /, **stored: Any) -> Any:
    """Set the fields directly. One that was added after the value was stored gets its default."""
    value = object.__new__(kind)
    for field in dataclasses.fields(kind):
        content = stored.pop(field.name.lstrip("_"), field.default)
        if content is dataclasses.MISSING:
            raise ValueError(f"a {kind.__name__} lacks its field {field.name.lstrip('_')}")
        object.__setattr__(value, field.name, content)
    if stored:
        raise ValueError(f"a {kind.__name__} has no field {', '.join(stored)}")
    return value


def _triangulation_fields(t: Triangulation) -> Fields:
    """For face f of tetrahedron t, entry 4t + f is its neighbour or -1, and the gluing's place
    among the 24 permutations in lexicographic order."""
    return {
        "neighbours": Integers(t._adj),
        "gluings": Integers(t._perm),
        "curves": t.peripheral_curves,
    }


def _triangulation(neighbours: list[int], gluings: list[int], curves: Any) -> Triangulation:
    from kneser.triangulation.triangulation import _restore

    return _restore(neighbours, bytes(gluings), curves)


def _curves_fields(curves: PeripheralCurves) -> Fields:
    """Each curve as rows of tetrahedron, triangle, side, sheet and number of strands."""
    return {
        "pairs": [
            [sorted([*side, n] for side, n in curve.items()) for curve in two] for two in curves
        ]
    }


def _curves(pairs: list[list[list[list[int]]]]) -> Any:
    return class_of("PeripheralCurves")(
        [{(t, k, side, sheet): n for t, k, side, sheet, n in curve} for curve in two]
        for two in pairs
    )


def _part_codec(plural: str) -> Codec:
    return Codec(
        lambda part: {"triangulation": part._owner, "index": part.index},
        lambda triangulation, index: getattr(triangulation, plural)[index],
    )


def _two_manifold_fields(surface: TwoManifold) -> Fields:
    name = "vertex" if isinstance(surface._place, int) else "triangles"
    return {"triangulation": surface._owner, name: surface._place}


def _two_manifold(
    triangulation: Triangulation, vertex: int | None = None, triangles: Any = ()
) -> TwoManifold:
    if vertex is not None:
        return triangulation.vertices[vertex].link
    (part,) = (b for b in triangulation.boundary_components if triangles[0] in b.triangles)
    return part.surface


def _map_fields(m: Map[Triangulation]) -> Fields:
    """The arguments of its constructor."""
    return {
        "source": m.source,
        "target": m.target,
        "tetrahedra": [m.tetrahedron(i) for i in range(m.source.size)],
        "edges": [m.edge(i) for i in range(len(m.source.edges))],
        "vertices": [m.vertex(i) for i in range(len(m.source.vertices))],
        "new_boundary": m.new_boundary,
        "anchors": m._anchors,
        "curves": m._curves,
        "caps": m._caps,
    }


def _link(code: Any, strands: Any) -> Link:
    from kneser.triangulation.links.link import _trusted

    return _trusted(code, strands)


def _surface_fields(surface: NormalSurface) -> Fields:
    """The discs, and the coordinates in which the surface was made, if any."""
    names = ("triangles", "quads", "octagons", "spun")
    discs = {name: list(getattr(surface._discs, name)) for name in names}
    return {"triangulation": surface.triangulation, **discs, "coords": surface._coords}


def _surface(triangulation: Triangulation, coords: str = "", **discs: list[int]) -> Any:
    from kneser.surfaces.coordinates import Discs

    counts, n = Discs(**{name: tuple(part) for name, part in discs.items()}), triangulation.size
    _require_length(4 * n, counts.triangles)
    _require_length(3 * n, counts.quads, counts.octagons or counts.quads)
    if coords:
        return class_of("NormalSurface")._trusted(triangulation, counts.vector(coords), coords)
    return class_of("NormalSurface")._from_discs(triangulation, counts)


def _surface_list_fields(surfaces: SurfaceList) -> Fields:
    vectors = _rows(surfaces.vectors())
    return {"triangulation": surfaces.triangulation, "coords": surfaces.coords, "vectors": vectors}


def _surface_list(triangulation: Triangulation, coords: str, vectors: Any) -> Any:
    from kneser.surfaces.coordinates import WIDTH

    _require_length(WIDTH[coords] * triangulation.size, *vectors)
    return class_of("SurfaceList")(triangulation, coords, list(map(tuple, vectors)))


def _angles_fields(structure: AngleStructure) -> Fields:
    """Three integers for each tetrahedron, and the integer that stands for π."""
    *angles, pi = structure._vector
    return {"triangulation": structure.triangulation, "angles": angles, "pi": pi}


def _angles(triangulation: Triangulation, angles: Any, pi: int) -> Any:
    _require_length(3 * triangulation.size, angles)
    return class_of("AngleStructure")._trusted(triangulation, (*angles, pi))


def _cone_fields(cone: Cone) -> Fields:
    """Each row as pairs of a column and a non-zero coefficient."""
    equations, inequalities = ([list(map(list, row)) for row in m] for m in cone._sparse_rows())
    return {
        "columns": cone.columns,
        "equations": equations,
        "inequalities": inequalities,
        "exclusive": list(map(list, cone.exclusive)),
    }


def _cone(columns: int, equations: Any, inequalities: Any, exclusive: Any) -> Any:
    def dense(rows: Any) -> list[list[int]]:
        return [[row.get(j, 0) for j in range(columns)] for row in map(dict, rows)]

    return class_of("Cone")(dense(equations), exclusive, dense(inequalities), columns)


def _require_length(length: int, *vectors: Any) -> None:
    """Compiled code trusts these lengths, so a damaged file must not get past them."""
    if any(len(vector) != length for vector in vectors):
        raise ValueError("a vector does not fit its triangulation")


CODECS: dict[str, Codec] = {
    "Triangulation": Codec(_triangulation_fields, _triangulation),
    "PeripheralCurves": Codec(_curves_fields, _curves),
    "LaurentPolynomial": Codec(
        lambda p: {"terms": dict(p)}, lambda terms: class_of("LaurentPolynomial")(terms)
    ),
    "Perm": Codec(lambda p: {"images": list(p)}, lambda images: class_of("Perm")(images)),
    **{tag: _part_codec(plural) for tag, plural in PARTS.items()},
    "Parts": Codec(
        lambda parts: {"triangulation": parts._owner, "kind": tag_of(parts._kind)},
        lambda triangulation, kind: getattr(triangulation, PARTS[kind]),
    ),
    "TwoManifold": Codec(_two_manifold_fields, _two_manifold),
    "Map": Codec(
        _map_fields,
        lambda curves=(), **fields: class_of("Map")(curves=curves, **fields),
        incidental=("anchors", "curves", "caps"),
    ),
    "Link": Codec(lambda link: {"code": link._code, "strands": link._strands}, _link),
    "NormalSurface": Codec(_surface_fields, _surface, incidental=("coords",)),
    "SurfaceList": Codec(_surface_list_fields, _surface_list),
    "AngleStructure": Codec(_angles_fields, _angles),
    "Cone": Codec(_cone_fields, _cone),
}
