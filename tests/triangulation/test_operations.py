"""Operations against Regina, and what they do to peripheral curves."""

import pytest

from kneser import PreconditionError, Triangulation
from kneser.triangulation.curves import check_flow, intersection
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs
from tests.triangulation.gluing_tables import in_regina, random_tables, shuffled

from_isosig = Triangulation.from_isosig
TABLES = random_tables(200, seed=1, max_size=4)


def regina_results(tables, method):
    def result(t):
        getattr(t, method)()
        return t.isoSig()

    return [result(in_regina(table)) for table in tables]


@needs("regina")
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("subdivide", "subdivide"),
        ("cone_boundary", "finiteToIdeal"),
        ("truncate", "idealToFinite"),
        ("double_cover", "makeDoubleCover"),
    ],
)
def test_same_triangulation_as_regina(ours, theirs):
    for table, expected in zip(TABLES, ask(regina_results, TABLES, theirs), strict=True):
        t = Triangulation.from_gluings(*table)
        if t.is_valid or ours != "truncate":
            assert getattr(t, ours)().isosig() == expected


def boundary_types(t):
    return [(b.is_orientable, b.genus) for b in t.boundary_components]


def assert_sound_curves(t, count):
    assert len(t.peripheral_curves) == count
    for meridian, longitude in t.peripheral_curves:
        check_flow(t, meridian)
        check_flow(t, longitude)
        assert intersection(meridian, longitude) == 1


def with_curves():
    """Random triangulations with real and ideal tori and Klein bottles, some with both."""
    signatures = [*random_mixture(300), "bGajcPcbbbiht", "bkaaidbGajeLPkbdcddhgggb"]
    marked = (shuffled(from_isosig(s), 0).with_curves() for s in signatures)
    return [t for t in marked if t.peripheral_curves]


@needs("regina")
@pytest.mark.parametrize("operation", ["subdivide", "truncate", "cone_boundary", "orient"])
def test_curves_survive(operation):
    for t in with_curves():
        if t.is_orientable or operation != "orient":
            result, count = getattr(t, operation)(), len(t.peripheral_curves)
            assert_sound_curves(result, count)
            assert boundary_types(result)[:count] == boundary_types(t)[:count]


@needs("regina")
def test_curves_lift_to_the_double_cover_and_components():
    for t in with_curves():
        cover = t.double_cover()
        assert cover.is_oriented
        assert_sound_curves(
            cover, sum({(True, 1): 2, (False, 2): 1}.get(b, 0) for b in boundary_types(t))
        )
        for piece in cover.components():
            assert_sound_curves(piece, len(piece.peripheral_curves))


def test_orient():
    for table in TABLES:
        t = Triangulation.from_gluings(*table)
        if t.is_orientable:
            assert t.orient().is_oriented
            assert t.orient().subdivide().is_oriented
            assert t.orient_map() in t.isomorphisms(t.orient())
        else:
            with pytest.raises(PreconditionError, match="non-orientable"):
                t.orient()


def test_components_keep_their_numbering():
    t = from_isosig("cPcbbblxubaabGaj")
    assert t.components() == [from_isosig(s) for s in ("cPcbbblxu", "baa", "bGaj")]
    last = t.components_map()[2]
    assert [last.tetrahedron(i) for i in range(4)] == [None, None, None, (0, (0, 1, 2, 3))]
    assert [last.vertex(v.index) for v in t.vertices] == [None] * 5 + [0]
    assert from_isosig("a").components() == []


def test_cone_numbering():
    coned = from_isosig("baa").cone_boundary()
    assert coned.tetrahedra[0].gluings == tuple((f + 1, (0, 1, 2, 3)) for f in range(4))


def test_nothing_to_do():
    closed = from_isosig("cMcabbgqw")
    assert closed.truncate() == closed.cone_boundary() == closed
