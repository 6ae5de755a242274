"""Split links and unlinks."""

import random

import pytest

import kneser as kn
from kneser.triangulation.links.link import Link
from tests.support.diagrams import random_word, split_union

UNKNOT, HOPF, TREFOIL = Link.from_pd([]), Link.torus(2, 2), Link.torus(2, 3)
BORROMEAN, WHITEHEAD = Link.from_braid([1, -2] * 3), Link.from_braid([1, -2, 1, -2, 1])

#: Each link, whether it is split, and whether it is trivial.
LINKS = [
    (UNKNOT, False, True),
    (TREFOIL, False, False),
    (HOPF, False, False),
    (WHITEHEAD, False, False),
    (BORROMEAN, False, False),
    (Link.from_braid([1, -2, 1, -2, 1, 3, 3, 3]), False, False),
    (split_union(UNKNOT, UNKNOT), True, True),
    (Link.from_braid([1, 2, 1, -2, -1, -2]), True, True),
    (split_union(UNKNOT, TREFOIL), True, False),
    (split_union(HOPF, WHITEHEAD, UNKNOT), True, False),
]


@pytest.mark.parametrize(("link", "split", "trivial"), LINKS)
def test_diagrams_and_exteriors_with_and_without_shortcuts(link, split, trivial):
    for form in link, link.exterior(), link.exterior(ideal=False):
        for shortcuts in True, False:
            assert kn.is_split(form, shortcuts=shortcuts) is split
            assert kn.is_unlink(form, shortcuts=shortcuts) is trivial


def test_a_sphere_with_no_component_behind_it_splits_nothing():
    t = WHITEHEAD.exterior(ideal=False).connected_sum(kn.examples.poincare())
    assert not kn.is_split(t)
    unlink = split_union(UNKNOT, UNKNOT).exterior(ideal=False)
    assert not kn.is_unlink(unlink.connected_sum(kn.examples.poincare()))


def test_shortcuts_change_no_answer():
    rng = random.Random(0)
    for _ in range(25):
        link = Link.from_braid(random_word(rng, 4, rng.randint(4, 10)))
        for question in kn.is_split, kn.is_unlink:
            assert question(link) == question(link.exterior(), shortcuts=False)


@pytest.mark.parametrize("question", [kn.is_split, kn.is_unlink])
@pytest.mark.parametrize("subject", ["cPcbbbdxm", "bkaagj", "fvPQcdecedekrsnrs"])
def test_what_has_not_the_homology_of_an_exterior_is_refused(question, subject):
    with pytest.raises(kn.PreconditionError, match="needs a link exterior"):
        question(subject)
