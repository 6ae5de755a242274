"""Boundary slopes.

A manifold is *settled* if every slope that remains possible is proven, at the default effort. Times
are on one core. The peers list the slopes of normal surfaces, but prove none.
"""

import random

import pytest

import kneser as kn
from bench.phrases import spread
from bench.timing import time_once
from kneser.triangulation.formats.censuses import CENSUSES, entries
from tests.recognition.norms.tables import diagram, knotinfo, sample
from tests.recognition.test_slopes import hatcher_thurston, mirrored

pytest.importorskip("database_knotinfo")
pytest.importorskip("snappy_manifolds")


def measure(figure, subjects):
    kn.boundary_slopes("cPcbbbiht")  # imports
    times, answers = zip(*(time_once(kn.boundary_slopes, t)[:2] for t in subjects), strict=True)
    proven, possible = (sum(map(len, column)) for column in zip(*answers, strict=True))
    figure(
        f"{sum(low == high for low, high in answers)} of {len(answers)} settled; {proven} of "
        f"{possible} possible slopes proven: {spread(times)}"
    )
    return answers


@pytest.mark.work("one-cusped manifolds of up to 9 tetrahedra, drawn from SnapPy's censuses")
@pytest.mark.parametrize("table", ["orientable_cusped_census", "census_knots"])
def test_census(figure, full, table):
    (census,) = (census for census in CENSUSES if census.table == table)
    signatures = [text for n in range(2, 10) for _, text in entries(census, cusps=1, tets=n)]
    chosen = random.Random(0).sample(signatures, 30 if full else 5)
    measure(figure, [kn.load(signature).with_curves() for signature in chosen])


@pytest.mark.work("every prime knot of up to 8 crossings, or 7 without `--full`")
def test_small_knots(figure, full):
    rows = [row for row in knotinfo() if int(row["crossing_number"]) <= 7 + full]
    for row, (proven, possible) in zip(rows, measure(figure, map(diagram, rows)), strict=True):
        if fraction := row["two_bridge_notation"]:
            slopes = hatcher_thurston(*map(int, fraction.strip("[]").split(",")))
            assert any(set(proven) <= s <= set(possible) for s in (slopes, mirrored(slopes)))


@pytest.mark.long
@pytest.mark.exhaustive
@pytest.mark.work("prime knots of 10 crossings, drawn at random")
def test_ten_crossings(figure):
    measure(figure, map(diagram, sample([r for r in knotinfo() if r["name"][:3] == "10_"], 6)))
