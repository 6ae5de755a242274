"""One triangulation or link, written as text."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from typing import Any

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import (
    dehydration,
    gluing_table,
    manifold_names,
    plink,
    signatures,
    snappea,
)
from kneser.triangulation.formats.names import looks_like_path
from kneser.triangulation.links.codes import ATLAS_CROSSING
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

#: A list of lists. In a file it is taken for a PD code, though other codes can have that shape.
BARE_LISTS = re.compile(r"\s*(?:[\[({]\s*[\[({]|\[\s*\]\s*$)")

#: The start of a code that says which format it is in.
_ANNOUNCEMENT = re.compile(
    rf"""\s*(?:
        (?P<pd> PD\s*[\[(:] | X[pm]?\s*\[ | X_\{{ | {ATLAS_CROSSING.pattern} | {BARE_LISTS.pattern})
        | (?P<dt> DT[:\[] | DTCode\s*\[)
        | (?P<gauss> GaussCode\s*\[ | [-+][<>][0-9])
        | (?P<braid> BR\s*\[ | \{{\s*[0-9]+\s*,\s*\{{)
    )""",
    re.VERBOSE,
)
_WITHOUT_BRACKETS = re.compile(rf"DT:.*|(?:{ATLAS_CROSSING.pattern} *){{2,}}|(?:[-+][<>][0-9]+ *)+")

_LINK_READERS: dict[str | None, Callable[[Any], Link]] = {
    "pd": Link.from_pd,
    "dt": Link.from_dt,
    "gauss": Link.from_gauss,
    "braid": Link.from_braid,
    "knot-signature": Link.from_signature,
}
_TEXT_READERS: dict[str, Callable[[str], Triangulation | Link]] = {
    "signature": signatures.read,
    "dehydration": dehydration.read,
    "gluings": gluing_table.read,
    "plink": plink.read,
    "tri": lambda text: snappea.read(text).filled(),
}


def parse(text: str, format: str | None = None) -> Triangulation | Link:
    """Read text in a format. Without one it is a signature, a name, or a knot code that announces
    its format.
    """
    if format in _LINK_READERS:
        return parse_link(text, format)
    if format == "rga":
        raise InvalidInput("Regina's data is read from a file; give its path")
    if format is not None:
        return _TEXT_READERS[format](text)
    try:
        return Triangulation.from_isosig(text)
    except InvalidInput:
        text = text.strip()
    if (format := announced_format(text)) is not None:
        return parse_link(text, format)
    if snappea.MARKER.match(text):
        return snappea.read(text).filled()
    if plink.MARKER.match(text):
        return plink.read(text)
    if (named := manifold_names.read(text)) is not None:
        return named
    try:
        return signatures.read(text)
    except InvalidInput as error:
        raise InvalidInput(f"{error}{_advice(text)}") from None


def parse_link(code: object, format: str | None) -> Link:
    """Read a diagram, as text or as lists, in one of the knot formats."""
    return _LINK_READERS[format](code)


def announced_format(text: str) -> str | None:
    """The format of a knot code that shows it by its start, as ``BR[`` does."""
    match = _ANNOUNCEMENT.match(text)
    return match and match.lastgroup


def is_whole_code(text: str) -> bool:
    """Whether the text starts as a knot code that announces its format, and ends as one."""
    if announced_format(text) is None:
        return False
    return text[-1] in ")]}" or _WITHOUT_BRACKETS.fullmatch(text) is not None


def names_file(text: str) -> bool:
    """Whether a string is taken for the name of a file.

    The name of a manifold may have a slash, and a signature with locks may end like a suffix. They
    are taken for files only if such a file exists.
    """
    if not looks_like_path(text):
        return False
    if os.path.lexists(text):
        return True
    try:
        Triangulation.from_isosig(text)
    except InvalidInput:
        return looks_like_path(text.replace("/", "")) or not manifold_names.starts_with_name(text)
    return False


def _advice(text: str) -> str:
    if re.fullmatch(r"[-+0-9\s,\[\]()]{3,}|(?:[OU][0-9]+[-+]\s*)+", text):
        return "; for a knot, give the format: pd, dt, gauss or braid"
    if re.fullmatch(r"\S+\.[A-Za-z]\w{1,4}", text) and not os.path.lexists(text):
        return "; nor is there a file of that name"
    for format in ("dehydration", "knot-signature", "gluings"):
        try:
            parse(text, format)
        except InvalidInput:
            continue
        return f"; it can be read with the format {format!r}"
    return ""
