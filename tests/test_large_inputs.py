"""The paths that only large inputs take, also forced on small ones."""

import random
from functools import reduce
from itertools import islice

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.decomposition.knots import name_of_factor
from kneser.recognition.fibring.one_relator import fibres_by_one_relator
from kneser.recognition.norms.bounds import diagram_bound
from kneser.triangulation.moves.simplify import scramble, simplify

X = kn.examples


@pytest.fixture
def every_remnant_is_large(monkeypatch):
    monkeypatch.setattr(tuning, "LARGE_REMNANT", 1)


@pytest.mark.parametrize("seed", range(12))
def test_sums_are_split_round_edges(seed, every_remnant_is_large):
    rng = random.Random(seed)
    primes = [X.lens(5, 1), X.lens(7, 2), X.rp3(), X.lens(3, 1), X.s2xs1(), X.poincare()]
    chosen = rng.choices(primes, k=5)
    t = scramble(reduce(kn.Triangulation.connected_sum, chosen), 20, seed)
    found = kn.summands(t, seed=seed)
    assert sorted(str(s.homology()) for s in found) == sorted(str(s.homology()) for s in chosen)
    kn.verify(kn.prove("summands", t, seed=seed))


@pytest.mark.parametrize("genus", [2, 5, 20])
def test_handlebodies_are_split_round_edges(genus, every_remnant_is_large):
    t = scramble(X.handlebody(genus), 20, genus)
    assert kn.verify(kn.prove("handlebody", t)).answer == genus
    assert kn.is_irreducible(t)
    assert not kn.is_irreducible(t.connected_sum(X.poincare()))
    assert not kn.is_irreducible(t.connected_sum(X.s2xs1()))
    assert kn.find_compressing_disc(X.handlebody(genus)).euler_characteristic == 1


def test_a_walk_would_not_shorten_a_long_chain():
    for t in X.lens(100, 1), X.lens(10**20 + 39, 10**19 + 7**20), X.layered_loop(80, twisted=True):
        assert t.size > 64
        assert t.simplify().size == simplify(t, Run(), effort=2).size


def test_browns_test_agrees_with_the_kernel(monkeypatch):
    monkeypatch.setattr(tuning, "ONE_RELATOR_SIZE", 0)
    rng, answers = random.Random(0), []
    while len(answers) < 40:
        link = kn.Link.from_braid(rng.choices([1, -1, 2, -2, 3], k=rng.randint(5, 11)))
        if link.component_count == 1:
            t = link.exterior()
            answers.append((fibres_by_one_relator(t, Run()), kn.is_fibred(t, shortcuts=False)))
    assert (True, False) not in answers
    assert {(True, True), (False, False)} <= set(answers)


def test_fibring_round_long_solid_tori():
    assert kn.is_fibred("SFS [D: (101,1) (103,1)]")


def test_fibred_faces_keep_to_a_timeout():
    ball = kn.norm_ball(X.whitehead_link())
    with pytest.raises(kn.SearchTimeout):
        ball.find_fibred_faces(timeout=0)
    assert ball.find_fibred_faces(seed=3) == ball.fibred_faces


@pytest.mark.parametrize("word", [[1], [1, -2], [1, 1, -2], [1, 2, -3, 2]])
@pytest.mark.parametrize("repeats", [6, 7, 60])
def test_signatures_of_symmetric_diagrams(word, repeats):
    links = [kn.Link.from_braid((word[i:] + word[:i]) * repeats) for i in range(len(word))]
    for reverse in True, False:
        [signature] = {link.signature(reverse=reverse) for link in links}
        assert kn.Link.from_signature(signature).signature(reverse=reverse) == signature


def test_veering_round_a_boundary_edge_of_high_degree():
    t = X.layered_solid_torus(2, 45)
    assert kn.veering_structures(t) == [s for s in kn.taut_structures(t) if s.is_veering]


def test_cohomology_of_many_fibres():
    t = X.seifert([(2, 1), (2, -1)] * 200)
    assert len(t.cohomology_basis()) == t.homology().rank == 1


def test_long_powers_are_moved_in_one_step():
    group = X.figure_eight().fill([(1, 292)]).fundamental_group()
    assert len(group.generators) == 2
    assert group.abelianisation().is_trivial


def random_knots(rng, letters, length):
    while True:
        link = kn.Link.from_braid(rng.choices(letters, k=rng.randint(length // 2, length)))
        if link.component_count == 1:
            yield link


def test_visible_summands_give_the_same_factors(monkeypatch):
    def answers(knot):
        factors = kn.knot_factors(knot)
        return sorted(map(name_of_factor, factors)), kn.is_prime(knot), kn.knot_type(knot)

    rng = random.Random(1)
    words = [[1, 1, 1], [-1, -1, -1], [1, -2, 1, -2], [1, -1, 1], [1], [1, 1, 1, 1, 1]]
    for _ in range(8):
        word = []
        for part in rng.choices(words, k=3):
            shift, at = max(map(abs, word), default=0), rng.randint(0, len(word))
            word[at:at] = [i + shift if i > 0 else i - shift for i in part]
        knot = kn.Link.from_braid(word)
        monkeypatch.setattr(tuning, "SPLIT_CROSSINGS", 1000)
        expected = answers(knot)
        monkeypatch.setattr(tuning, "SPLIT_CROSSINGS", 0)
        assert answers(knot) == expected


def test_the_bound_of_an_alternating_diagram_is_alexanders():
    for knot in islice(random_knots(random.Random(2), [1, -2, 3], 12), 30):
        [degree] = max(kn.alexander_polynomial(knot))
        assert diagram_bound(knot) == max(0, degree - 1)
