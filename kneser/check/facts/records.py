"""Taking a record that must come next."""

from collections.abc import Mapping
from typing import Any

from ..core.reading import Steps
from ..core.values import array, choice, require


def take(steps: Steps, name: str, length: int) -> list[Any]:
    """The further items of the next record, which must have this name and so many of them."""
    found, items = steps.take()
    require(found == name, f"the record here must be {name}")
    return array(items, "the record", length)


def take_one_of(steps: Steps, lengths: Mapping[str, int]) -> tuple[str, list[Any]]:
    """The name and the further items of the next record, given their number for each name."""
    name, items = steps.take()
    return name, array(items, "the record", lengths[choice(name, "the record here", lengths)])
