"""Peripheral curves keep their meaning through moves."""

import pickle
import random

import pytest

from kneser import InvalidInput, Triangulation, examples, load
from kneser.common.run import Run
from kneser.triangulation.core.peripheral import PeripheralCurves
from kneser.triangulation.markings.curves import check_flow, combination, intersection
from kneser.triangulation.moves.simplify import scramble, simplify
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs
from tests.triangulation.moves.laws import check_curves, random_move


def stirred(t, seed):
    """The triangulation after moves of every kind, before and after truncation if seed is odd."""
    rng = random.Random(seed)
    t = scramble(t, 20, seed).simplify(seed=seed)
    t = t.truncate().simplify(seed=seed) if seed % 2 else t.subdivide().simplify(seed=seed)
    for _ in range(40):
        t = t.apply(random_move(t, rng, ceiling=t.size + 1))
    return simplify(t, Run(seed=seed), grow=True)


@pytest.mark.parametrize("knot", [examples.figure_eight, examples.trefoil])
def test_a_knot_keeps_its_meridian_and_longitude(knot):
    for seed in range(16):
        t = stirred(knot(), seed)
        check_curves(t)
        assert t.fill([(0, 1)]).homology().rank == 1
        sphere = t.fill([(1, 0)]).simplify()
        assert sphere.size <= 2
        assert sphere.homology().is_trivial


def filled_volumes(triangulations):
    import snappy

    volumes = []
    for t in triangulations:
        manifold = snappy.Manifold(t.cone_boundary().simplify().to_snappy())
        manifold.dehn_fill([(11, 2), (3, 13), (7, -9)][: manifold.num_cusps()])
        for _ in range(50):
            if manifold.solution_type(enum=True) == 1:
                break
            manifold.randomize()
        volumes.append(float(manifold.volume()))
    return volumes


@needs("snappy")
def test_cusps_keep_their_order_and_their_slopes():
    for name in ("m015", "m295", "s776"):
        t = load(name).with_curves()
        volumes = ask(filled_volumes, [t, *(stirred(t, seed) for seed in range(6))])
        assert volumes == pytest.approx(7 * volumes[:1], abs=1e-7)


def test_klein_bottles_keep_their_two_kinds_of_curve():
    for seed in range(8):
        t = stirred(examples.gieseking().with_curves(), seed)
        check_curves(t)
        meridian, longitude = t.peripheral_curves[0]
        m, n = (
            {(*side[:3], 1 - side[3]): x for side, x in f.items()} for f in (meridian, longitude)
        )
        assert (intersection(m, longitude), intersection(meridian, m)) == (-1, 0)
        assert (intersection(n, longitude), intersection(meridian, n)) == (0, 1)


def test_curves_may_outgrow_machine_words():
    t = examples.figure_eight()
    meridian, longitude = t.peripheral_curves[0]
    twisted = combination([(1, meridian), (10**30, longitude)])
    u = stirred(t._with_curves(PeripheralCurves([(twisted, longitude)])), 1)
    found, true = u.peripheral_curves[0][0], stirred(t, 1).peripheral_curves[0]
    assert (intersection(found, true[1]), intersection(true[0], found)) == (1, 10**30)


def test_curves_stay_short_through_long_walks():
    t = examples.figure_eight()
    for seed in range(10):
        t = scramble(t, 300, seed).simplify(seed=seed)
    assert all(abs(n) < 20 for flow in t.peripheral_curves[0] for n in flow.values())


@needs("regina")
def test_curves_are_chosen_on_every_torus_and_klein_bottle():
    for signature in random_mixture(100):
        t = Triangulation.from_isosig(signature).with_curves()
        flat = [b for b in t.boundary_components if b.euler_characteristic == 0]
        assert len(t.peripheral_curves or ()) == len(flat)
        check_curves(t)
        check_curves(scramble(t, 10, 0).simplify())


def test_curves_are_values_and_are_checked():
    t = examples.whitehead_link()
    curves = t.peripheral_curves
    assert len({curves, pickle.loads(pickle.dumps(curves)), PeripheralCurves(curves)}) == 1
    assert "2 boundary components" in repr(curves)
    assert "meridian" in curves._repr_html_()
    for flow in ({(9, 0, 1, 0): 1}, {(0, 0, 0, 0): 1}, {(0, 4, 1, 0): 1}, {(0, 0, 1, 0): 1}):
        with pytest.raises(InvalidInput):
            check_flow(t, flow)
