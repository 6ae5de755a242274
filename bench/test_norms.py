"""Genus and the Thurston norm.

Times are from the diagram, on one core, and include finding the surface. The knots of up to 13
crossings are KnotInfo's. The peer is SnapPy's `knot_floer_homology`, which gives no surface. It is
stopped after 60 s, and not run on larger knots. Other work shared the cores during these runs.
"""

import pytest

import kneser as kn
from bench import families
from bench.phrases import duration, spread
from bench.timing import measure, time_call, time_once
from tests.recognition.norms.tables import diagram, knotinfo, sample

long = pytest.mark.long

#: Seconds after which a large knot counts as a miss, and is stopped.
LIMIT = 10


def surface_genus(code, timeout=None):
    return kn.seifert_surface(kn.Link.from_pd(code), timeout=timeout).genus


def floer_genus(code):
    import snappy

    return snappy.Link([list(crossing) for crossing in code]).knot_floer_homology()["seifert_genus"]


@pytest.mark.work("`seifert_surface`, up to 13 crossings")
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
    cases = [measure(surface_genus, code, 10 * LIMIT)[1] for code in codes]
    times = [case["seconds"] for case in cases]
    within = sum(case["seconds"] <= LIMIT and not case["stopped"] for case in cases)
    stopped = sum(case["stopped"] for case in cases)
    figure(
        f"{family}: {within} of {len(cases)} within {LIMIT} s; {spread(times)}"
        + f" ({stopped} stopped)" * bool(stopped)
        + f"; at most {max(case['megabytes'] or 0 for case in cases):,.0f} MB",
        times=times,
    )


@long
@pytest.mark.work(
    "`seifert_surface` against knot Floer homology, random knots",
    plot="Genus of random knots",
    axis="crossings",
)
def test_ladder(compare, figure):
    theirs = floer_genus
    for crossings in 15, 20, 30, 40, 50, 60, 70, 80, 100:
        [code] = families.knots(crossings, seed=100)
        _, case = compare(surface_genus, theirs, code, size=len(code), limit=60, peer="snappy")
        if case.get("peer_stopped"):
            theirs, ratio = [], case["peer_seconds"] / case["seconds"]
            figure(f"≥ {ratio:.0f}× at {len(code)} crossings, where the peer is stopped")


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
