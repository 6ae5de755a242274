"""Dehn filling gives the manifold that the slope names."""

import math
import random

import pytest

from kneser import AbelianGroup, InvalidInput, PreconditionError, examples, load
from tests.support.oracle import ask, needs
from tests.triangulation.marked import assert_sound_curves, with_curves

SLOPES = [(m, n) for m in range(-7, 8) for n in range(-4, 5) if math.gcd(m, n) == 1]


def test_surgery_on_knots():
    for knot in examples.figure_eight(), examples.trefoil().truncate().simplify():
        for m, n in SLOPES[::3]:
            filled = knot.fill([(m, n)])
            assert (filled.is_valid, filled.is_closed) == (True, True)
            assert filled.homology() == (AbelianGroup(0, [abs(m)]) if m else AbelianGroup(1))
        assert knot.fill([(1, 0)]).fundamental_group().generators == ()


def test_known_manifolds():
    assert examples.trefoil().fill([(-1, 1)]).simplify(height=2).is_isomorphic(examples.poincare())
    assert examples.trefoil().fill([(-5, 1)]).fundamental_group().relators == ("aaaaa",)
    assert str(examples.borromean_rings().fill([(0, 1)] * 3).homology()) == "3 Z"
    unknot = examples.whitehead_link().fill([None, (1, 0)])
    assert unknot.fundamental_group().relators == ()
    assert str(unknot.fill([(7, 3)]).homology()) == "Z_7"


def test_huge_slope():
    m, n = 1, 1
    for _ in range(150):
        m, n = m + n, m
    assert examples.figure_eight().fill([(m, n)]).homology().torsion == (m,)


@needs("regina")
@pytest.mark.parametrize("operation", ["truncate", "cone_boundary", "subdivide", "simplify"])
def test_slopes_keep_their_meaning(operation):
    rng = random.Random(operation)
    for t in with_curves()[:: 3 if operation == "subdivide" else 1]:
        marked = t.boundary_components[: len(t.peripheral_curves)]
        slopes = [rng.choice(SLOPES) if b.is_orientable else (1, 0) for b in marked]
        slopes[1:2] = [None] * (len(slopes) > 1)
        groups = []
        for version in t, getattr(t, operation)():
            rest = [None] * (len(version.boundary_components) - len(slopes))
            filled = version.fill(slopes + rest)
            assert filled.is_valid
            assert len(filled.boundary_components) == (slopes + rest).count(None)
            assert_sound_curves(filled, slopes.count(None))
            groups.append(filled.homology())
        assert groups[0] == groups[1]


def snappy_fillings(cases):
    import snappy

    def invariants(name, slopes):
        manifold = snappy.Manifold(name)
        manifold.dehn_fill([slope or (0, 0) for slope in slopes])
        return manifold.homology().elementary_divisors(), len(manifold.covers(3))

    return [invariants(*case) for case in cases]


def regina_triple_covers(signatures):
    import regina

    groups = (regina.Triangulation3.fromIsoSig(s) for s in signatures)
    return [len(regina.GroupPresentation(t.group()).enumerateCovers(3)) for t in groups]


@needs("regina", "snappy")
def test_agrees_with_snappy():
    rng = random.Random(0)
    names = {"m003": 1, "m009": 1, "m015": 1, "m125": 2, "m129": 2, "s776": 3}
    cases = [
        (name, [rng.choice([None] * 10 + SLOPES) for _ in range(cusps)])
        for name, cusps in names.items()
        for _ in range(5)
    ]
    cases += [("m000", [(1, 0)]), ("m018", [(1, 0)]), ("m124", [(3, 1), (1, 0), None])]
    filled = [load(name + "(0,0)" * len(slopes)).fill(slopes) for name, slopes in cases]
    covers = ask(regina_triple_covers, [t.isosig() for t in filled])
    for t, count, expected in zip(filled, covers, ask(snappy_fillings, cases), strict=True):
        assert ([*t.homology().torsion, *[0] * t.homology().rank], count) == expected


def test_with_curves_adds_only_the_missing():
    mixed = examples.solid_torus().connected_sum(examples.figure_eight())
    completed = mixed.with_curves()
    assert [b.is_ideal for b in completed.boundary_components] == [True, False]
    assert completed.peripheral_curves[0] == mixed.peripheral_curves[0]
    assert_sound_curves(completed, 2)
    assert completed.with_curves() == completed


@pytest.mark.parametrize(
    ("t", "slopes", "error", "cause"),
    [
        (examples.figure_eight(), (1, 0), InvalidInput, "for each boundary component"),
        (examples.figure_eight(), None, InvalidInput, "for each boundary component"),
        (examples.figure_eight(), [(2, 4)], InvalidInput, "coprime"),
        (examples.figure_eight(), [(2.5, 0)], InvalidInput, "integer"),
        (examples.solid_torus(), [(1, 0)], PreconditionError, r"with_curves\(\)"),
        (examples.handlebody(2), [(1, 0)], PreconditionError, "genus 2"),
        (examples.gieseking(), [(1, 1)], PreconditionError, "Klein bottle"),
    ],
)
def test_refusals(t, slopes, error, cause):
    with pytest.raises(error, match=cause):
        t.fill(slopes)
