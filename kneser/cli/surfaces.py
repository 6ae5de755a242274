"""Normal surfaces on the command line: the flags that choose them, and their table."""

from __future__ import annotations

import re
from argparse import ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import kneser
from kneser.cli.options import Parser, whole_number
from kneser.cli.terminal import table
from kneser.common.errors import PreconditionError
from kneser.surfaces.coordinates import COORDS, WIDTH

#: The options that a plain list of surfaces has none of.
FILTERS = (
    "equations",
    "inequalities",
    "euler",
    "slopes",
    "with_curves",
    "max_weight",
    "compatible_with",
)

#: The properties in the JSON of a surface. Each is null where it is not defined.
PROPERTIES = (
    "euler_characteristic",
    "is_orientable",
    "is_two_sided",
    "is_connected",
    "is_compact",
    "has_boundary",
    "is_vertex_linking",
    "octagons",
    "thin_edges",
    "edge_weights",
)


def add_filters(parser: Parser, title: str = "") -> None:
    cone = parser.add_argument_group(f"the cone of surfaces{title}")
    cone.add_argument("--coords", choices=COORDS, default="quad", help="(default: quad)")
    cone.add_argument(
        "--closed", action="store_true", help="only surfaces that do not spin or meet the boundary"
    )
    cone.add_argument(
        "--embedded",
        action=BooleanOptionalAction,
        default=True,
        help="--no-embedded allows immersed and singular surfaces",
    )
    rows: dict[str, Any] = {"type": _rows, "action": "extend", "metavar": "ROWS"}
    cone.add_argument("--equations", **rows, help='rows a with a.x = 0, as in "1,0,-1; 0,1/2,0"')
    cone.add_argument("--inequalities", **rows, help="rows a with a.x >= 0")
    group = parser.add_argument_group(f"selection{title}")
    group.add_argument(
        "--euler", type=_euler, metavar="X", help="the Euler characteristic, or LOW:HIGH, or LOW:"
    )
    group.add_argument(
        "--slopes",
        type=_slopes,
        metavar="M,L",
        help='the boundary slope; for several components, as in "4,1; any; 0,0"',
    )
    group.add_argument(
        "--with-curves",
        action="store_true",
        default=None,
        help="pick peripheral curves, for slopes, if the input has none",
    )
    group.add_argument(
        "--max-weight", type=whole_number(0), metavar="N", help="the most points on the edges"
    )
    group.add_argument(
        "--compatible-with", **rows, help="vectors, in --coords, of surfaces that it must not cross"
    )


def filter_keywords(args: Namespace) -> dict[str, Any]:
    """The keywords for :func:`in_context`, which passes them on to the library."""
    given = {name: getattr(args, name) for name in FILTERS if getattr(args, name) is not None}
    return {"coords": args.coords, "closed": args.closed, "embedded": args.embedded, **given}


def in_context(function: Any, subject: object, **keywords: Any) -> Any:
    """Call a function of the library, turning the vectors of ``compatible_with`` into surfaces."""
    t = kneser.load(subject)
    if keywords.pop("with_curves", False):
        t = t.with_curves()
    if vectors := keywords.get("compatible_with"):
        coords = keywords["coords"]
        keywords["compatible_with"] = [kneser.NormalSurface(t, x, coords) for x in vectors]
    return function(t, **keywords)


def surface_fields(surface: kneser.NormalSurface, coords: str) -> dict[str, Any]:
    fields: dict[str, Any] = {"coords": coords, "vector": list(surface.vector(coords))}
    for name in PROPERTIES:
        try:
            value = getattr(surface, name)
        except PreconditionError:
            value = None
        fields[name] = list(value) if isinstance(value, tuple) else value
    if surface.triangulation.peripheral_curves is not None:
        try:
            fields["boundary_slopes"] = list(map(list, surface.boundary_slopes()))
        except PreconditionError:
            fields["boundary_slopes"] = None
    return fields


def surface_table(surfaces: Sequence[dict[str, Any]]) -> str:
    header = ["#", "euler", "orientable", "sides", "boundary", "link", "vector"]
    rows = (
        [
            index,
            fields["euler_characteristic"],
            fields["is_orientable"],
            {True: 2, False: 1, None: None}[fields["is_two_sided"]],
            _boundary(fields),
            _link(fields),
            _vector(fields["vector"], fields["coords"]),
        ]
        for index, fields in enumerate(surfaces)
    )
    return table([header, *rows])


def _boundary(fields: dict[str, Any]) -> str:
    kinds = ["real"] * fields["has_boundary"] + ["spun"] * (not fields["is_compact"])
    slopes = "".join(f"({m},{n})" for m, n in fields.get("boundary_slopes") or ())
    return f"{'+'.join(kinds)} {slopes}".strip() if kinds else "none"


def _link(fields: dict[str, Any]) -> str | None:
    if fields["is_vertex_linking"]:
        return "vertex"
    return f"edge {','.join(map(str, fields['thin_edges']))}" if fields["thin_edges"] else None


def _vector(vector: list[int], coords: str) -> str:
    width = WIDTH[coords]
    blocks = (vector[i : i + width] for i in range(0, len(vector), width))
    return " | ".join(" ".join(map(str, block)) for block in blocks)


def _word_rows(text: str) -> list[list[str]]:
    """Rows end at a semicolon or a bracket. The bars of a printed vector are ignored."""
    rows = (re.findall(r"[^\s,|]+", row) for row in re.split(r"[;\[\]()]", text))
    return [row for row in rows if row]


def _rows(text: str) -> list[list[int | Fraction]]:
    rows = _word_rows(text)
    if not rows or not all(re.fullmatch(r"[-+]?\d+(/0*[1-9]\d*)?", x) for row in rows for x in row):
        raise ArgumentTypeError(f"{text!r} is not rows of integers or fractions, as in 1,0;0,-1/2")
    return [[Fraction(x) if "/" in x else int(x) for x in row] for row in rows]


def _slopes(text: str) -> list[tuple[int, int] | None]:
    slopes: list[tuple[int, int] | None] = []
    for row in _word_rows(text):
        if {word.lower() for word in row} <= {"any", "none", "null"}:
            slopes += [None] * len(row)
        elif pair := re.fullmatch(r"([-+]?\d+)[ /]([-+]?\d+)", " ".join(row)):
            slopes.append((int(pair[1]), int(pair[2])))
        else:
            raise ArgumentTypeError(f"{' '.join(row)!r} is not a slope such as 4,1, nor 'any'")
    return slopes


def _euler(text: str) -> int | tuple[int | None, int | None]:
    if re.fullmatch(r"[-+]?\d+", text):
        return int(text)
    if ends := re.fullmatch(r"([-+]?\d+)?(?::|,|\.\.)([-+]?\d+)?", re.sub(r"[\s()]", "", text)):
        low, high = (None if end is None else int(end) for end in ends.groups())
        if low is None or high is None or low <= high:
            return low, high
    raise ArgumentTypeError(f"{text!r} is not an integer or a range such as -2:0")
