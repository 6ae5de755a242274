"""The properties of one surface, and of two."""

import pickle
import random
from collections import Counter

import pytest

from kneser import InvalidInput, NormalSurface, PreconditionError, Triangulation, examples
from kneser.common import tuning
from kneser.surfaces.coordinates import COORDS
from kneser.surfaces.equations import matching_cone
from tests.support.oracle import ask, needs
from tests.surfaces.helpers import compact_samples, in_regina, rays, signatures, small_signatures

TORUS = NormalSurface("cPcbbbiht", [1, 1, 1, 1, 0, 0, 0] * 2, "standard")


def facts(s):
    return {
        "weights": list(s.edge_weights),
        "euler": s.euler_characteristic,
        "connected": s.is_connected,
        "orientable": s.is_orientable,
        "two-sided": s.is_two_sided,
        "bounded": s.has_boundary,
        "curves": s.boundary_curves,
        "link": s.is_vertex_linking,
        "thin": set(s.thin_edges),
        "components": {part.edge_weights: copies for part, copies in s.components()},
    }


def regina_facts(cases):
    def weights(s):
        return [s.edgeWeight(e).longValue() for e in range(s.triangulation().countEdges())]

    def of(s):
        found = {
            "weights": weights(s),
            "euler": s.eulerChar().longValue(),
            "connected": s.isConnected(),
            "orientable": s.isOrientable(),
            "two-sided": s.isTwoSided(),
            "bounded": s.hasRealBoundary(),
            "link": s.isVertexLinking(),
            "thin": {edge.index() for edge in s.isThinEdgeLink() if edge is not None},
        }
        if s.normal():  # Regina has these for normal surfaces only
            found["curves"] = s.countBoundaries()
            found["components"] = Counter(tuple(weights(part)) for part in s.components())
        return found

    return [of(in_regina(*case)) for case in cases]


@needs("regina")
@pytest.mark.parametrize("method", ["union-find", "intervals"])
def test_properties_agree_with_regina(method, monkeypatch):
    if method == "intervals":
        monkeypatch.setattr(tuning, "MOST_SMALL_POINTS", -1)
    cases = [(sig, s) for sig in signatures() for s in compact_samples(sig, 2)]
    cases += [(sig, s) for sig in signatures() for s in rays(sig, "quad", closed=True)[:2]]
    expected = ask(regina_facts, [(sig, s.vector("almost-normal")) for sig, s in cases])
    for (signature, s), theirs in zip(cases, expected, strict=True):
        ours = facts(s)
        assert {key: ours[key] for key in theirs} == theirs, signature
    assert len({(f["orientable"], f["two-sided"], f["connected"]) for f in expected}) == 8
    assert {len(f["thin"]) for f in expected} == {0, 1, 2}


@needs("regina")
def test_pairs_agree_with_regina():
    def relations(cases):
        pairs = [(in_regina(sig, a), in_regina(sig, b)) for sig, a, b in cases]
        return [(a.locallyCompatible(b), a.disjoint(b)) for a, b in pairs]

    rng, cases = random.Random(0), []
    for signature in signatures():
        if pool := rays(signature, "quad", closed=True):
            cases += [(signature, rng.choice(pool), rng.choice(pool)) for _ in range(2)]
    vectors = [(sig, a.vector("almost-normal"), b.vector("almost-normal")) for sig, a, b in cases]
    expected = ask(relations, vectors)
    assert [(a.is_compatible(b), a.is_disjoint(b)) for _, a, b in cases] == expected
    assert len(set(expected)) == 3


@needs("regina")
def test_components_add_up_even_when_huge():
    rng = random.Random(0)
    for signature in signatures()[:100]:
        a, *others = compact_samples(signature)
        summands = [a, *[b for b in others if a.is_compatible(b)][:1]]
        total = sum(rng.randrange(10**30) * s for s in summands)
        parts = total.components()
        assert sum(copies * part for part, copies in parts) == total
        assert all(part.is_connected for part, _ in parts)
        assert total.is_orientable == all(part.is_orientable for part, _ in parts)
        assert total.is_two_sided == all(part.is_two_sided for part, _ in parts)
        assert total.boundary_curves == sum(k * part.boundary_curves for part, k in parts)


def test_a_meridian_disc_with_huge_coordinates():
    a, b = 1, 2
    while b < 10**30:
        a, b = b, a + b
    t = examples.layered_solid_torus(a, b)
    disc = max(
        (NormalSurface(t, ray) for ray in matching_cone(t, "quad").rays()),
        key=lambda s: sum(s.edge_weights),
    )
    assert max(disc.edge_weights) == a + b
    assert (disc.euler_characteristic, disc.genus, disc.boundary_curves) == (1, 0, 1)
    assert disc.is_two_sided
    assert (3 * disc).components() == ((disc, 3),)


def test_copies_of_a_one_sided_surface_pair_off():
    plane = next(s for s in rays("cMcabbgqw", "quad") if s.euler_characteristic == 1)
    assert (plane.genus, plane.is_orientable, plane.is_two_sided) == (1, False, False)
    assert dict(((2 * 10**30 + 1) * plane).components()) == {plane: 1, 2 * plane: 10**30}
    assert not plane.is_disjoint(plane)
    assert plane.is_disjoint(2 * plane)


@needs("regina")
def test_coordinates_convert_and_survive_pickling():
    for signature in small_signatures():
        for s in compact_samples(signature, 2):
            bare = s.without_vertex_links()
            for coords in COORDS[2 * bool(s.octagons) :]:
                again = NormalSurface(signature, s.vector(coords), coords)
                assert again == (bare if "quad" in coords else s)
                assert hash(again) == hash(pickle.loads(pickle.dumps(again)))
            assert pickle.loads(pickle.dumps(s)) == s
            assert not any(part.is_vertex_linking for part, _ in bare.components())


def test_sums_keep_vertex_links():
    assert (TORUS + TORUS).vector("standard") == (2, 2, 2, 2, 0, 0, 0) * 2
    assert TORUS.vector() == (0,) * 6
    assert TORUS.without_vertex_links() == 0 * TORUS != TORUS
    assert (0 * TORUS).components() == ()
    assert sum([TORUS, TORUS]) == TORUS * 2


def test_what_is_infinite_raises():
    spun = rays("cPcbbbiht", "quad")[0]
    assert not spun.is_compact
    assert not spun.has_boundary
    assert spun + TORUS == spun
    assert (spun + spun).vector() == (2 * spun).vector()
    assert (0 * spun).is_compact
    for name in "edge_weights", "is_orientable", "is_connected", "genus":
        with pytest.raises(PreconditionError, match="spins into vertex 0"):
            getattr(spun, name)
    for call in spun.components, spun.cut, lambda: spun.vector("standard"):
        with pytest.raises(PreconditionError, match="spins into vertex 0"):
            call()


def test_surfaces_that_cross():
    a, b = NormalSurface("baa", [1, 0, 0]), NormalSurface("baa", [0, 1, 0])
    with pytest.raises(PreconditionError, match="in tetrahedron 0"):
        a + b
    crossing = NormalSurface("baa", [1, 1, 0], embedded=False)
    assert (crossing.is_embedded, crossing.euler_characteristic) == (False, 2)
    assert (crossing + a).vector() == (2, 1, 0)
    with pytest.raises(PreconditionError, match="crosses itself"):
        crossing.components()


@pytest.mark.parametrize(
    ("vector", "coords", "message"),
    [
        ([1, 0, 0, 0, 0, 0], "quad", "equation 0 fails: round edge 0"),
        ([1] + [0] * 13, "standard", "equation 0 fails: on triangle 0"),
        ([0, 0, 0, 1, 1, 0], "quad", "tetrahedron 1 holds two types"),
        ([1, 0, 0, 1, 0, 0] + [0] * 6, "quad-oct", "tetrahedron 0 holds two types"),
        ([0, 0, 0, 1, 0, 0] * 2, "quad-oct", "tetrahedron 0 and tetrahedron 1 both"),
        ([0, 0, 0, -1, 0, 0], "quad", r"entry 3 of the vector \(tetrahedron 1\) must be at least"),
        ([0.5] * 6, "quad", "must be an integer"),
        ([0] * 14, "quad", "6 entries, not 14; did you mean coords='standard'"),
        ("000000", "quad", "list of integers"),
        (None, "quad", "list of integers"),
        ([0] * 6, "quads", "coords must be one of"),
    ],
)
def test_a_bad_vector_is_explained(vector, coords, message):
    with pytest.raises(InvalidInput, match=message):
        NormalSurface("cPcbbbiht", vector, coords)


@needs("regina")
@pytest.mark.parametrize("coords", COORDS)
def test_the_equation_named_is_the_first_that_fails(coords):
    rng = random.Random(0)
    for signature in signatures()[:60]:
        t = Triangulation.from_isosig(signature)
        cone = matching_cone(t, coords)
        column = rng.randrange(cone.columns)
        vector = [int(j == column) for j in range(cone.columns)]
        failing = [i for i, row in enumerate(cone.equations) if row[column]]
        if failing:
            with pytest.raises(InvalidInput, match=f"equation {failing[0]} fails"):
                NormalSurface(t, vector, coords)
        else:
            assert NormalSurface(t, vector, coords).vector(coords) == tuple(vector)


def test_other_refusals():
    octagon = NormalSurface("baa", [0, 0, 0, 1, 0, 0], "quad-oct")
    with pytest.raises(PreconditionError, match="has octagons"):
        octagon.vector("standard")
    with pytest.raises(PreconditionError, match="same triangulation"):
        octagon + TORUS
    with pytest.raises(PreconditionError, match="one piece"):
        _ = (2 * TORUS).genus
    with pytest.raises(PreconditionError, match="valid"):
        NormalSurface(Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))]), [0, 0, 0])
    with pytest.raises(InvalidInput, match="at least 0"):
        -1 * TORUS
    with pytest.raises(InvalidInput, match="needs a NormalSurface"):
        TORUS.is_disjoint(None)
    with pytest.raises(TypeError):
        0.5 * TORUS
    with pytest.raises(AttributeError):
        TORUS.triangulation = None


def test_numpy_integers_become_ints():
    import numpy as np

    s = np.int64(2**62) * NormalSurface("baa", np.array([4, 0, 0]))
    assert s.vector() == (2**64, 0, 0)


def test_display():
    octagons = 10**5000 * NormalSurface("baa", [0, 0, 0, 1, 0, 0], "quad-oct")
    spun = rays("cPcbbbiht", "quad")[0]
    assert repr(TORUS) == "<NormalSurface: χ = 0, 0 quads>"
    assert repr(spun) == "<NormalSurface: spun, 3 quads>"
    assert repr(octagons).endswith("0 quads, about 10^5000 octagons>")
    assert "vertex linking" in TORUS._repr_html_()
    assert "∞" in spun._repr_html_()
    assert "K0" in octagons._repr_html_()
