"""The Haken test in a drilled manifold, against the list of the closed one."""

import random
from collections import Counter
from math import gcd

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.engine import candidates
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.turns import finish, within
from kneser.recognition.questions.drilled import haken_by_drilling
from kneser.recognition.questions.summands import irreducible_core
from kneser.triangulation.moves.simplify import scramble

pytest.importorskip("snappy_manifolds")


def fillings(seed):
    rng = random.Random(seed)
    while True:
        p, q = rng.randint(1, 7) * rng.choice([1, -1]), rng.randint(1, 3)
        if gcd(p, q) == 1:
            t = kn.load(f"v{rng.randrange(3000):04}({p},{q})").simplify()
            if t.is_closed and t.is_orientable and not t.homology().rank:
                yield t


def test_the_drilled_and_closed_tests_agree():
    answers = Counter()
    for t in fillings(0):
        for prime in irreducible_core(Piece(t), Run(), True) or ():
            answer = finish(within(haken_by_drilling(prime, Run()), 100_000))
            assert answer in (None, kn.is_haken(t, shortcuts=False))
            answers[answer] += 1
        if answers.total() == 30:
            break
    assert answers[False] >= 15
    assert answers[True] >= 1


@pytest.mark.parametrize(
    ("filling", "answer"),
    [
        ("K13a1638(5,4)", True),  # a large alternating knot, whose surface survives (Menasco)
        ("K12a1045(-4,1)", True),  # a boundary slope
        ("K13n4826(1,4)", False),
        ("K12a37(-5,1)", False),  # once a retriangulation is rid of an inessential spun surface
    ],
)
def test_beyond_the_reach_of_the_list(filling, answer):
    t = kn.load(filling).simplify().isosig()
    assert kn.load(t).size > 33
    assert kn.is_haken(t) is answer


def test_the_certificate_ignores_the_threads():
    t = kn.load("K12n314(-11,2)").simplify().isosig()
    one, two = (kn.prove("haken", t, threads=threads) for threads in (1, 2))
    assert b"".join(one._text()) == b"".join(two._text())
    assert kn.verify(one).answer is False


@pytest.mark.parametrize("filling", ["K13a1638(5,4)", "K12a1045(-4,1)", "8_16(7,2)", "8_17"])
def test_the_witness_lies_in_the_given_triangulation(monkeypatch, filling):
    t = kn.load(filling)
    t = scramble(t.simplify(), 10, seed=1)
    monkeypatch.delattr(candidates, "closed_surfaces")
    surface = kn.find_essential_surface(t)
    assert surface.triangulation == t
    assert surface.is_two_sided
    assert kn.is_incompressible(surface)
