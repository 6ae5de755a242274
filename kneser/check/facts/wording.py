"""Putting subjects and answers into words."""

import json
from collections.abc import Callable
from typing import Any

from ..core.claims import Claim


def name_of_manifold(claim: Claim) -> str:
    """What a statement calls the manifold of a triangulation, or of a diagram."""
    return f"the {claim.kind}'s exterior" if claim.kind in ("knot", "link") else "the manifold"


def yes_or_no(sentence: str) -> Callable[[Claim], str]:
    """The statement that puts "not " at the braces of this sentence if the answer is false."""
    return lambda claim: sentence.format("" if claim.answer else "not ")


def compact_json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), sort_keys=True)
