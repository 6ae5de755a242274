"""Keywords that change the cone give its rays; keywords that select give the filtered list."""

import random
from fractions import Fraction

import numpy as np
import pytest

import kneser as kn
from bench.families import closed_hyperbolic, exteriors, knots, seifert_spaces
from kneser.common import tuning
from kneser.common.run import Run
from kneser.examples import figure_eight, gieseking, whitehead_link
from kneser.surfaces.coordinates import COORDS, WIDTH
from kneser.surfaces.listing.conversion import Conversion
from kneser.surfaces.listing.selection import Query
from tests.support.inputs import WEBER_SEIFERT
from tests.support.oracle import needs
from tests.surfaces.regina_lists import small_signatures

pytestmark = needs("regina", "snappy")


@pytest.fixture
def every_shortcut(monkeypatch):
    """Take the routes for large triangulations on small ones."""
    monkeypatch.setattr(tuning, "DIRECT_COLUMNS", 0)
    monkeypatch.setattr(tuning, "WHOLE_COLUMNS", 0)


def random_rows(rng, count, columns):
    entries = [0, 0, 0, 0, 1, -1, Fraction(1, 2)]
    return [[rng.choice(entries) for _ in range(columns)] for _ in range(count)]


def random_shape(rng, columns):
    return {
        "closed": rng.random() < 0.3,
        "equations": random_rows(rng, rng.choice([0, 0, 1, 2]), columns),
        "inequalities": random_rows(rng, rng.choice([0, 0, 1, 2]), columns),
    }


def two_vertex_torus():
    """A solid torus with a second vertex on its boundary."""
    gluings = [(0, 0, 0, (1, 2, 3, 0)), (0, 2, 1, (0, 1, 2, 3))]
    return kn.Triangulation.from_gluings(2, gluings).with_curves()


def parallel(classes, slopes):
    return all(
        b is None or (any(a) == any(b) and a[0] * b[1] == a[1] * b[0])
        for a, b in zip(classes, slopes, strict=True)
    )


def has_slopes(surface, slopes):
    return parallel(surface.boundary_slopes(), slopes)


@pytest.mark.usefixtures("every_shortcut")
@pytest.mark.parametrize("coords", COORDS)
def test_rows_change_the_cone(coords):
    rng = random.Random(coords)
    for t in map(kn.load, small_signatures(60, 5)):
        shape = random_shape(rng, WIDTH[coords] * t.size)
        cone = kn.surface_cone(t, coords, **shape)
        assert list(kn.vertex_surfaces(t, coords, **shape).vectors()) == cone.rays(method="tree")
        streamed = kn.iter_vertex_surfaces(t, coords, **shape)
        assert sorted(s.vector(coords) for s in streamed) == cone.rays()
        if t.size < 3:
            basis = kn.fundamental_surfaces(t, coords, **shape)
            assert list(basis.vectors()) == cone.hilbert_basis()


@pytest.mark.usefixtures("every_shortcut")
@pytest.mark.parametrize("coords", COORDS)
def test_selecting_equals_filtering(coords):
    rng, selected = random.Random(coords), 0
    for t in map(kn.load, small_signatures(150, 7)):
        shape = random_shape(rng, WIDTH[coords] * t.size) if rng.random() < 0.3 else {}
        function = kn.fundamental_surfaces if t.size < 3 else kn.vertex_surfaces
        whole = function(t, coords, **shape)
        low, high = rng.choice([(0, 0), (0, 0), (1, None), (0, 2), (None, -1), (-2, 0)])
        weight = rng.choice([None, None, 8])
        others = rng.sample(list(whole), min(len(whole), rng.choice([0, 0, 1, 2])))
        expected = [
            s
            for s in whole
            if s.is_compact
            and (low is None or low <= s.euler_characteristic)
            and (high is None or s.euler_characteristic <= high)
            and (weight is None or sum(s.edge_weights) <= weight)
            and all(map(s.is_compatible, others))
        ]
        keywords = {"euler": (low, high), "max_weight": weight, "compatible_with": others}
        route = rng.choice([{}, {"solver": "kernel"}, {"method": "double-description"}])
        assert function(t, coords, **shape, **keywords, **route) == expected
        selected += 0 < len(expected) < len(whole)
    assert selected > 50


@pytest.mark.parametrize("coords", ["quad", "standard"])
def test_tori_of_larger_triangulations(coords):
    for t in *closed_hyperbolic(15), *seifert_spaces(16), kn.load("K11n34"):
        whole = kn.vertex_surfaces(t, coords)
        expected = [s for s in whole if s.is_compact and s.euler_characteristic == 0]
        assert kn.vertex_surfaces(t, coords, euler=0) == expected


def test_selecting_spares_most_of_the_search():
    reports = []
    tori = kn.vertex_surfaces(WEBER_SEIFERT, euler=0, progress=reports.append)
    assert len(tori) == 24
    assert all(torus.thin_edges for torus in tori)
    assert reports[-1].lps < 100_000


@pytest.mark.usefixtures("every_shortcut")
@pytest.mark.parametrize("coords", ["quad", "standard", "quad-oct"])
def test_slopes_at_cusps_and_on_real_boundary(coords):
    real = [kn.load(s).with_curves() for s in (*exteriors(knots(4), False), "bGaj")]
    cusped = figure_eight(), whitehead_link(), gieseking().with_curves()
    for t in *cusped, *real, two_vertex_torus():
        if t.size > 6 and coords == "quad-oct":
            continue
        whole = {s: s.boundary_slopes() for s in kn.vertex_surfaces(t, coords)}
        for found in sorted(set(whole.values()))[::4][:4]:
            for slopes in found, [(-found[0][0], -found[0][1]), *[None] * (len(found) - 1)]:
                expected = [s for s in whole if parallel(whole[s], slopes)]
                assert kn.vertex_surfaces(t, coords, slopes=slopes) == expected


def test_one_slope_needs_no_list():
    spun = kn.vertex_surfaces(figure_eight(), slopes=(4, 1))
    assert sorted(s.boundary_slopes() for s in spun) == [((-4, -1),), ((4, 1),)]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"euler": 0.5}, "euler"),
        ({"euler": (1, 0)}, "empty range"),
        ({"euler": (1, 2, 3)}, "pair"),
        ({"max_weight": -1}, "max_weight"),
        ({"closed": "no"}, "True or False"),
        ({"equations": [[1, 2]]}, "2 entries, but there are 6"),
        ({"inequalities": [[0.1] * 6]}, "not exact"),
        ({"slopes": [(1, 0), (0, 1)]}, "each boundary component"),
        ({"slopes": [(1, 0, 0)]}, "a slope is a pair"),
        ({"slopes": 3}, "sequence"),
        ({"compatible_with": [1, 0, 0, 0, 0, 2]}, "normal surfaces"),
    ],
)
def test_bad_keywords(keywords, message):
    for function in kn.vertex_surfaces, kn.find_surface:
        with pytest.raises(kn.InvalidInput, match=message):
            function(figure_eight(), **keywords)


def test_keywords_that_do_not_apply():
    with pytest.raises(kn.PreconditionError, match="with_curves"):
        kn.vertex_surfaces("cPcbbbiht", slopes=(1, 0))
    with pytest.raises(kn.PreconditionError, match="same triangulation"):
        kn.vertex_surfaces("cPcbbbiht", compatible_with=kn.vertex_surfaces("bGaj")[0])


def test_an_array_in_place_of_a_flag_is_refused():
    with pytest.raises(kn.InvalidInput):
        kn.vertex_surfaces("cPcbbbiht", closed=np.ones(2))


def test_the_triangle_forms_are_built_under_the_timeout():
    with pytest.raises(kn.SearchTimeout):
        Conversion(kn.examples.poincare(), "standard", Run(timeout=0))


def test_a_form_in_quads_alone_is_lowered_without_triangle_forms():
    query = Query(kn.examples.poincare(), "quad-oct", run=Run(timeout=0))
    form = tuple(range(30))
    assert query.lowered(query.raised(form)) == form
