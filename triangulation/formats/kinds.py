"""What a list may hold, and how to tell a cell that holds it."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import censuses, manifold_names, signatures, text
from kneser.triangulation.formats.cells import SPREADSHEET_ERROR, Splitter
from kneser.triangulation.formats.fillings import split_fillings
from kneser.triangulation.formats.headers import FILLERS, VALUE_HEADINGS, is_plain_heading, words
from kneser.triangulation.formats.names import KNOT_FORMATS
from kneser.triangulation.links.link import Link

TABLE_SPLITTERS = tuple(map(Splitter, ["\t", ";", ",", "|", "  ", " "]))
_KNOT_SPLITTERS = (
    *map(Splitter, ["", "\t", ";", "|"]),
    Splitter(",", once=True),
    *map(Splitter, [",", "  "]),
    Splitter(" ", once=True),
    Splitter(" "),
)

#: The formats that a header can name, in the order in which their columns are preferred.
NAMED_FORMATS = ("pd", "dt", "gauss", "braid", "dehydration")

#: What no word of a language looks like: a capital after a small first letter, five consonants in
#: a row, or the start of a signature with one tetrahedron.
_LIKE_A_SIGNATURE = re.compile(
    r"(?=[-+A-Za-z0-9]{4})(?:[-+a-z][-+a-z0-9]*[A-Z]|[A-Za-z]*?(?i:[b-df-hj-np-tv-xz]{5})|bkaa)\S*"
)
_SIGNATURE_START = re.compile(r"\s*(?:a|[-+\w]{3})")


class Kind(NamedTuple):
    """One thing that a list may hold."""

    format: str | None
    headings: tuple[str, ...]
    is_value: Callable[[str], bool]
    splitters: tuple[Splitter, ...]
    #: Whether a heading is enough, when no cell under it decodes.
    trusts_header: bool = True


def kind_of(format: str) -> Kind:
    """The kind of the entries in one format."""

    def is_value(cell: str) -> bool:
        if not cell.strip("a") or cell.lstrip("+-").isdigit():
            return False  # "a" and "3" decode, but may be anything
        if format == "signature" and not _SIGNATURE_START.match(cell):
            return False  # most words of a label, which are quicker to refuse here
        try:
            if format == "signature":
                signatures.unfilled(split_fillings(cell)[0])
            else:
                text.parse(cell, format)
        except InvalidInput:
            return False
        return True

    splitters = _KNOT_SPLITTERS if format in KNOT_FORMATS else TABLE_SPLITTERS
    return Kind(format, VALUE_HEADINGS[format], is_value, splitters)


def _is_census_name(cell: str) -> bool:
    return censuses.is_name(split_fillings(cell)[0])


def _announces_a_knot(cell: str) -> bool:
    is_whole = sum(map(cell.count, "([{")) == sum(map(cell.count, ")]}"))
    return is_whole and text.is_whole_code(cell)


def looks_damaged(cell: str) -> bool:
    """Whether a cell that does not decode looks meant as an entry, and not as a label."""
    if SPREADSHEET_ERROR.fullmatch(cell) or text.announced_format(cell) is not None:
        return True
    if _LIKE_A_SIGNATURE.fullmatch(cell) is None or is_plain_heading(cell):
        return False
    return not kind_of("knot-signature").is_value(cell)


_SIGNATURES = kind_of("signature")._replace(format=None)
_KNOTS = Kind(None, ("pd",), _announces_a_knot, _KNOT_SPLITTERS, trusts_header=False)
DAMAGED = Kind(None, (), looks_damaged, TABLE_SPLITTERS, trusts_header=False)
CENSUS_NAMES = Kind(None, ("input",), _is_census_name, TABLE_SPLITTERS)
NAMES = Kind(None, ("input",), manifold_names.is_name, TABLE_SPLITTERS)


def _is_entry(cell: str) -> bool:
    """Whether a cell can be read without a format."""
    return _SIGNATURES.is_value(cell) or _announces_a_knot(cell) or manifold_names.is_name(cell)


ANY_ENTRY = Kind(None, ("input",), _is_entry, TABLE_SPLITTERS)


def headed_kinds(format: str | None, prefer_links: bool) -> list[Kind]:
    """The kinds that a header may name, best first."""
    if format is not None:
        kind = kind_of(format)
        return [kind._replace(headings=(*kind.headings, "input", *FILLERS))]
    named = list(map(kind_of, NAMED_FORMATS))
    plain = [_SIGNATURES, ANY_ENTRY]
    return named + plain if prefer_links else plain + named


def guessed_kinds(format: str | None, lines: Sequence[str], prefer_links: bool) -> list[Kind]:
    """Signatures, knot codes, a format that the first lines mention, and last of all names.

    Names come last because they are usually the labels of some other column.
    """
    if format is not None:
        return [kind_of(format)]
    mentioned = {word for line in lines[:5] for word in words(line)}
    named = [kind_of(format) for format in NAMED_FORMATS if format in mentioned]
    if prefer_links:
        return [_KNOTS, *named, _SIGNATURES]
    evident = _SIGNATURES._replace(trusts_header=False)
    return [evident, _KNOTS, *named, _SIGNATURES, CENSUS_NAMES, NAMES]


def ends_with_entry(line: str, format: str | None) -> bool:
    """Whether the last cell of a record, however it is split, is a signature or a knot."""
    kinds = [kind_of(format)] if format else [_SIGNATURES, _KNOTS]
    return any(kind.is_value(split(line)[-1]) for kind in kinds for split in kind.splitters)


def differ(first: str, second: str, format: str | None) -> bool:
    """Whether two cells decode, and to different triangulations or diagrams."""
    if first == second:
        return False
    try:
        a, b = text.parse(first, format), text.parse(second, format)
    except InvalidInput:
        return False
    if isinstance(a, Link) and isinstance(b, Link):
        keep = {"mirror": False, "reverse": False}
        return a != b and a.signature(**keep) != b.signature(**keep)
    return isinstance(a, Link) or isinstance(b, Link) or not a.is_isomorphic(b)
