"""`Link.simplify` keeps the link, with the order and directions of its components."""

import pickle
import random
from collections import Counter

import pytest

import kneser as kn
from kneser.triangulation.links.link import simplified
from tests.support.diagrams import conjugated_unknot, random_word, tangled
from tests.support.oracle import ask, needs


def random_links(count, seed=0):
    rng = random.Random(seed)
    for _ in range(count):
        word = random_word(rng, rng.randint(2, 5), rng.randint(1, 12))
        yield tangled(kn.Link.from_braid(word), rng, rng.randint(0, 2), reach=3)


def linking(link):
    over = {s.crossing: i for i, steps in enumerate(link._passes()) for s in steps if s.is_over}
    total = Counter()
    for j, steps in enumerate(link._passes()):
        for step in steps:
            if over[step.crossing] != j:
                total[over[step.crossing], j] += step.sign
    return {pair: number for pair, number in total.items() if number}


def test_a_long_conjugate_of_the_unknot_is_untangled_before_any_question():
    knot = conjugated_unknot(random.Random(1), 8, 500)
    assert (knot.crossing_count, knot.simplify()) == (1007, kn.Link.from_pd([]))
    assert kn.is_unknot(knot)
    assert (kn.genus(knot), kn.thurston_norm(knot), kn.crosscap_bounds(knot)) == (0, 0, (0, 0))
    assert knot.exterior().size <= 2


def test_moves_of_the_third_type_uncover_reductions():
    word = [1, 2, 1, -2, -1, -2] * 5 + [1, -2, 1, -2]
    assert kn.Link.from_braid(word).simplify().crossing_count == 4


@pytest.mark.parametrize("word", [[], [1, 1, 1], [1, 2] * 5, [1, 1]])
def test_a_diagram_that_cannot_shrink_comes_back(word):
    link = kn.Link.from_braid(word)
    assert link.simplify() is link


def test_components_keep_their_order_and_directions():
    for link in random_links(300):
        result = link.simplify(seed=-3)
        assert (result.component_count, linking(result)) == (link.component_count, linking(link))
        assert result.crossing_count <= link.crossing_count
        assert pickle.loads(pickle.dumps(result)) == link.simplify(seed=-3)
        assert simplified(once := simplified(link)) is once


def homfly(signatures):
    import regina

    return [str(regina.Link(signature).homfly()) for signature in signatures]


@needs("regina")
def test_the_homfly_polynomial_is_kept():
    links = list(random_links(150, seed=1))
    before, after = (
        ask(homfly, [link.signature(mirror=False, reverse=False) for link in group])
        for group in (links, [link.simplify() for link in links])
    )
    assert before == after
