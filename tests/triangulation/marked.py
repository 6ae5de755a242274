"""Random triangulations with peripheral curves, and a check of those curves."""

import functools

from kneser import Triangulation
from kneser.triangulation.markings.curves import check_flow, intersection
from tests.support.inputs import random_mixture
from tests.triangulation.gluing_tables import shuffled


def assert_sound_curves(t, count):
    assert len(t.peripheral_curves or ()) == count
    for meridian, longitude in t.peripheral_curves or ():
        check_flow(t, meridian)
        check_flow(t, longitude)
        assert intersection(meridian, longitude) == 1


@functools.cache
def with_curves():
    """Random triangulations with real and ideal tori and Klein bottles, some with both."""
    signatures = [*random_mixture(200), "bGajcPcbbbiht", "bkaaidbGajeLPkbdcddhgggb"]
    marked = (shuffled(Triangulation.from_isosig(s), 0).with_curves() for s in signatures)
    return [t for t in marked if t.peripheral_curves]
