"""The ready-made tables of triangulations.

Besides SnapPy's censuses, every file ``data/NAME.tsv`` beside this module is a table called NAME.
It is read as any list is, so it wants a header such as ``name<tab>isosig``.
"""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import censuses
from kneser.triangulation.formats.reading import OnError, as_triangulation, labelled, rows
from kneser.triangulation.formats.row import Row
from kneser.triangulation.triangulation import Triangulation

DATA = Path(__file__).with_name("data")


def census_table(name: str, on_error: OnError = None) -> Iterator[tuple[str, Triangulation]]:
    """Yield ``(name, triangulation)`` for each member of a census, in its published order.

    ``"closed_orientable"`` and ``"closed_nonorientable"`` come with Kneser.
    SnapPy's censuses need the package ``snappy_manifolds``: ``"orientable_cusped_census"``,
    ``"nonorientable_cusped_census"``, ``"census_knots"``, ``"link_exteriors"`` and ``"HT_links"``.
    ``"orientable_closed_census"`` and ``"nonorientable_closed_census"`` are stored as fillings, and
    need ``snappy`` as well. An unknown name gives an error that lists every table.
    """
    return labelled(table_rows(name), as_triangulation, on_error)


def table_names() -> list[str]:
    """The name of every table."""
    packaged = sorted(path.stem for path in DATA.glob("*.tsv"))
    return [*packaged, *(census.table for census in censuses.CENSUSES)]


def table_rows(name: str) -> Iterator[Row]:
    """The members of a table, not yet decoded. Case, hyphens and underscores are immaterial."""
    key = _key(name) if isinstance(name, str) else None
    for path in DATA.glob("*.tsv"):
        if key == _key(path.stem):
            return rows(path, "signature")
    for census in censuses.CENSUSES:
        if key in (_key(census.table), _key(census.snappy_name)):
            entries = enumerate(censuses.entries(census), 1)
            return (Row(text, label, "signature", census.table, i) for i, (label, text) in entries)
    raise InvalidInput(f"there is no table {name!r}; the tables are {', '.join(table_names())}")


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower())).removesuffix("census")
