"""One value of the Alexander polynomial, against the whole polynomial."""

import random

import kneser as kn
from kneser.triangulation.algebra._fox import alexander_value
from kneser.triangulation.moves.simplify import scramble

PRIME, ROOT = 2**31 - 1, 48271


def expected(t):
    terms = dict(kn.alexander_polynomial(t)).items()
    at_root, at_inverse = (sum(c * pow(ROOT, s * e, PRIME) for (e,), c in terms) for s in (1, -1))
    return at_root * at_inverse % PRIME


def test_drilled_manifolds():
    rng, compared = random.Random(0), 0
    closed = [kn.examples.lens(p, q) for p, q in [(7, 2), (30, 11), (89, 34)]]
    closed += [kn.examples.poincare(), kn.examples.weeks(), kn.examples.weber_seifert()]
    for t in closed:
        for edge in range(len(t.edges)):
            drilled = t.pinch(edge)
            for form in drilled, drilled.truncate().simplify(seed=rng.randrange(99)):
                assert alexander_value(form) == expected(drilled)
                compared += 1
    assert compared > 100


def test_every_solid_torus_has_1():
    for seed in range(60):
        t = kn.examples.layered_solid_torus(seed + 1, 2 * seed + 3)
        t = scramble(t.cone_boundary() if seed % 2 else t, 15, seed)
        assert alexander_value(t) == (1 if all(v.is_boundary for v in t.vertices) else None)


def test_no_value():
    assert alexander_value(kn.examples.whitehead_link()) is None
    assert alexander_value(kn.examples.handlebody(2)) is None
    assert alexander_value(kn.examples.figure_eight().subdivide()) is None


def test_overflow_is_noticed():
    a, b = 1, 2
    for _ in range(120):
        a, b = b, a + b
        assert alexander_value(kn.examples.layered_solid_torus(a, b)) in (1, None)
    assert alexander_value(kn.examples.layered_solid_torus(a, b)) is None
