"""Triangulations of one manifold that look unrelated, and different manifolds that look alike."""

from itertools import pairwise

import kneser as kn
from kneser.triangulation.formats import censuses
from kneser.triangulation.operations import relabelling

QUERIES = {
    "cusped": "name, volume, cusps, betti, torsion FROM orientable_cusped_census WHERE tets < 10",
    "closed": "cusped || '(' || m || ',' || l || ')', volume, betti, torsion "
    "FROM orientable_closed_census",
    "knots": "name, volume FROM HT_links WHERE cusps = 1 AND volume > 2",
}


def mirror(t):
    return relabelling.mirror(kn.load(t)._with_curves(None).orient())


def retriangulated(t, seed):
    """A small triangulation of the same manifold, which may have the other orientation."""
    return kn.load(t._with_curves(None).subdivide().simplify(seed=seed).isosig())


def equal_volumes(table):
    """Pairs of names in a table that have equal homology, and volumes that agree to 10⁻⁹."""
    query = QUERIES[table]
    census = next(census for census in censuses.CENSUSES if f"FROM {census.table}" in query)
    rows = sorted(censuses._select(census, table, f"SELECT {query}"), key=lambda r: (r[2:], r[1]))
    return [(a[0], b[0]) for a, b in pairwise(rows) if a[2:] == b[2:] and b[1] - a[1] < 1e-9]
