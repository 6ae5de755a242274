"""Turaev–Viro invariants: against Regina, under moves, and at their known values."""

import math
import random
from fractions import Fraction

import pytest

import kneser as kn
from kneser.recognition.quantum import contraction
from tests.support.inputs import OWN_SAMPLES, random_signatures
from tests.support.oracle import ask, needs

LEVELS = [(3, True), (3, False), (4, True), (5, True), (5, False), (6, True)]


def regina_values(signatures, levels):
    import regina

    values = (regina.Triangulation3(s).turaevViro(*level) for s in signatures for level in levels)
    return [tuple(Fraction(str(v[i])) for i in range(v.degree())) for v in values]


@needs("regina")
@pytest.mark.parametrize("kind", ["orientable", "nonorientable"])
def test_agrees_with_regina(kind):
    census = [t.isosig() for _, t in kn.read(OWN_SAMPLES / f"census-closed-{kind}.tsv")]
    signatures = random.Random(0).sample(census, 100)
    ours = [kn.turaev_viro(s, r, parity=p).coefficients for s in signatures for r, p in LEVELS]
    assert ours == ask(regina_values, signatures, LEVELS)


@needs("regina")
@pytest.mark.parametrize("kind", ["bounded", "bounded-nonorientable", "ideal"])
def test_depends_only_on_a_manifold_with_boundary(kind):
    for signature in random_signatures(kind, 15, max_size=3):
        t = kn.load(signature)
        for other in (t.subdivide(), t.truncate()):
            assert kn.turaev_viro(other, 4) == kn.turaev_viro(t, 4)


@pytest.mark.parametrize("r", [3, 4, 5, 8, 9])
def test_known_values(r):
    sphere = 2 / r * math.sin(math.pi / r) ** 2
    assert kn.turaev_viro("bkaagb", r).evaluate() == pytest.approx(sphere)
    assert str(kn.turaev_viro("cMcabbjaj", r)) == "1"  # S² × S¹
    assert str(kn.turaev_viro("baa", r)) == "1"  # the ball
    assert str(kn.turaev_viro(kn.Triangulation.from_gluings(0, []), r)) == "1"


def test_sums_with_many_classes_of_parities():
    piece = kn.examples.lens(4, 1)
    t = piece
    for _ in range(4):
        t = t.connected_sum(piece)
    one, sphere = (kn.turaev_viro(x, 5).evaluate() for x in (piece, "bkaagb"))
    assert kn.turaev_viro(t, 5).evaluate() == pytest.approx(one**5 / sphere**4)


def test_multiplies_over_components():
    assert str(kn.turaev_viro("bkaagbbkaagb", 4)) == "1/16"


def test_tells_lens_spaces_apart():
    values = [kn.turaev_viro(kn.examples.lens(7, q), 7) for q in (1, 2, 3)]
    assert values[0] != values[1] == values[2]


def test_shows_its_terms():
    value = kn.Cyclotomic(10, (Fraction(3, 5), Fraction(-1), Fraction(0), Fraction(-2, 5)))
    assert repr(value) == "<Cyclotomic of order 10: 3/5 - ζ - 2/5 ζ^3>"
    with pytest.raises(kn.InvalidInput, match="coprime"):
        value.evaluate(5)


def test_refusals(monkeypatch):
    with pytest.raises(kn.InvalidInput, match="r must"):
        kn.turaev_viro("bkaagb", 2)
    with pytest.raises(kn.LimitExceeded, match="at most 64"):
        kn.turaev_viro("bkaagb", 10**9)
    with pytest.raises(kn.SearchTimeout):
        kn.turaev_viro(kn.examples.weber_seifert(), 40, timeout=0.05)
    monkeypatch.setattr(contraction, "MAX_COLOURINGS", 10)
    with pytest.raises(kn.LimitExceeded, match="smaller r"):
        kn.turaev_viro(kn.examples.weeks(), 7)


def test_a_long_layered_chain():
    """At r = 3 the invariant of L(p, 1) depends only on p modulo 4."""
    assert kn.turaev_viro(kn.examples.lens(1004, 1), 3) == kn.turaev_viro(kn.examples.lens(4, 1), 3)
