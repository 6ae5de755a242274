"""Genus and the Thurston norm.

Times are from the diagram, on one core, and include finding the surface. The knots of up to 13
crossings are KnotInfo's. The peers give the genus but no surface: SnapPy by knot Floer homology,
and Regina where the Alexander polynomial shows that Seifert's algorithm is best.
"""

import pytest

import kneser as kn
from bench import families
from bench.peers import method
from bench.phrases import duration, spread
from bench.timing import measure, time_call, time_once
from tests.recognition.norms.tables import diagram, knotinfo, sample

long = pytest.mark.long

#: Seconds after which a large knot counts as a miss, and is stopped.
LIMIT = 10


def surface_genus(code, timeout=None):
    return kn.seifert_surface(kn.Link.from_pd(code), timeout=timeout).genus


@method("`alexander` and `seifertCircles`")
def genus_between_bounds(code):
    """The genus, if the surface of Seifert's algorithm meets the Alexander polynomial's bound."""
    import regina

    knot = regina.Link.fromPD([list(crossing) for crossing in code])
    degree = knot.alexander().degree()
    return degree // 2 if degree == knot.size() - knot.seifertCircles() + 1 else None


@method("SnapPy's `knot_floer_homology`", "snappy")
def floer_genus(code):
    import snappy

    return snappy.Link([list(crossing) for crossing in code]).knot_floer_homology()["seifert_genus"]


@pytest.mark.work("`seifert_surface`, up to 13 crossings")
@pytest.mark.exhaustive
def test_table_knots(figure, full):
    pytest.importorskip("database_knotinfo")
    rows, times = knotinfo() if full else sample(knotinfo(), 300), []
    kn.seifert_surface("cPcbbbiht")  # imports
    for row in rows:
        seconds, surface, _ = time_once(kn.seifert_surface, diagram(row))
        assert surface.genus == int(row["three_genus"]), row["name"]
        times.append(seconds)
    figure(f"{len(rows):,} knots, all as in KnotInfo: {spread(times)}")


LARGE = {
    "random": lambda seed: families.knots(100, seed=seed),
    "homogeneous braids": lambda seed: families.homogeneous_braids(100, seed=seed),
    "Whitehead doubles": lambda seed: families.doubles_of_random_knots(100, seed=seed),
}


@long
@pytest.mark.work("`seifert_surface`, 100 crossings")
@pytest.mark.parametrize("family", LARGE)
def test_large_knots(figure, family):
    codes = [code for seed in range(100, 110) for code in LARGE[family](seed)]
    cases = [measure(surface_genus, code, 2 * LIMIT)[1] for code in codes]
    times = [case["seconds"] for case in cases]
    within = sum(case["seconds"] <= LIMIT and not case["stopped"] for case in cases)
    stopped = sum(case["stopped"] for case in cases)
    figure(
        f"{family}: {within} of {len(cases)} within {LIMIT} s; {spread(times)}"
        + f" ({stopped} stopped)" * bool(stopped)
        + f"; at most {max(case['megabytes'] or 0 for case in cases):,.0f} MB"
    )


@long
@pytest.mark.work(
    "`seifert_surface`, random knots of 15 to 60 crossings",
    plot="Genus of random knots",
    axis="crossings",
)
@pytest.mark.parametrize("crossings", [15, 20, 30, 40, 50, 60])
def test_ladder(race, crossings):
    [code] = families.knots(crossings, seed=100)
    race(surface_genus, [genus_between_bounds, floer_genus], code, size=len(code), limit=5)


@pytest.mark.work("`norm_ball`, links of 2 to 4 components, up to 14 crossings")
@pytest.mark.parametrize("components", [2, 3, 4])
def test_norm_balls(figure, components):
    codes = families.table_link_diagrams(10, components)
    times = [time_once(kn.norm_ball, kn.Link.from_pd(code)).seconds for code in codes]
    figure(f"{len(codes)} links of {components} components: {spread(times)}")


@pytest.mark.work("a certificate that the Conway knot has genus 3")
def test_conway_certificate(figure, tmp_path):
    conway, path = kn.Link.from_dt([4, 8, 12, 2, -16, -18, 6, -20, -22, -14, -10]), tmp_path / "c"
    kn.prove("genus", conway).save(path)
    seconds, claim, _ = time_call(kn.verify, path)
    assert claim.answer == 3
    figure(f"{path.stat().st_size / 1000:.1f} kB, checked in {duration(seconds)}")
