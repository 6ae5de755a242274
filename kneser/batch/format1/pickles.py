"""The ``pickle`` member of a record of format 1.

The pickle is loaded with an inert `_Call` in place of every class and function that it names, so
loading runs nothing. The calls that release 0.1.0 could write are then made from a fixed table.
"""

from __future__ import annotations

import base64
import io
import pickle
from collections.abc import Callable
from typing import Any, ClassVar, Self

from kneser.batch.peers import from_regina_text
from kneser.batch.tagged import class_named, make_record, set_state
from kneser.batch.value_classes import PARTS, codec_of, tag_of

#: Kneser's named tuples and data classes, with their fields in order.
RECORDS = {
    "AbelianGroup": "rank torsion",
    "Base": "crosscaps kind reflectors twisted",
    "FacePairing": "partners",
    "Fibred": "space",
    "Graph": "pieces joints",
    "GraphManifold": "pieces_and_joints",
    "GroupPresentation": "generators words",
    "Handlebody": "genus",
    "Joint": "left right matrix",
    "Lens": "p q",
    "Listed": "name signature mirrored",
    "Manifold": "_form evidence",
    "Matrix": "a b c d",
    "Move": "kind index variant",
    "Oriented": "form sign",
    "Picture": "title svg",
    "Progress": "nodes lps pivots found",
    "Seifert": "base fibres b boundaries",
    "Sum": "summands",
    "SweepResult": "input answer error certificate",
    "TorusBundle": "monodromy",
    "TwistedBundle": "name signature mirrored",
}

_STANDARD = {
    *(f"builtins:{name}" for name in ("bool", "complex", "float", "int", "list", "range", "str")),
    *(f"collections:{name}" for name in ("Counter", "OrderedDict", "deque")),
    "decimal:Decimal",
    "fractions:Fraction",
}


def unpickled(text: str) -> Any:
    """Today's value for a pickle in base 64. Damaged text may raise any exception."""
    return _Builder().value(_Loader(io.BytesIO(base64.b64decode(text))).load())


class _Call:
    """What a pickle asked of the class or function ``module.name``."""

    module: ClassVar[str]
    name: ClassVar[str]
    arguments: tuple[Any, ...]
    items: list[Any]
    entries: dict[Any, Any]
    is_new = True
    state: Any = None

    def __new__(cls, *arguments: Any) -> Self:
        call = super().__new__(cls)
        call.arguments, call.items, call.entries = arguments, [], {}
        return call

    def __init__(self, *_: Any) -> None:
        self.is_new = False

    def __setstate__(self, state: Any) -> None:
        self.state = state

    def append(self, item: Any) -> None:
        self.items.append(item)

    def __setitem__(self, key: Any, value: Any) -> None:
        self.entries[key] = value


class _Loader(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == ("builtins", "getattr"):  # for a class method
            return lambda owner, member: self.find_class(owner.module, f"{owner.name}.{member}")
        return type("_Call", (_Call,), {"module": module, "name": name})


class _Builder:
    """Replaces the calls in a loaded pickle by their results. What was shared stays shared."""

    def __init__(self) -> None:
        self._built: dict[int, Any] = {}

    def value(self, part: Any) -> Any:
        if id(part) not in self._built:
            self._built[id(part)] = self._build(part)
        return self._built[id(part)]

    def _build(self, part: Any) -> Any:
        if type(part) in (list, tuple, set, frozenset):
            return type(part)([x if type(x) is int else self.value(x) for x in part])
        if type(part) is dict:
            return {self.value(key): self.value(entry) for key, entry in part.items()}
        if isinstance(part, type) and issubclass(part, _Call):
            is_ours = part.module.startswith("kneser.")
            return class_named(part.name if is_ours else f"{part.module}:{part.name}")
        if not isinstance(part, _Call):
            return part
        arguments, name = self.value(part.arguments), f"{part.module}:{part.name}"
        if part.module.startswith("kneser."):
            return _our_value(part.name, arguments, self.value(part.state))
        if name in _STANDARD:
            value = class_named(name)(*arguments)
        else:
            value = self._built[id(part)] = make_record(name, arguments, is_new=part.is_new)
            set_state(value, self.value(part.state))
        for item in self.value(part.items):
            value.append(item)
        for key, entry in self.value(part.entries).items():
            value[key] = entry
        return value


def _our_value(name: str, arguments: tuple[Any, ...], state: Any) -> Any:
    """A data class's state is a dictionary or, if the class had slots, a list of its fields."""
    if name in RECORDS:
        names = RECORDS[name].split()
        values = [state[n] for n in names] if isinstance(state, dict) else state or arguments
        return _build(name, **{n.lstrip("_"): x for n, x in zip(names, values, strict=True)})
    if name in PARTS:
        return _build(name, triangulation=arguments[0], index=arguments[1])
    if name not in _CONSTRUCTORS:
        raise ValueError(f"{name} is not a kind of value that was stored")
    return _CONSTRUCTORS[name](*arguments, *([] if state is None else [state]))


def _build(tag: str, **fields: Any) -> Any:
    return codec_of(tag).build(**fields)


def _curves(state: list[Any]) -> Any:
    pairs = [[[(*side, n) for side, n in curve] for curve in two] for two in state[0]]
    return _build("PeripheralCurves", pairs=pairs)


def _two_manifold(state: dict[str, Any]) -> Any:
    place = "vertex" if isinstance(state["_place"], int) else "triangles"
    return _build("TwoManifold", triangulation=state["_owner"], **{place: state["_place"]})


_CONSTRUCTORS: dict[str, Callable[..., Any]] = {
    "_decode_regina": lambda kind, text: from_regina_text(
        kind.replace("SnapPeaTriangulation", "Triangulation3"), text
    ),
    "_restore": lambda adj, perm, curves: _build(
        "Triangulation", neighbours=adj, gluings=perm, curves=curves
    ),
    "PeripheralCurves": _curves,
    "Perm": lambda images: _build("Perm", images=images),
    "Parts": lambda t, kind, _: _build("Parts", triangulation=t, kind=tag_of(kind)),
    "TwoManifold": _two_manifold,
    "Map": lambda state: _build("Map", **{name.lstrip("_"): x for name, x in state.items()}),
    "_trusted": lambda code, strands: _build("Link", code=code, strands=strands),
    "Discs": lambda *counts: dict(
        zip(("triangles", "quads", "octagons", "spun"), counts, strict=True)
    ),
    "NormalSurface._from_discs": lambda t, discs: _build("NormalSurface", triangulation=t, **discs),
    "NormalSurface._trusted": lambda t, vector, coords: _build(
        "SurfaceList", triangulation=t, coords=coords, vectors=[vector]
    )[0],
    "SurfaceList": lambda t, coords, vectors: _build(
        "SurfaceList", triangulation=t, coords=coords, vectors=vectors
    ),
    "AngleStructure._trusted": lambda t, vector: _build(
        "AngleStructure", triangulation=t, angles=vector[:-1], pi=vector[-1]
    ),
    "Cone._trusted_sparse": lambda rows, exclusive, columns: _build(
        "Cone", columns=columns, equations=rows[0], inequalities=rows[1], exclusive=exclusive
    ),
}
