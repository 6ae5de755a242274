"""Inputs and laws for the tests of markings."""

import functools

from kneser import Triangulation, examples
from tests.support.inputs import random_mixture
from tests.triangulation.gluing_tables import shuffled


@functools.cache
def orientable_mixture(count):
    """Orientable triangulations of every kind, numbered at random, some with large H¹."""
    randoms = map(Triangulation.from_isosig, random_mixture(count))
    special = examples.three_torus(), examples.borromean_rings(), examples.s2xs1()
    return [shuffled(t, i) for i, t in enumerate([*special, *randoms]) if t.is_orientable]


def assert_closed(t, shifts):
    """The two sides of each face are opposite, and the sum round each internal edge is 0."""
    sides = {}
    for tet, face, other, p in t.gluings():
        sides[4 * tet + face], sides[4 * other + p[face]] = 4 * other + p[face], 4 * tet + face
    assert all(shifts[sides[slot]] == -shift for slot, shift in shifts.items())
    for edge in t.edges:
        if not edge.is_boundary:
            assert sum(shifts.get(4 * tet + p[2], 0) for tet, p in edge.embeddings) == 0
