"""The ready-made closed censuses."""

from collections import Counter

import pytest

import kneser as kn
from kneser.triangulation.formats.tables import DATA
from scripts.closed_censuses import FORMAT, minimal_triangulations
from tests.recognition.naming.peer import census_names, recognised
from tests.support.oracle import ask, needs

#: The published numbers of closed P²-irreducible manifolds by size, with S² × S¹, S² ×~ S¹ and
#: RP² × S¹ added.
COUNTS = {
    "closed_orientable": {1: 3, 2: 7, 3: 7, 4: 14, 5: 31, 6: 74, 7: 175, 8: 436},
    "closed_nonorientable": {2: 1, 3: 1, 6: 5, 7: 3, 8: 10},
}
each_table = pytest.mark.parametrize("table", COUNTS)


@each_table
def test_counts_of_manifolds(table):
    assert (DATA / f"{table}.tsv").read_text().startswith(FORMAT)
    manifolds = {(name, t.size) for name, t in kn.census_table(table)}
    assert Counter(size for _, size in manifolds) == COUNTS[table]


@each_table
def test_each_row_has_the_name_that_identify_gives(table):
    for name, t in kn.census_table(table):
        assert kn.identify(t).name == name


@each_table
def test_the_script_gives_the_first_rows(table):
    rows = [(name, t.isosig()) for name, t in kn.census_table(table) if t.size <= 6]
    assert list(minimal_triangulations(6, orientable=table == "closed_orientable")) == rows


@needs("regina")
@each_table
def test_names_are_those_in_reginas_census(table):
    rows = [row for row in kn.census_table(table) if row[0] not in ("S2 x~ S1", "RP2 x S1")]
    assert ask(census_names, [t.isosig() for _, t in rows]) == [name for name, _ in rows]


@needs("regina")
@each_table
def test_structure_alone_names_all_that_regina_reads(table):
    signatures = [t.isosig() for _, t in kn.census_table(table)]
    unread = [signature for signature in signatures if kn.identify(signature, budget=0) is None]
    assert not any(ask(recognised, unread, False))
