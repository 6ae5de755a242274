"""Normal forms of graph manifolds, and reading them back from triangulations."""

import itertools
import math
import random

import pytest

import kneser as kn
from kneser.recognition.naming.normal_forms import classify, lens_space
from kneser.triangulation.manifolds import forms
from kneser.triangulation.manifolds.bundles import bundle_graph
from kneser.triangulation.manifolds.construction import from_blocks
from kneser.triangulation.manifolds.graphs import BAND, MIRRORED_ANNULUS, Graph, Joint
from kneser.triangulation.manifolds.matrices import EXCHANGE, UNIT, Matrix, signs
from kneser.triangulation.manifolds.seifert import Base, Seifert
from kneser.triangulation.operations.relabelling import mirror
from tests.recognition.naming import samples
from tests.recognition.naming.linking import discriminant
from tests.recognition.naming.peer import sfs
from tests.recognition.naming.samples import random_graph, random_matrix, readings, relabelled
from tests.support.oracle import ask, needs

KLEIN = Seifert().plus((2, 1), (2, 1))
TREFOIL = Seifert().plus((2, 1), (3, 1))


def graphs(count, *, orientable, most=3):
    rng = random.Random(count)
    found = (random_graph(rng, orientable=orientable, most=most) for _ in range(count))
    return [(graph, name) for graph in found if (name := classify(graph)) is not None]


def pair(left, right, matrix):
    return Graph((left, right), (Joint(0, 1, matrix),))


@pytest.mark.parametrize(("orientable", "most"), [(True, 3), (False, 2)])
def test_normal_forms_keep_the_manifold(orientable, most):
    for graph, name in graphs(120, orientable=orientable, most=most):
        t, normal = from_blocks(graph), name.form.triangulation()
        assert t.is_valid
        assert not t.is_ideal
        assert graph.homology() == t.homology() == name.form.homology() == normal.homology()
        assert t.is_orientable == normal.is_orientable
        if not t.is_orientable:
            assert t.double_cover().homology() == normal.double_cover().homology()
        elif t.is_closed:
            assert discriminant(t) == discriminant(mirror(normal) if name.sign < 0 else normal)


@pytest.mark.parametrize(("orientable", "most"), [(True, 3), (False, 1)])
def test_every_reading_of_a_triangulation_gives_its_normal_form(orientable, most):
    rng = random.Random(0)
    for graph, name in graphs(80, orientable=orientable, most=most):
        if name.form != forms.Lens(0, 1) and not name.form.name.startswith("Graph"):
            assert readings(relabelled(from_blocks(graph), rng)) == {name}


def test_classes_n3_and_n4_are_told_apart():
    for genus, kind in itertools.product((3, 4, 5), ("n3", "n4")):
        space = Seifert(Base(genus, kind))
        assert readings(from_blocks(Graph((space,)))) == {(forms.Fibred(space), 0)}


def test_lens_spaces_are_equal_exactly_when_reidemeister_says():
    for p in range(2, 30):
        units = [q for q in range(1, p) if math.gcd(p, q) == 1]
        for q, r in itertools.product(units, repeat=2):
            alike = q == r or q * r % p == 1
            mirrored = q + r == p or q * r % p == p - 1
            assert (lens_space(p, q) == lens_space(p, r)) == alike
            assert (lens_space(p, q).form == lens_space(p, r).form) == (alike or mirrored)


def test_orientations_are_those_of_the_examples():
    assert readings(kn.examples.lens(7, 2)) == {lens_space(7, 2)}
    assert readings(kn.examples.lens(7, -2)) == {lens_space(7, -2)}
    for fibres in [(2, 1), (3, 1), (7, 2)], [(5, 2), (3, 1)], [(2, 1), (2, 1), (5, -9), (3, 1)]:
        assert readings(kn.examples.seifert(fibres)) == {
            classify(Graph((Seifert().plus(*fibres),)))
        }


def test_conjugate_and_inverse_monodromies_give_one_bundle():
    rng = random.Random(0)
    for _ in range(300):
        monodromy, change = random_matrix(rng) @ random_matrix(rng), random_matrix(rng)
        form, sign = classify(bundle_graph(monodromy))
        conjugate = change @ monodromy @ change.inverse()
        assert classify(bundle_graph(conjugate)) == (form, sign * change.det)
        assert classify(bundle_graph(monodromy.inverse())) == (form, -sign)


@pytest.mark.parametrize(
    "graph",
    [
        *(bundle_graph(Matrix(*m)) for m in [(0, 1, -1, 0), (1, 1, -1, 0), (-1, 1, -1, 0)]),
        *(bundle_graph(Matrix(*m)) for m in [(1, 2, 0, 1), (-1, 1, 0, -1), (3, 2, 1, 1)]),
        Graph((Seifert(Base(1, "n2")).plus((3, 4)),)),
        Graph((Seifert(Base(1, "n2"), b=1),)),
        pair(KLEIN, TREFOIL, Matrix(-1, 1, 1, 0)),
        pair(Seifert().plus((3, 1)), Seifert().plus((5, 2)), signs(1, -1)),
    ],
)
def test_other_fibrations_keep_the_orientation(graph):
    """The name's own triangulation and the graph's become isomorphic, the right way round."""
    name, t = classify(graph), from_blocks(graph)
    assert name.sign != 0
    normal = name.form.triangulation()
    assert samples.relative_sign(t, normal) == name.sign


@pytest.mark.parametrize(
    ("graph", "name"),
    [
        (Graph((Seifert(),)), "S2 x S1"),
        (Graph((Seifert().plus((2, 1), (3, -1)),)), "S3"),
        (Graph((Seifert(Base(1, "n2")),)), "RP3 # RP3"),
        (Graph((Seifert(Base(1, "n1"), b=1),)), "S2 x~ S1"),
        (Graph((Seifert(Base(reflectors=1)).plus((4, 1)),)), "RP2 x S1"),
        (Graph((Seifert().plus((2, 1), (2, 1), (2, 1), (2, -3)),)), "KB/n2 x~ S1"),
        (Graph((Seifert(Base(1, "n2"), boundaries=1),)), "SFS [D: (2,1) (2,1)]"),
        (bundle_graph(UNIT), "T x S1"),
        (bundle_graph(-UNIT), "KB/n2 x~ S1"),
        (bundle_graph(Matrix(1, 1, 1, 2)), "T x I / [ 2,1 | 1,1 ]"),
        (pair(Seifert(), Seifert(), EXCHANGE), "S3"),
        (pair(BAND, MIRRORED_ANNULUS, EXCHANGE), "T x I / [ 1,0 | 0,-1 ]"),
        (pair(BAND, BAND, EXCHANGE), "T x I / [ 0,1 | 1,0 ]"),
        (pair(BAND, TREFOIL, EXCHANGE), "SFS [D_: (2,1) (3,1)]"),
        (pair(Seifert(boundaries=1), TREFOIL, EXCHANGE), "SFS [D: (2,1) (3,1)]"),
        (
            Graph((KLEIN._replace(fibres=((2, 1),)),), (Joint(0, 0, EXCHANGE),)),
            "SFS [A: (2,1)] / [ 0,1 | 1,0 ]",
        ),
    ],
)
def test_names(graph, name):
    assert classify(graph).form.name == name


def test_a_fibre_that_bounds_a_disc_gives_no_name():
    assert classify(pair(Seifert(), TREFOIL, EXCHANGE)) is None


def test_large_graphs_are_named_by_their_pieces():
    star = Graph((Seifert(), *[TREFOIL] * 6), tuple(Joint(0, k, EXCHANGE) for k in range(1, 7)))
    manifold = kn.identify(from_blocks(star), budget=0)
    assert manifold.name.startswith("Graph [")
    assert manifold.name.count("SFS [D:") == 6


@needs("regina")
def test_spelling_is_left_alone_by_regina():
    rng = random.Random(1)
    bases = samples.ORIENTABLE_BASES + samples.OTHER_BASES
    spaces = [classify(Graph((samples.random_piece(rng, bases, 9),))).form for _ in range(600)]
    spaces = [form for form in spaces if isinstance(form, forms.Fibred)]
    bundles = [
        classify(bundle_graph(random_matrix(rng) @ random_matrix(rng))).form for _ in range(300)
    ]
    bundles = [form for form in bundles if isinstance(form, forms.TorusBundle)]

    def respell(spaces, matrices):
        import regina

        reduced = [sfs(space) for space in spaces]
        for space in reduced:
            space.reduce()
        return [s.structure() for s in reduced] + [regina.TorusBundle(*m).name() for m in matrices]

    theirs = ask(respell, [form.space for form in spaces], [form.monodromy for form in bundles])
    assert theirs == [form.name for form in spaces + bundles]
