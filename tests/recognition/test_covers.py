"""Finite covers."""

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.engine.covers import actions
from kneser.triangulation.operations.covers import cover
from tests.recognition import manifolds as m
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs


def homologies(t, degree):
    covers = [cover(t, action) for action in actions(t, degree, Run())]
    assert all(c.is_valid and c.is_connected and c.size == degree * t.size for c in covers)
    return sorted(str(c.homology()) for c in covers)


def test_the_cyclic_covers_of_a_lens_space():
    lens = kn.examples.lens(12, 5)
    assert [homologies(lens, k) for k in range(2, 7)] == [["Z_6"], ["Z_4"], ["Z_3"], [], ["Z_2"]]


def test_a_cover_of_an_oriented_triangulation_is_oriented():
    t = kn.load(m.FIGURE_EIGHT).orient()
    assert [cover(t, action).is_oriented for action in actions(t, 4, Run())] == [True, True]


@needs("regina")
@pytest.mark.parametrize("degree", [2, 3, 4])
def test_covers_are_reginas(degree):
    def theirs(signatures, degree):
        import regina

        groups = (regina.Triangulation3(s).group() for s in signatures)
        return [sorted(str(h.abelianisation()) for h in g.enumerateCovers(degree)) for g in groups]

    signatures = [*random_mixture(40, max_size=4), m.FIGURE_EIGHT, m.TREFOIL, m.THREE_TORUS]
    assert [homologies(kn.load(s), degree) for s in signatures] == ask(theirs, signatures, degree)
