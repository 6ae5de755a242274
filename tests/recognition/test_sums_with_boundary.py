"""Prime summands and irreducibility of manifolds with boundary."""

import functools
import random

import pytest

import kneser as kn
from kneser.triangulation.moves.simplify import scramble
from tests.recognition import manifolds as m
from tests.support.inputs import random_signatures
from tests.support.oracle import needs

THICK_TORUS = "dLQacccbjkg"


@functools.cache
def primes():
    cusped = [kn.load(s) for s in (m.FIGURE_EIGHT, m.TREFOIL, THICK_TORUS)]
    real = [kn.load(m.SOLID_TORUS), kn.load(m.BALL), kn.examples.handlebody(2)]
    closed = [kn.load(s) for s in (m.SPHERE_BUNDLE, m.RP3, m.LENS_3_1, m.POINCARE)]
    return [*cusped, *(t.truncate().simplify() for t in cusped), *real], closed


def invariants(triangulations):
    return sorted(
        (str(t.homology()), sorted(s.euler_characteristic for s in t.boundary_components))
        for t in triangulations
    )


@pytest.mark.parametrize("seed", range(24))
def test_scrambled_sums_come_apart(seed):
    rng = random.Random(seed)
    bounded, closed = primes()
    chosen = rng.choices(bounded, k=1 + seed % 2) + rng.choices(closed, k=seed % 3)
    t = scramble(functools.reduce(kn.Triangulation.connected_sum, chosen), 30, seed)
    shortcuts = seed < 12
    assert invariants(kn.summands(t, shortcuts=shortcuts)) == invariants(chosen)
    assert kn.is_irreducible(t, shortcuts=shortcuts) == (len(chosen) == 1)


def test_a_compressing_disc_is_no_reason_to_split():
    """Two knot exteriors joined by a 1-handle, and T² × I with one from end to end."""
    piece = kn.load(m.TREFOIL).truncate().simplify()
    pair = kn.Triangulation.from_gluings(
        2 * piece.size,
        [(i + k, f, j + k, p) for i, f, j, p in piece.gluings() for k in (0, piece.size)],
    )
    for t in pair.subdivide(), kn.load(THICK_TORUS).truncate().simplify().subdivide():
        (i, p), (j, q) = (t.triangles[s.triangles[0]].embeddings[0] for s in t.boundary_components)
        joined = (
            kn.Triangulation.from_gluings(t.size, [*t.gluings(), (i, p[3], j, q @ r @ p.inverse())])
            for r in (kn.Perm(), kn.Perm(1, 0, 2, 3))
        )
        whole = next(u for u in joined if u.is_orientable)
        assert [s.euler_characteristic for s in whole.boundary_components] == [-2]
        assert kn.is_irreducible(whole)
        assert len(kn.summands(whole)) == 1


def test_summands_keep_the_kind_of_boundary():
    split = kn.load(m.TREFOIL).connected_sum(m.FIGURE_EIGHT)
    assert [s.is_ideal for s in kn.summands(split)] == [True, True]
    assert [s.has_boundary for s in kn.summands(split.truncate())] == [True, True]


@needs("regina")
def test_random_triangulations_are_the_sums_of_their_summands():
    for kind in "bounded", "ideal":
        for t in filter(lambda t: t.is_orientable, map(kn.load, random_signatures(kind, 100))):
            found = kn.summands(t)
            assert sum((s.homology() for s in found), kn.AbelianGroup()) == t.homology()
            assert kn.is_irreducible(t) == (len(found) == 1)
            assert all(kn.is_irreducible(s) or s.isosig() == m.SPHERE_BUNDLE for s in found)


@pytest.mark.parametrize("question", [kn.summands, kn.is_irreducible])
def test_boundary_needs_an_orientation(question):
    with pytest.raises(kn.PreconditionError, match="with boundary needs an orientable"):
        question(m.GIESEKING)
