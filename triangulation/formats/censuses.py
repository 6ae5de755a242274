"""SnapPy's censuses, read from the databases of the optional package ``snappy_manifolds``."""

from __future__ import annotations

import importlib.util
import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import signatures
from kneser.triangulation.triangulation import Triangulation


class Census(NamedTuple):
    """Where a census is stored, and the pattern of its names. Closed censuses have fillings."""

    database: str
    table: str
    snappy_name: str
    names: str | None
    package: str = "snappy_manifolds"


CENSUSES = (
    Census(
        "manifolds",
        "orientable_cusped_census",
        "OrientableCuspedCensus",
        r"[msvt][0-9]{3,5}|o[0-9]{1,2}_[0-9]{5,}",
    ),
    Census(
        "manifolds", "nonorientable_cusped_census", "NonorientableCuspedCensus", "[mxy][0-9]{3}"
    ),
    Census("manifolds", "orientable_closed_census", "OrientableClosedCensus", None),
    Census("manifolds", "nonorientable_closed_census", "NonorientableClosedCensus", None),
    Census("manifolds", "census_knots", "CensusKnots", "K[0-9]+_[0-9]+"),
    Census("manifolds", "link_exteriors", "LinkExteriors", r"[0-9]+(?:\^[0-9]+)?_[0-9]+"),
    Census("more_manifolds", "HT_links", "HTLinkExteriors", "[KL][0-9]+[an][0-9]+"),
)

#: The knots with 15 crossings have a package of their own, and are only looked up by name.
_KNOTS_15 = Census("15_knots", "HT_links", "HTLinkExteriors", "K15[an][0-9]+", "snappy_15_knots")

#: Rolfsen's 5^2_1, with the index first.
_INDEX_FIRST = re.compile(r"([0-9]+)(_[0-9]+)(\^[0-9]+)")

#: KnotInfo's 12n_553, which is K12n553 in SnapPy: both follow Hoste and Thistlethwaite's order.
_KNOTINFO = re.compile(r"(1[123][an])_([0-9]+)")

_NAME = re.compile(
    "|".join([_INDEX_FIRST.pattern, _KNOTINFO.pattern, *(c.names for c in CENSUSES if c.names)])
)


def is_name(text: str) -> bool:
    """Whether the text has the form of a name. No signature has: it would be far too short."""
    return len(text) < 20 and _NAME.fullmatch(text) is not None


def by_name(name: str, fillings: str = "") -> Triangulation:
    """The manifold with this name, filled as in ``(-3,1)``."""
    stored = _KNOTINFO.sub(r"K\1\2", _INDEX_FIRST.sub(r"\1\3\2", name))
    for census in (_KNOTS_15, *CENSUSES):
        if census.names and re.fullmatch(census.names, stored):
            query = f"SELECT triangulation FROM {census.table} WHERE name = ?"
            for (signature,) in _select(census, f"the census name {name!r}", query, stored):
                return signatures.read(signature + fillings)
    raise InvalidInput(f"{name!r} is neither a signature nor in the censuses of SnapPy")


def entries(
    census: Census, volume: tuple[float, float] | None = None, **where: object
) -> Iterator[tuple[str, str]]:
    """The name and decorated signature of each member, with its filling if it has one.

    Keywords select the members that have those values in the columns of the same names, or a
    volume between those two.
    """
    filling = "'(' || m || ',' || l || ')'"
    columns = "name, triangulation"
    if census.names is None:
        columns = f"cusped || {filling}, cuspedtriangulation || {filling}"
    condition = " AND ".join(
        [*(f"{column} = ?" for column in where), "volume BETWEEN ? AND ?" if volume else "1"]
    )
    query = f"SELECT {columns} FROM {census.table} WHERE {condition} ORDER BY id"
    found = _select(census, f"the table {census.table}", query, *where.values(), *volume or ())
    return ((name, text) for name, text in found)


def _select(census: Census, purpose: str, query: str, *values: object) -> Iterator[tuple[str, ...]]:
    spec = importlib.util.find_spec(census.package)
    if spec is None or spec.origin is None:
        raise InvalidInput(
            f"{purpose} needs the package {census.package}; "
            f"install it with 'pip install {census.package}'"
        )
    path = Path(spec.origin).with_name("sqlite_files") / f"{census.database}.sqlite"
    return _query(path, query, values)


def _query(path: Path, query: str, values: tuple[object, ...]) -> Iterator[tuple[str, ...]]:
    address = f"{path.absolute().as_uri()}?immutable=1&mode=ro"
    try:
        with closing(sqlite3.connect(address, uri=True, check_same_thread=False)) as database:
            yield from database.execute(query, values)
    except sqlite3.Error as error:
        raise InvalidInput(f"cannot read {path} ({error}); upgrade the package") from error
