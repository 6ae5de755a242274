"""Long layerings are read or passed over, and the answers are those of the whole search."""

import pytest

import kneser as kn
from kneser import examples
from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.comparison.graphs import Graph, isomorphism
from kneser.recognition.decomposition import candidates
from kneser.recognition.decomposition.questions import root_of, witness_all
from kneser.recognition.decomposition.reading import visible_parts, visible_space

SPACES = [
    "L(19,1)",
    "L(41,20)",
    "SFS [S2: (2,1) (3,1) (17,-3)]",
    "SFS [S2: (2,1) (2,1) (15,1)]",
    "SFS [S2: (2,1) (3,1) (5,1) (7,-1)]",
    "SFS [S2: (15,1) (7,1)]",
    "SFS [RP2/n2: (15,1)]",
]


def answers(t):
    return kn.decompose(t), kn.is_seifert(t), kn.is_toroidal(t)


@pytest.mark.parametrize("name", SPACES)
def test_reading_agrees_with_the_search(monkeypatch, name):
    monkeypatch.setattr(tuning, "LEAST_READ_SIZE", 1)
    t = kn.load(name)
    both = [t, kn.load(t.isosig())]
    assert all(visible_space(each, Run()) for each in both)
    read = [*map(answers, both)]
    monkeypatch.setattr(tuning, "LEAST_READ_SIZE", 10**9)
    assert read == [*map(answers, both)]
    assert kn.is_small(t) is kn.verify(kn.prove("small", t)).answer


def test_reading_keeps_the_orientation():
    left, right = examples.lens(50, 1), examples.lens(50, -1)
    assert kn.decompose(left) != kn.decompose(right)
    assert not kn.is_homeomorphic(left, right, oriented=True)
    assert kn.is_homeomorphic(left, right)


def test_a_reducible_space_is_not_read():
    t = examples.seifert([(25, 1), (25, -1)])
    assert visible_space(t, Run()) is None
    assert not kn.is_small(t)
    assert not kn.is_haken(t)


@pytest.mark.parametrize(
    ("make", "geometry"),
    [
        (lambda: kn.Link.torus(2, 201).exterior(), "H2xR"),
        (lambda: examples.figure_eight().fill([(1, 200)]), "H3"),
        (lambda: examples.lens(200, 1), "S3"),
    ],
)
def test_a_proof_needs_no_search_of_the_deep_layers(monkeypatch, make, geometry):
    def shallow_rounds(t, work, run):
        for share, zero in rounds(t, work, run):
            assert 3 * t.size - len(zero) < 150
            yield share, zero

    rounds = candidates._rounds
    monkeypatch.setattr(candidates, "_rounds", shallow_rounds)
    [piece] = kn.verify(kn.prove("decomposition", make())).answer.pieces
    assert piece.geometry == geometry


def test_a_long_surgery_is_proved_to_be_no_sphere():
    claim = kn.verify(kn.prove("sphere", examples.figure_eight().fill([(1, 202)])))
    assert claim.answer is False


@pytest.mark.parametrize(("last", "is_fibred"), [([7, 7, 7], True), ([7, 7, 7, 8, -7, 8], False)])
def test_a_sum_of_knots_is_fibred_if_each_summand_is(last, is_fibred):
    knot = kn.Link.from_braid([i for i in range(1, 7) for _ in range(3)] + last)
    assert kn.is_fibred(knot) is kn.is_fibred(knot.exterior()) is is_fibred


@pytest.mark.parametrize(
    "name",
    [
        "SFS [D: (2,1) (5,1)] U/m SFS [D: (3,1) (4,1)], m = [ 0,1 | 1,0 ]",
        "SFS [D: (2,1) (2,1)] U/m SFS [D: (2,1) (3,1)], m = [ -1,2 | 0,1 ]",
        "SFS [A: (3,1)] / [ 0,1 | 1,0 ]",
    ],
)
def test_reading_a_graph_agrees_with_the_search(monkeypatch, name):
    t, run = kn.load(name), Run()
    searched, expected = Graph.of(witness_all(root_of(t, ""), run, 1)), answers(t)[1:]
    monkeypatch.setattr(tuning, "LEAST_READ_SIZE", 1)
    read = Graph.of([visible_parts(root_of(t, ""), run)])
    assert isomorphism(read, searched, lambda *_: None, run) is not None
    assert answers(t)[1:] == expected


def test_a_torus_is_found_among_many_fibres():
    t = examples.seifert([(2, 1), (3, -1)] * 8)
    torus = kn.find_essential_surface(t)
    assert (torus.triangulation, torus.euler_characteristic) == (t, 0)
    assert kn.is_incompressible(torus)


@pytest.mark.parametrize("n", [60, 200])
def test_a_long_filling_acts_on_a_projective_line(n):
    report = kn.verify(kn.prove("sphere", examples.figure_eight().fill([(1, n)])))
    assert report.answer is False
