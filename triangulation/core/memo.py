"""Computing a function of a triangulation once."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from kneser.triangulation.triangulation import Triangulation

Value = TypeVar("Value")


def remembered(function: Callable[[Triangulation], Value]) -> Callable[[Triangulation], Value]:
    """Keep the result with the triangulation. Threads that race compute equal values."""

    @functools.wraps(function)
    def recall(t: Triangulation) -> Value:
        cache = t._cache
        if function not in cache:
            cache[function] = function(t)
        value: Value = cache[function]
        return value

    return recall
