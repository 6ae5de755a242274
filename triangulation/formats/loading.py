"""`load`, through which every triangulation argument passes."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, cast

from kneser.common.arguments import one_of
from kneser.common.errors import InvalidInput
from kneser.triangulation.formats.names import FORMATS, KNOT_FORMATS
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.triangulation.formats.decoding import Source
    from kneser.triangulation.links.link import Link


def load(x: object, format: str | None = None, *, column: str | int | None = None) -> Triangulation:
    """The triangulation that ``x`` is, describes or holds.

    ``x`` may be a `Triangulation`, a `Manifold`, a Regina or SnapPy object, a `Link` (giving its
    ideal exterior), a `Path` to a file that holds just one of these, or a string. A string is a
    signature, plain, taut or decorated; a name such as ``m004``, ``L(7,2)``, ``T(3,7)`` or any that
    `identify` prints; a knot code that says what it is, such as ``BR[2, {1, 1, 1}]``; or, if it has
    a ``/`` or a suffix that `read` knows, a file. Other text needs ``format``: ``"dehydration"``,
    ``"gluings"``, ``"tri"``, ``"plink"``, ``"pd"``, ``"dt"``, ``"gauss"``, ``"braid"`` or
    ``"knot-signature"``. ``column`` is as for `read`.

    A ``(label, triangulation)`` pair, as `read` yields, stands for its triangulation. A Dehn
    filling that ``x`` states is carried out, or else refused.

    >>> load("cPcbbbiht_12") == load("cabbbbtqi", format="dehydration")
    True
    """
    if format is None and column is None and type(x) is Triangulation:
        return x
    value = load_subject(x, format, column=column)
    return value if isinstance(value, Triangulation) else value.exterior()


def load_subject(
    x: object, format: str | None = None, *, column: str | int | None = None
) -> Triangulation | Link:
    """As `load`, but a diagram stays a `Link`."""
    if column is not None:
        from kneser.triangulation.formats.reading import only_value

        return only_value(cast("Source", x), format, column)
    if format is not None:
        one_of(format, FORMATS, "format")
    elif type(x) is str and "." not in x:
        try:
            return Triangulation.from_isosig(x)
        except InvalidInput:
            pass  # not a plain signature; the general path says why, if it is nothing else
    if isinstance(x, Triangulation):
        return x

    from kneser.triangulation.formats import objects, text
    from kneser.triangulation.links.link import Link

    if isinstance(x, Link):
        return x
    match x:
        case (str(), Triangulation() | Link() as entry):
            return entry
    if isinstance(x, os.PathLike) or (isinstance(x, str) and text.names_file(x)):
        from kneser.triangulation.formats.reading import only_value

        return only_value(x, format)
    if isinstance(x, str):
        if format is None and text.BARE_LISTS.match(x):
            raise InvalidInput('this looks like a PD code; use Link.from_pd, or format="pd"')
        return text.parse(x, format)
    if (value := objects.convert(x)) is not None:
        return value
    from kneser.triangulation.manifolds.manifold import Manifold

    if isinstance(x, Manifold):
        return x.triangulation()
    if format in KNOT_FORMATS:
        return text.parse_link(x, format)
    advice = "; a knot code needs a format, such as 'pd'" if isinstance(x, list | tuple) else ""
    raise InvalidInput(
        "expected a Triangulation, a Link, a Manifold, a signature, a name, a file, or a Regina or "
        f"SnapPy object, not {type(x).__name__}{advice}"
    )
