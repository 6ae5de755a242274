"""Refusing, and testing the type and range of each value that comes from a file."""

from collections.abc import Collection
from typing import Any

Vector = tuple[int, ...]


class Refusal(Exception):
    """The file is malformed, or does not prove its claim."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Refusal(complaint)


def array(value: Any, what: str, length: int | None = None) -> list[Any]:
    if type(value) is not list:
        raise Refusal(f"{what} must be an array")
    if length is not None and len(value) != length:
        raise Refusal(f"{what} must have {length} items, not {len(value)}")
    return value


def vector(value: Any, what: str, length: int | None = None) -> Vector:
    """An array of integers. Python counts ``True`` as an integer, and we do not."""
    if not set(map(type, array(value, what, length))) <= {int}:
        raise Refusal(f"{what} must hold only integers")
    return tuple(value)


def index(value: Any, what: str, bound: int) -> int:
    if type(value) is not int or not 0 <= value < bound:
        raise Refusal(f"{what} must be an integer, at least 0 and less than {bound}")
    return value


def permutation(value: Any, what: str, degree: int) -> Vector:
    images = vector(value, what, degree)
    if sorted(images) != list(range(degree)):
        raise Refusal(f"{what} must be a permutation of 0 to {degree - 1}")
    return images


def boolean(value: Any, what: str) -> bool:
    require(type(value) is bool, f"{what} must be true or false")
    return bool(value)


def choice(value: Any, what: str, choices: Collection[str]) -> str:
    if type(value) is not str or value not in choices:
        raise Refusal(f"{what} must be one of {', '.join(choices)}")
    return value


def members(value: Any, what: str, *names: str) -> list[Any]:
    """The members of an object that has exactly these names."""
    if type(value) is not dict or set(value) != set(names):
        raise Refusal(f"{what} must be an object with exactly: {', '.join(names) or 'nothing'}")
    return [value[name] for name in names]
