"""Hyperbolic structures, and the bounds on their volumes."""

from fractions import Fraction

import pytest

import kneser as kn
from kneser.angles.enclosure import GRID, proven_volume
from kneser.angles.gluing import cusp_equations, edge_equations
from kneser.angles.hyperbolic import complete_structure, filled_structure
from kneser.angles.strict import has_angle_structure, strict_or_farkas, vanishing_angles
from kneser.common.run import Run
from kneser.triangulation.markings.curves import combination
from tests.support.inputs import random_signatures
from tests.support.oracle import ask, needs

REGULAR = complex(0.5, 3**0.5 / 2)


def complete(t):
    angles, _ = strict_or_farkas(t, Run())
    return angles and complete_structure(t, angles, Run())


def filled(t, slope):
    return filled_structure(t, combination(zip(slope, t.peripheral_curves[0], strict=True)), Run())


@pytest.fixture
def eight():
    return kn.examples.figure_eight().orient()


def test_the_figure_eight_knot_has_two_regular_tetrahedra(eight):
    shapes, volume = complete(eight)
    assert shapes == pytest.approx([REGULAR] * 2)
    assert volume == (Fraction("2.0298832128"), Fraction("2.0298832129"))


def test_the_fillings_of_the_figure_eight_knot(eight):
    exceptional = [(1, 0), *((p, 1) for p in range(-4, 5))]
    assert [filled(eight, slope) for slope in exceptional] == [None] * 10
    for slope in (5, 1), (-5, 1), (-5, -1):
        low, high = filled(eight, slope).volume
        assert low <= Fraction("0.98136882889223") <= high == low + GRID


@pytest.mark.parametrize("shape", [REGULAR.conjugate(), 1j, 2 + 1e-3j, REGULAR + 0.3])
def test_wrong_shapes_prove_nothing(eight, shape):
    equations = [*edge_equations(eight), *cusp_equations(eight)]
    assert proven_volume(equations, [shape, shape], Run()) is None


def test_rough_shapes_give_wide_bounds(eight):
    equations = [*edge_equations(eight), *cusp_equations(eight)]
    low, high = proven_volume(equations, [REGULAR + 1e-4, REGULAR - 1e-4j], Run())
    assert low < Fraction("2.0298832128") < high < low + Fraction(1, 1000)


@needs("snappy")
def test_snappys_volumes_lie_within_the_bounds():
    def census():
        import snappy

        cusped, links = snappy.OrientableCuspedCensus, snappy.HTLinkExteriors
        chosen = [*(cusped[200 * i] for i in range(60)), *(links[20 * i] for i in range(20))]
        geometric = (m for m in chosen if m.solution_type(enum=True) == 1)
        return [(m.triangulation_isosig(False), float(m.volume())) for m in geometric]

    for signature, volume in ask(census):
        low, high = complete(kn.load(signature).orient()).volume
        assert low - 1e-12 < volume < high + 1e-12
        assert high - low <= 2 * GRID


@needs("regina")
def test_vanishing_angles_are_those_that_no_vertex_structure_uses():
    ideal = (t for t in map(kn.load, random_signatures("ideal", 200)) if not t.has_boundary)
    for t in [*ideal, kn.load("cPcbbbadu"), kn.load("eLMkbcddddlihe"), kn.load("cPcbbbiht")]:
        rays = kn.angle_cone(t).rays()
        unused = {j for j in range(3 * t.size) if not any(ray[j] for ray in rays)}
        assert vanishing_angles(t, Run()) == (unused if rays else None)
        assert has_angle_structure(t, Run()) == bool(rays)
