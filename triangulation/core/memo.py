"""Computing a function of a triangulation once."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import TypeVar

from kneser.triangulation.core._gluings import Gluings

Owner = TypeVar("Owner", bound=Gluings)
Value = TypeVar("Value")


def remembered(function: Callable[[Owner], Value]) -> Callable[[Owner], Value]:
    """Keep the result with the triangulation. Threads that race compute equal values."""

    @functools.wraps(function)
    def recall(t: Owner) -> Value:
        cache = t._cache
        if function not in cache:
            cache[function] = function(t)
        value: Value = cache[function]
        return value

    return recall
