"""Digests of inputs and functions, by which a resumed batch knows that it is the same job."""

from __future__ import annotations

import hashlib
import types
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import PurePath
from typing import Any

from kneser.batch.peers import regina_text
from kneser.batch.results_file import Record
from kneser.batch.tagged import is_plain
from kneser.batch.value_classes import Integers, codec_of, is_ours, tag_of
from kneser.batch.values import readable

#: Digests look no deeper into a user's value, which also ends cycles.
MAX_DEPTH = 12

_TEXTUAL = str | bytes | float | complex | Fraction | PurePath | None


class Fingerprint(str):
    """The digest of ``value``. It keeps the value, since format 1 digested it in another way."""

    value: Any


@dataclass(frozen=True)
class StandIn:
    """Takes the place in a digest of an object of the class ``kind``, made of ``ingredients``."""

    kind: str
    ingredients: Any


def input_fields(item: Any) -> Record:
    if is_plain(item):
        return {"input": item}
    return {"input": readable(item), "digest": fingerprint(item)}


def fingerprint(value: Any, name: str = "") -> Fingerprint:
    """A digest that is the same in every process for the same value, or the same function.

    Kneser's values count by their stored fields, and its functions by their names, so the digest
    is the same in every release too. A ``name`` is put in front, for people.
    """
    result = Fingerprint(f"{name} {digest(value, _by_fields)}".lstrip())
    result.value = value
    return result


def is_our_function(value: Any) -> bool:
    return type(value) is types.FunctionType and is_ours(value)


def _by_fields(value: Any) -> Any:
    """Empty fields are left out, so that a class can gain one and keep its digests."""
    if is_our_function(value):
        return StandIn("function", value.__name__)  # a method may move to a base class
    kind: type = type(value)
    if not is_ours(kind):
        return regina_text(value) or value
    if kind.__name__ == "Certificate":  # these two are not stored, and count by what they say
        return value._digest()
    if kind.__name__ == "Claim":
        return value.question, value.options, value.subject, value.answer
    if (tag := tag_of(kind)) is None:
        return value
    codec = codec_of(tag)
    fields = {
        name: content
        for name, content in codec.fields(value).items()
        if name not in codec.incidental and not _is_empty(content)
    }
    return digest((tag, fields), _by_fields)


def _is_empty(field: Any) -> bool:
    return field is None or (type(field) is tuple and not field)


def digest(value: Any, restate: Callable[[Any], Any]) -> str:
    """The digest of a value, in which ``restate`` may replace any part by another."""

    def text(value: Any, depth: int) -> str:
        if isinstance(value, int):
            return hex(value)
        if type(value) not in (list, tuple, str, Integers):
            value = restate(value)
        if isinstance(value, _TEXTUAL):
            return repr(value)
        if depth == 0:
            return value.kind if type(value) is StandIn else type(value).__name__
        if isinstance(value, list | tuple):
            parts = [hex(x) if type(x) is int else text(x, depth - 1) for x in value]
            return f"({','.join(parts)})"
        if isinstance(value, dict | set | frozenset):
            members = value.items() if isinstance(value, dict) else value
            return f"{{{','.join(sorted(text(member, depth - 1) for member in members))}}}"
        return text(_ingredients(value), depth - 1)

    encoded = text(value, MAX_DEPTH).encode(errors="backslashreplace")
    return hashlib.sha256(encoded).hexdigest()[:16]


def _ingredients(value: Any) -> Any:
    """What decides a value. Of a function, its code and the constants that it has captured."""
    if type(value) is StandIn:
        return value.ingredients
    if isinstance(value, types.CodeType):
        return value.co_code, value.co_consts, value.co_names
    if isinstance(value, types.FunctionType):
        constants = _captured_constants(value)
        return value.__name__, value.__code__, value.__defaults__, value.__kwdefaults__, constants
    if isinstance(value, types.MethodType):
        return value.__self__, value.__func__
    if hasattr(value, "__qualname__"):
        return value.__qualname__
    try:
        reduced = value.__reduce_ex__(4)
    except Exception:
        return readable(value)
    if isinstance(reduced, str):
        return reduced
    return *reduced[:3], *(list(items or ()) for items in reduced[3:5])


def _captured_constants(function: types.FunctionType) -> dict[str, Any]:
    named = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not assigned yet
            named[name] = cell.cell_contents
    return {k: v for k, v in named.items() if isinstance(v, int | float | str | tuple)}
