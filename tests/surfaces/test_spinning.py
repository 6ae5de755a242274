"""The Euler characteristic and the ends of spun surfaces."""

import cmath
import math
import random
from itertools import combinations
from operator import add

import pytest

import kneser as kn


def spun(t, coords="quad", **keywords):
    return [s for s in kn.vertex_surfaces(t, coords, **keywords) if not s.is_compact]


def only_flat_cusps(t):
    return not any(t._link_euler[v.index] for v in t.vertices if v.is_ideal)


def random_triangulations(count, seed):
    """Valid gluings of a few tetrahedra, some with unglued faces, many of them non-orientable."""
    rng = random.Random(seed)
    while count:
        size = rng.randint(1, 4)
        faces = rng.sample([(t, f) for t in range(size) for f in range(4)], 4 * size)
        faces, gluings = faces[rng.choice([0, 0, 2]) :], []
        for (t, f), (u, g) in zip(faces[::2], faces[1::2], strict=True):
            p = rng.sample([v for v in range(4) if v != g], 3)
            gluings.append((t, f, u, (*p[:f], g, *p[f:])))
        t = kn.Triangulation.from_gluings(size, gluings)
        if t.is_valid and t.is_ideal and only_flat_cusps(t):
            count -= 1
            yield t


def test_the_figure_eight_has_punctured_klein_bottles():
    surfaces = spun("cPcbbbiht")
    assert [(s.euler_characteristic, s.boundary_curves) for s in surfaces] == [(-1, 1)] * 4
    huge = 10**30 * surfaces[0]
    assert (huge.euler_characteristic, huge.boundary_curves) == (-(10**30), 10**30)


@pytest.mark.parametrize("name", ["m003", "m016", "m025", "m129", "m136", "s776", "v2543"])
def test_against_hyperbolic_area(name):
    """By the Gauss–Bonnet formula, each quad adds to −πχ the dihedral angle that it faces."""
    manifold = pytest.importorskip("snappy").Manifold(name)
    angles = [
        cmath.phase(w)
        for z in map(complex, manifold.tetrahedra_shapes("rect"))
        for w in (z, 1 / (1 - z), 1 - 1 / z)
    ]
    t = kn.load(manifold)
    for s in spun(t) + spun(t, embedded=False)[:20]:
        area = sum(q * angle for q, angle in zip(s.vector(), angles, strict=True))
        assert s.euler_characteristic == pytest.approx(-area / math.pi)
        if s.is_embedded and t.is_orientable:
            assert s.boundary_curves == sum(math.gcd(*slope) for slope in s.boundary_slopes())


def test_sums_that_stop_spinning():
    """χ is linear, so two spun surfaces that add up to a compact one share its χ."""
    compact_sums = 0
    for t in random_triangulations(40, seed=1):
        for a, b in combinations(spun(t)[:6] + spun(t, "quad-oct")[-4:], 2):
            vector = map(add, a.vector("quad-oct"), b.vector("quad-oct"))
            total = kn.NormalSurface(t, vector, "quad-oct", embedded=False)
            if not (t.has_boundary or 2 in t._link_euler):  # or the sum may lose vertex links
                assert total.euler_characteristic == a.euler_characteristic + b.euler_characteristic
                compact_sums += total.is_compact
    assert compact_sums > 20


def test_each_component_capped_off_is_a_closed_surface():
    """A vertex surface is connected, so χ and its number of boundary curves sum to at most 2."""
    surfaces = [s for t in random_triangulations(100, seed=2) for s in spun(t)]
    assert any(s.has_boundary for s in surfaces)
    assert any(not s.triangulation.is_orientable for s in surfaces)
    for s in surfaces:
        assert s.boundary_curves > s.has_boundary
        assert s.euler_characteristic + s.boundary_curves <= 2


def test_a_cusp_of_higher_genus():
    drilled = kn.vertex_surfaces("m129", closed=True)[0].cut().cone_boundary().simplify()
    t = next(c for c in drilled.components() if min(c._link_euler) < 0)
    surface = next(s for s in spun(t) if any(t._link_euler[v] for v in s._discs.spun))
    for name in "euler_characteristic", "boundary_curves":
        with pytest.raises(kn.PreconditionError, match="neither a torus nor a Klein bottle"):
            getattr(surface, name)
