"""The digests of format 1, which were made from what each of Kneser's values pickled.

That could differ between equal values: a surface kept the coordinates in which it was made, and
some values kept what had been asked of them. Such a value has several candidate digests.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterable
from itertools import chain, islice, product
from typing import Any

from kneser.batch.fingerprints import StandIn, digest, is_our_function
from kneser.batch.format1.pickles import RECORDS
from kneser.batch.peers import is_snappea, is_snappy, regina_text
from kneser.batch.tagged import NEW_OBJECT
from kneser.batch.value_classes import PARTS, class_of, codec_of, is_ours, tag_of
from kneser.common.errors import KneserError

#: The most combinations of forms that are tried for the parts of one value.
MAX_CANDIDATES = 1000

_NAMED_TUPLES = {"Base", "Graph", "Joint", "Matrix", "Oriented", "Progress", "Seifert"}
_WITH_SLOTS = {"FacePairing", "Move", "PeripheralCurves", "Picture", "SweepResult"}
_ABSTRACT = {"Fibred", "GraphManifold", "Parts", "SurfaceList", "TorusBundle"}
_COORDS = ("quad", "standard", "quad-oct", "almost-normal")
_MOST_FORMS = len(_COORDS) + 1


def had_digest(value: Any, stored: str) -> bool:
    """Whether format 1 could have given this digest to the value."""
    counts: list[int] = []  # of the forms of each part that has several

    def matches(choices: Iterable[int]) -> bool:
        remaining = iter(choices)

        def restate(part: Any) -> Any:
            forms = _forms(part)
            if len(forms) == 1:
                return forms[0]
            counts.append(len(forms))
            return forms[next(remaining, 0) % len(forms)]

        counts.clear()
        return digest(value, restate) == stored

    if matches(()):
        return True
    alike = [[choice] * len(counts) for choice in range(1, _MOST_FORMS)]
    return any(map(matches, chain(alike, islice(product(*map(range, counts)), MAX_CANDIDATES))))


def is_known_by_text(value: Any) -> bool:
    """Whether the value's digest covered a proof or its wording, which later releases change.

    Only the text of its record can then say which input it was.
    """
    return any(
        is_ours(type(part)) and type(part).__name__ in ("Certificate", "Claim", "Manifold")
        for part in _parts(value)
    )


def lost_its_filling(value: Any) -> bool:
    """Whether the value holds a Dehn filling that release 0.1.0 sent wrongly to its workers."""
    return any(map(_lost_filling, _parts(value)))


def _lost_filling(part: Any) -> bool:
    if is_snappy(part) and part.num_tetrahedra():
        sent = pickle.loads(pickle.dumps(part)).cusp_info("filling")
        return any(a != b for a, b in zip(part.cusp_info("filling"), sent, strict=False))
    return bool(is_snappea(part) and not part.isNull() and part.countFilledCusps())


def _parts(value: Any) -> list[Any]:
    """The objects in a value, down to Kneser's and Regina's."""
    parts = []

    def collect(part: Any) -> Any:
        parts.append(part)
        return None if is_ours(type(part)) or is_our_function(part) or regina_text(part) else part

    digest(value, collect)
    return parts


def _forms(value: Any) -> list[Any]:
    """What may have stood for the value in a digest."""
    kind: type = type(value)
    if is_our_function(value):  # a method was digested with the name of its class
        name = value.__name__
        tags = (tag for tag in (*RECORDS, *PARTS, *_FORMS) if hasattr(class_of(tag), name))
        methods = {f"{tag}.{name}": getattr(class_of(tag), name) for tag in tags}
        names = [text for text, m in methods.items() if getattr(m, "__func__", m) is value]
        return [StandIn("function", text) for text in sorted({*names, value.__qualname__})]
    if not is_ours(kind):
        if regina_text(value) is None:
            return [value]
        return [_call(kind.__name__, "_decode_regina", kind.__name__, value.tightEncoding())]
    tag = tag_of(kind)
    if tag in RECORDS:
        fields = codec_of(tag).fields(value)
        state = {name: fields[name.lstrip("_")] for name in RECORDS[tag].split()}
        return [_named_tuple(tag, state.values()) if tag in _NAMED_TUPLES else _object(tag, state)]
    if tag in PARTS:
        fields = codec_of(tag).fields(value)
        return [_call(tag, _class(tag), fields["triangulation"], fields["index"])]
    return _FORMS[tag](value, codec_of(tag).fields(value)) if tag in _FORMS else [value]


def _class(name: str) -> StandIn:
    return StandIn("ABCMeta" if name in _ABSTRACT else "type", name)


def _call(kind: str, maker: str | StandIn, *arguments: Any) -> StandIn:
    """An object that was pickled as a call of a function, given by its name, or of a class."""
    return StandIn(kind, (StandIn("function", maker) if type(maker) is str else maker, arguments))


def _object(kind: str, state: dict[str, Any]) -> StandIn:
    """An object that was pickled as its attributes."""
    kept = list(state.values()) if kind in _WITH_SLOTS else state
    return StandIn(kind, (NEW_OBJECT, (_class(kind),), kept, [], []))


def _named_tuple(kind: str, items: Iterable[Any]) -> Any:
    return type(kind, (tuple,), {})(items)


def _tuples(lists: Any) -> Any:
    return tuple(map(_tuples, lists)) if isinstance(lists, list) else lists


def _triangulation(_: Any, fields: dict[str, Any]) -> list[Any]:
    tables = tuple(fields["neighbours"]), bytes(fields["gluings"])
    return [_call("Triangulation", "_restore", *tables, fields["curves"])]


def _curves(_: Any, fields: dict[str, Any]) -> list[Any]:
    pairs = [[[[row[:4], row[4]] for row in curve] for curve in two] for two in fields["pairs"]]
    return [_object("PeripheralCurves", {"_pairs": _tuples(pairs)})]


def _two_manifold(surface: Any, fields: dict[str, Any]) -> list[Any]:
    names = ("size", "euler_characteristic", "is_orientable", "is_closed")
    state = {name: getattr(surface, name) for name in names}
    state["_owner"] = fields["triangulation"]
    state["_place"] = fields.get("vertex", fields.get("triangles"))
    return [_object("TwoManifold", state | more) for more in ({"punctures": surface.punctures}, {})]


def _map(_: Any, fields: dict[str, Any]) -> list[Any]:
    state = {name: fields[name] for name in ("source", "target", "new_boundary")}
    tetrahedra, edges, vertices = (
        {f"_{name}": tuple(fields[name])} for name in ("tetrahedra", "edges", "vertices")
    )
    extras: list[dict[str, Any]] = [{}, edges | vertices, edges, vertices]
    return [_object("Map", state | tetrahedra | more) for more in extras]


def _surface(surface: Any, fields: dict[str, Any]) -> list[Any]:
    t, names = fields["triangulation"], ("triangles", "quads", "octagons", "spun")
    discs = _named_tuple("Discs", [tuple(fields[name]) for name in names])
    from_discs = _call("NormalSurface", "NormalSurface._from_discs", t, discs)

    def made_in(coords: str) -> StandIn:
        try:
            vector = surface.vector(coords)
        except KneserError:  # these coordinates cannot hold it
            return from_discs
        return _call("NormalSurface", "NormalSurface._trusted", t, vector, coords)

    return [*map(made_in, _COORDS), from_discs]


def _surface_list(_: Any, fields: dict[str, Any]) -> list[Any]:
    parts = fields["triangulation"], fields["coords"], list(map(tuple, fields["vectors"]))
    return [_call("SurfaceList", _class("SurfaceList"), *parts)]


def _angles(_: Any, fields: dict[str, Any]) -> list[Any]:
    vector = (*fields["angles"], fields["pi"])
    return [
        _call("AngleStructure", "AngleStructure._trusted", fields["triangulation"], form)
        for form in ([vector, bytes(vector)] if max(vector) < 256 else [vector])
    ]


def _cone(_: Any, fields: dict[str, Any]) -> list[Any]:
    method = StandIn("method", (_class("Cone"), StandIn("function", "Cone._trusted_sparse")))
    rows = _tuples([fields["equations"], fields["inequalities"]])
    return [_call("Cone", method, rows, _tuples(fields["exclusive"]), fields["columns"])]


_FORMS: dict[str | None, Callable[[Any, dict[str, Any]], list[Any]]] = {
    "Triangulation": _triangulation,
    "PeripheralCurves": _curves,
    "Perm": lambda _, fields: [_named_tuple("Perm", fields["images"])],
    "Parts": lambda parts, fields: [
        _call("Parts", _class("Parts"), fields["triangulation"], _class(fields["kind"]), len(parts))
    ],
    "TwoManifold": _two_manifold,
    "Map": _map,
    "Link": lambda _, fields: [_call("Link", "_trusted", fields["code"], fields["strands"])],
    "NormalSurface": _surface,
    "SurfaceList": _surface_list,
    "AngleStructure": _angles,
    "Cone": _cone,
}
