"""Boundary slopes at cusps, against SnapPy, and on real tori."""

from math import gcd

import pytest

from kneser import NormalSurface, PreconditionError, Triangulation, examples, load
from kneser.surfaces.equations import matching_cone
from tests.support.oracle import ask, needs

NAMES = ["m003", "m004", "m015", "m125", "m129", "m203", "s776", "v1539", "5_2", "6^3_2", "8_20"]


def surfaces(t, coords="quad"):
    return [NormalSurface(t, ray, coords) for ray in matching_cone(t, coords).rays()]


@needs("snappy")
def test_spun_slopes_are_snappys(tmp_path):
    def slopes(names):
        import snappy

        found = []
        for manifold in [*map(snappy.Manifold, names), *snappy.OrientableCuspedCensus[20:80]]:
            table = {}
            for s in manifold.normal_surfaces():
                q, flat = list(map(int, s.quad_vector())), list(map(int, s.boundary_slopes()))
                quads = [q[j - j % 3 + (j - 1) % 3] for j in range(len(q))]  # SnapPy's 0 is our 1
                table[tuple(quads)] = tuple(zip(flat[::2], flat[1::2], strict=True))
            found.append((manifold._to_string(), table))
        return found

    for text, table in ask(slopes, NAMES):
        (tmp_path / "m.tri").write_text(text)
        t = load(tmp_path / "m.tri")
        # SnapPy lists these slopes by vertex, although it numbers its cusps as we do.
        cusps = t.boundary_components
        order = sorted(range(len(cusps)), key=lambda i: cusps[i].vertices)
        ours = {s.vector(): tuple(s.boundary_slopes()[i] for i in order) for s in surfaces(t)}
        assert ours == table


def primitive(slope):
    m, n = max(slope, (-slope[0], -slope[1]))
    return (m // gcd(m, n), n // gcd(m, n)) if m or n else (0, 0)


def test_figure_eight():
    slopes = {s.boundary_slopes()[0] for s in surfaces(examples.figure_eight())}
    assert slopes == {(4, 1), (4, -1), (-4, 1), (-4, -1)}


def test_a_sum_adds_its_spin():
    octagonal = [s for s in surfaces(examples.whitehead_link(), "quad-oct") if s.octagons]
    assert octagonal
    for s in octagonal:
        assert s.is_compact == (s.boundary_slopes() == ((0, 0), (0, 0)))
        assert (3 * s).boundary_slopes() == tuple((3 * m, 3 * n) for m, n in s.boundary_slopes())


@pytest.mark.parametrize("vertices", [1, 2, 3])
def test_filling_along_a_meridian_disc_gives_infinite_homology(vertices):
    t = examples.layered_solid_torus(3, 5)
    for _ in range(vertices - 1):  # stack a tetrahedron on a boundary face
        tet, p = next(face for face in t.triangles if face.is_boundary).embeddings[0]
        t = Triangulation.from_gluings(t.size + 1, [*t.gluings(), (t.size, 3, tet, p)])
    t = t.with_curves()
    discs = [s for s in surfaces(t) if s.euler_characteristic == 1]
    (slope,) = {s.boundary_slopes()[0] for s in discs} - {(0, 0)}
    assert slope == primitive(slope)
    assert str(t.fill([slope]).homology()) == "Z"
    disc = next(s for s in discs if s.boundary_slopes() == (slope,))
    assert (10**30 * disc).boundary_slopes() == ((10**30 * slope[0], 10**30 * slope[1]),)


def test_real_slopes_of_the_trefoil():
    t = examples.trefoil().truncate().simplify()
    found = {(s.boundary_slopes()[0], s.euler_characteristic) for s in surfaces(t)}
    assert ((0, 1), -1) in found  # the Seifert surface
    assert any(slope in ((6, 1), (6, -1)) and euler == 0 for slope, euler in found)  # Möbius band


def test_slopes_need_curves():
    with pytest.raises(PreconditionError, match="with_curves"):
        NormalSurface("cPcbbbiht", [0] * 6).boundary_slopes()
    assert NormalSurface("bkaagb", [0] * 3).boundary_slopes() == ()
