"""Names as text: those of the censuses, of torus links, and of what `identify` prints.

`parsing` is imported on first use, since it brings every construction with it and most input has
no such name.
"""

from __future__ import annotations

import re

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import censuses
from kneser.triangulation.formats.fillings import split_fillings
from kneser.triangulation.links.link import Link
from kneser.triangulation.syntax.limits import MAX_NAME
from kneser.triangulation.syntax.tokens import excerpt
from kneser.triangulation.triangulation import Triangulation

#: How every name starts, and hardly any signature. Trying this first keeps long lists quick.
_MAY_BE_NAME = re.compile(r"\s*[-−]?\s*(?![A-Za-z]{6})(?:[A-Z0-9]|[a-z][0-9])")
_TORUS_LINK = re.compile(r"\s*T\s*\(\s*([-+]?[0-9]{1,18})\s*,\s*([-+]?[0-9]{1,18})\s*\)\s*")


def read(text: str) -> Triangulation | Link | None:
    """What the text names, or None if it does not start as a name."""
    if _is_census_name(text):
        return _from_census(text)
    if torus := _TORUS_LINK.fullmatch(text.replace("−", "-")):
        return Link.torus(int(torus[1]), int(torus[2]))
    if not starts_with_name(text):
        return None
    from kneser.triangulation.manifolds import parsing

    return parsing.read(text, _from_census)


def starts_with_name(text: str) -> bool:
    """Whether the text starts as the name of a manifold, or of a connected sum, does."""
    if _MAY_BE_NAME.match(text) is None:
        return False
    from kneser.triangulation.manifolds import parsing

    first = parsing.terms(text[:200])[0][0].partition("U/")[0]
    return parsing.is_name(first) or censuses.is_name(split_fillings(first)[0])


def is_name(text: str) -> bool:
    """Whether the text is a well-formed name of a manifold or a torus link."""
    if _is_census_name(text) or _TORUS_LINK.fullmatch(text):
        return True
    if len(text) > MAX_NAME or not starts_with_name(text):
        return False
    from kneser.triangulation.manifolds import parsing

    terms = parsing.terms(text)
    return all(parsing.is_well_formed(name) or _is_census_name(name) for name, _ in terms)


def _is_census_name(text: str) -> bool:
    name, fillings = split_fillings(text)
    return censuses.is_name(name) and re.fullmatch(r"(?:\([^()]*\)\s*)*", fillings) is not None


def _from_census(text: str) -> Triangulation:
    name, fillings = split_fillings(text)
    if not censuses.is_name(name):
        raise InvalidInput(f"the summand {excerpt(text)} is not the name of a manifold")
    return censuses.by_name(name, fillings)
