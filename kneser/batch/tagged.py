"""Python's and Kneser's values as tagged JSON. ``docs/results-format.md`` lists the tags.

What JSON holds stands as it is. Anything else is an object with one member, whose name is ``$`` and
a tag: ``{"$tuple": [1, 2]}``. Decoding builds values, and calls no function that a file names.
"""

from __future__ import annotations

import copyreg
import math
import sys
from collections import Counter, OrderedDict, deque
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from kneser.batch import peers
from kneser.batch.outcomes import error_fields, rebuild_error
from kneser.batch.value_classes import (
    MAX_BITS,
    Integers,
    class_of,
    codec_of,
    is_ours,
    is_record_class,
    tag_of,
)

#: How pickle makes an object without calling its class.
NEW_OBJECT: Callable[..., Any] = vars(copyreg)["__newobj__"]


def _pairs(mapping: Any) -> list[list[Any]]:
    return list(map(list, mapping.items()))


#: For Python's classes: the tag, a value's content in simpler terms, and the way back.
_STANDARD: dict[type, tuple[str, Callable[[Any], Any], Callable[[Any], Any]]] = {
    int: ("int", hex, lambda text: int(text, 16)),
    float: ("float", repr, float),
    complex: ("complex", lambda z: [z.real, z.imag], lambda parts: complex(*parts)),
    Fraction: ("fraction", lambda x: [x.numerator, x.denominator], lambda parts: Fraction(*parts)),
    Decimal: ("decimal", str, Decimal),
    bytes: ("bytes", bytes.hex, bytes.fromhex),
    bytearray: ("bytearray", bytearray.hex, bytearray.fromhex),
    range: ("range", lambda r: [r.start, r.stop, r.step], lambda parts: range(*parts)),
    tuple: ("tuple", list, tuple),
    set: ("set", list, set),
    frozenset: ("frozenset", list, frozenset),
    deque: ("deque", lambda d: [list(d), d.maxlen], lambda parts: deque(*parts)),
    dict: ("dict", _pairs, dict),
    OrderedDict: ("ordered", _pairs, OrderedDict),
    Counter: ("counter", _pairs, lambda pairs: Counter(dict(pairs))),
    type(Path()): ("path", str, Path),
}
_BUILDERS: dict[str, Callable[[Any], Any]] = {
    **{tag: build for tag, _, build in _STANDARD.values()},
    "class": lambda name: class_named(name),
    "error": lambda fields: rebuild_error(fields["type"], fields["message"]),
    "regina": lambda parts: peers.from_regina_text(*parts),
}
_CLASSES = {f"{kind.__module__}:{kind.__name__}": kind for kind in (*_STANDARD, bool, str, list)}


def is_plain(value: Any) -> bool:
    """Whether JSON gives this value back unchanged."""
    kind = type(value)
    if kind is list:
        return _is_vector(value) or all(map(is_plain, value))
    if kind is dict:
        return all(type(key) is str and is_plain(entry) for key, entry in value.items())
    if kind is int:
        return bool(value.bit_length() <= MAX_BITS)
    return value is None or kind in (str, bool) or (kind is float and math.isfinite(value))


def _is_vector(values: Sequence[Any]) -> bool:
    """Whether these are integers that JSON can hold. It is quicker than a look at each."""
    return set(map(type, values)) == {int} and max(map(int.bit_length, values)) <= MAX_BITS


def encode(value: Any) -> Any:
    """The value as JSON. Raises `ValueError` if it holds something that cannot be stored."""
    return _Encoder().encode(value)


def decode(data: Any) -> Any:
    """The value that `encode` was given. Damaged data may raise any exception."""
    return _Decoder().decode(data)


class _Encoder:
    """Numbers Kneser's values and users' records as it meets them, so that each is written once."""

    def __init__(self) -> None:
        self._seen: dict[int, tuple[int, Any]] = {}  # holding the value keeps its id in use

    def encode(self, value: Any) -> Any:
        kind: type = type(value)
        if kind is list:
            return value if _is_vector(value) else list(map(self.encode, value))
        if value is None or kind is str or kind is bool:
            return value
        if kind is dict:
            if all(type(key) is str for key in value) and _tag_in(value) is None:
                return self._fields(value)
        elif (kind is int or kind is float) and is_plain(value):
            return value
        if kind in _STANDARD:
            tag, content, _ = _STANDARD[kind]
            return {f"${tag}": self.encode(content(value))}
        if id(value) in self._seen:
            return {"$same": self._seen[id(value)][0]}
        if (name := tag_of(kind)) is not None:
            self._seen[id(value)] = len(self._seen), value
            return {f"${name}": self._fields(codec_of(name).fields(value))}
        if isinstance(value, type):
            return {"$class": _class_name(value)}
        if isinstance(value, BaseException):
            return {"$error": error_fields(value)}
        if kind.__module__ == "numpy" and hasattr(value, "tolist"):
            return self.encode(value.tolist())
        if (parts := peers.regina_text(value)) is not None:
            return {"$regina": list(parts)}
        self._seen[id(value)] = len(self._seen), value
        return {"$record": self._fields({"class": _class_name(kind), **_record_fields(value)})}

    def _fields(self, fields: dict[str, Any]) -> dict[str, Any]:
        return {
            name: content if type(content) is Integers else self.encode(content)
            for name, content in fields.items()
        }


class _Decoder:
    def __init__(self) -> None:
        self._seen: dict[int, Any] = {}
        self._count = 0

    def decode(self, data: Any) -> Any:
        if type(data) is list:
            return data if _is_vector(data) else list(map(self.decode, data))
        if type(data) is not dict:
            return data
        tag = _tag_in(data)
        if tag is None:
            return self._fields(data)
        (content,) = data.values()
        if tag in _BUILDERS:
            return _BUILDERS[tag](self.decode(content))
        if tag == "same":
            return self._seen[content]
        number, self._count = self._count, self._count + 1
        if tag != "record":
            value = self._seen[number] = codec_of(tag).build(**self._fields(content))
            return value
        is_new = "new" in content
        arguments = self.decode(content["new" if is_new else "call"])
        value = self._seen[number] = make_record(content["class"], arguments, is_new=is_new)
        set_state(value, self.decode(content.get("state")))  # which may refer to the value itself
        return value

    def _fields(self, fields: dict[str, Any]) -> dict[str, Any]:
        return {name: self.decode(content) for name, content in fields.items()}


def _tag_in(members: dict[str, Any]) -> str | None:
    name = next(iter(members)) if len(members) == 1 else ""
    return name[1:] if name.startswith("$") else None


def _class_name(kind: type) -> str:
    """Kneser's classes go by their tags, and others by where they are defined."""
    name = tag_of(kind) if is_ours(kind) else f"{kind.__module__}:{kind.__qualname__}"
    if name is None or class_named(name) is not kind:
        raise ValueError(f"{kind.__qualname__} is not a kind of value that is stored")
    return name


def class_named(name: str) -> type:
    """One of Kneser's or Python's value classes, or a record class of an imported module."""
    module, colon, path = name.partition(":")
    found: Any = _CLASSES.get(name) if colon else class_of(name)
    if found is None and colon:
        if module not in sys.modules:
            raise ValueError(f"import {module} first, for its class {path}")
        found = sys.modules[module]
        for member in path.split("."):
            found = getattr(found, member, None)
        if not is_record_class(found) or found.__module__ != module:
            found = None
    if not isinstance(found, type):
        raise ValueError(f"{path or name} is not a kind of value that is stored")
    return found


def _record_fields(value: Any) -> dict[str, Any]:
    """What pickle would keep of a user's record: the arguments that make it, and its state."""
    reduced: list[Any] = [*value.__reduce_ex__(4), None]
    make, arguments, state, *items = reduced
    if any(items) or (make is not NEW_OBJECT and make is not type(value)):
        raise ValueError(f"{type(value).__qualname__} is not made from its fields")
    fields = {"new": list(arguments[1:])} if make is NEW_OBJECT else {"call": list(arguments)}
    return fields if state is None else fields | {"state": state}


def make_record(name: str, arguments: Iterable[Any], *, is_new: bool) -> Any:
    """A user's named tuple, data class or member of an enumeration, before it has its state."""
    kind = class_named(name)
    if not is_record_class(kind) or is_ours(kind):
        raise ValueError(f"{name} is not a class of records")
    return NEW_OBJECT(kind, *arguments) if is_new else kind(*arguments)


def set_state(record: Any, state: Any) -> None:
    """Give a record the state that its ``__getstate__`` returned."""
    if state is None:
        return
    if hasattr(record, "__setstate__"):
        record.__setstate__(state)
        return
    for attributes in state if isinstance(state, tuple) else [state]:
        for name, content in (attributes or {}).items():
            object.__setattr__(record, name, content)
