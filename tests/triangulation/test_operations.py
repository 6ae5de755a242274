"""Operations against Regina, and what they do to peripheral curves."""

import itertools

import pytest

from kneser import InvalidInput, PreconditionError, Triangulation, examples
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs
from tests.triangulation.gluing_tables import in_regina, random_tables, shuffled
from tests.triangulation.marked import assert_sound_curves, with_curves

from_isosig = Triangulation.from_isosig
TABLES = random_tables(120, seed=1, max_size=4)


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


@needs("regina")
@pytest.mark.parametrize("operation", ["subdivide", "truncate", "cone_boundary", "orient"])
def test_curves_survive(operation):
    for t in with_curves()[:: 3 if operation == "subdivide" else 1]:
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


def regina_pinches(signatures):
    import regina

    def pinched(signature, edge):
        t = regina.Triangulation3.fromIsoSig(signature)
        t.pinchEdge(t.edge(edge))
        return t.isoSig()

    edges = {s: regina.Triangulation3.fromIsoSig(s) for s in signatures}
    return {
        (s, e.index()): pinched(s, e.index())
        for s, t in edges.items()
        for e in t.edges()
        if not e.isBoundary()
    }


@needs("regina")
def test_pinch_agrees_with_regina():
    signatures = random_mixture(200)
    for (signature, edge), expected in ask(regina_pinches, signatures).items():
        assert from_isosig(signature).pinch(edge).isosig() == expected


@needs("regina")
def test_pinch_keeps_the_curves_that_it_does_not_touch():
    for t in [*with_curves(), examples.borromean_rings()]:
        for edge in t.edges:
            if not edge.is_boundary:
                marked = t.boundary_components[: len(t.peripheral_curves)]
                count = sum(set(edge.vertices).isdisjoint(b.vertices) for b in marked)
                assert_sound_curves(t.pinch(edge), count)


def test_drilling_and_refusals():
    drilled = {str(examples.sphere().pinch(e).boundary_components[0]) for e in range(2)}
    assert drilled == {"<BoundaryComponent 0: ideal torus>"}
    with pytest.raises(PreconditionError, match="on the boundary"):
        examples.ball().pinch(0)
    with pytest.raises(InvalidInput, match="no edge -1"):
        examples.sphere().pinch(-1)
    for other, cause in ("a", "empty"), ("baabaa", "2 components"):
        with pytest.raises(PreconditionError, match=cause):
            examples.sphere().connected_sum(other)


@needs("regina")
def test_connected_sums():
    pieces = [from_isosig(s) for s in ("baa", "baa", *random_mixture(200)[:100])]
    pieces += [t for t in with_curves() if t.is_connected]
    for a, b in itertools.pairwise(pieces):
        total = a.connected_sum(b)
        assert (total.is_valid, total.is_connected) == (True, True)
        assert total.is_orientable == (a.is_orientable and b.is_orientable)
        assert total.homology() == a.homology() + b.homology()
        assert sorted(boundary_types(total)) == sorted(boundary_types(a) + boundary_types(b))
        assert_sound_curves(total, sum(len(t.peripheral_curves or ()) for t in (a, b)))


def regina_linking_forms(signatures):
    import regina

    data = (regina.HomologicalData(regina.Triangulation3.fromIsoSig(s)) for s in signatures)
    return [d.torsionLegendreSymbolVectorString() for d in data]


@needs("regina")
def test_connected_sums_respect_orientation():
    """The linking form tells L(3, 1) # L(3, 1) from L(3, 1) # L(3, 2)."""
    left, right = examples.lens(3, 1), examples.lens(3, 2)
    sums = [left.connected_sum(left), left.connected_sum(right)]
    assert all(t.is_oriented for t in sums)
    signs = [0, 1]
    for t in (shuffled(left, seed) for seed in range(8)):
        iso = next(t.isomorphisms(left))
        sums += [left.connected_sum(t), t.connected_sum(left)]
        signs += [iso.tetrahedron(0)[1].sign < 0] * 2
    forms = ask(regina_linking_forms, [t.isosig() for t in sums])
    assert forms[0] != forms[1]
    assert forms == [forms[sign] for sign in signs]


def regina_automorphisms(tables):
    def found(t):
        result = []

        def note(iso):
            images = [(iso.simpImage(i), iso.facetPerm(i)) for i in range(t.size())]
            result.append([(j, tuple(p[v] for v in range(4))) for j, p in images])
            return len(result) > 2000

        t.findAllIsomorphisms(t, note)
        return sorted(result)

    return [found(in_regina(table)) for table in tables]


@needs("regina")
def test_isomorphisms_agree_with_regina():
    for table, expected in zip(TABLES, ask(regina_automorphisms, TABLES), strict=True):
        if len(expected) <= 2000:
            t = Triangulation.from_gluings(*table)
            maps = [[m.tetrahedron(i) for i in range(t.size)] for m in t.isomorphisms(t)]
            assert sorted(maps) == expected
            assert len(list(t.isomorphisms(shuffled(t, 0)))) == len(expected)


def test_isomorphisms_are_lazy_and_exact():
    many = from_isosig("baa" * 1500)
    assert next(many.isomorphisms(many)).target == many
    assert not list(from_isosig("baa" * 30 + "bGaj").isomorphisms("baa" * 31))
    assert not list(examples.figure_eight().isomorphisms("cPcbbbdxm"))
    assert examples.figure_eight().is_isomorphic("cPcbbblxu")
    assert not examples.figure_eight().is_isomorphic("cPcbbbdxm")
