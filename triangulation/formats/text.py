"""One triangulation or link, written as text."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from typing import Any

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import censuses, dehydration, gluing_table, signatures, snappea
from kneser.triangulation.formats.fillings import split_fillings
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

_PD_START = re.compile(r"\s*(?:PD\s*[\[(:]|X[pm]?\s*\[|[\[({]\s*[\[({]|\[\s*\]\s*$)")

_LINK_READERS: dict[str | None, Callable[[Any], Link]] = {
    "pd": Link.from_pd,
    "dt": Link.from_dt,
    "gauss": Link.from_gauss,
    "braid": Link.from_braid,
    "knot-signature": Link.from_signature,
}
_TRIANGULATION_READERS: dict[str, Callable[[str], Triangulation]] = {
    "signature": signatures.read,
    "dehydration": dehydration.read,
    "gluings": gluing_table.read,
    "tri": lambda text: snappea.read(text).filled(),
}


def parse(text: str, format: str | None = None) -> Triangulation | Link:
    """Read text in a format. Without one it is a signature, a census name, or a PD or DT code that
    announces itself by its brackets or by ``DT:``.
    """
    if format in _LINK_READERS:
        return parse_link(text, format)
    if format == "rga":
        raise InvalidInput("Regina's data is read from a file; give its path")
    if format is not None:
        return _TRIANGULATION_READERS[format](text)
    try:
        return Triangulation.from_isosig(text)
    except InvalidInput:
        text = text.strip()
    if is_pd_code(text):
        return Link.from_pd(text)
    if text.startswith(("DT:", "DT[")):
        return Link.from_dt(text)
    if snappea.MARKER.match(text):
        return snappea.read(text).filled()
    name, fillings = split_fillings(text)
    if censuses.is_name(name):
        return censuses.by_name(name, fillings)
    try:
        return signatures.read(text)
    except InvalidInput as error:
        raise InvalidInput(f"{error}{_advice(text)}") from None


def parse_link(code: object, format: str | None) -> Link:
    """Read a diagram, as text or as lists, in one of the knot formats."""
    return _LINK_READERS[format](code)


def is_pd_code(text: str) -> bool:
    """Whether the text starts as a PD code does."""
    return _PD_START.match(text) is not None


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
