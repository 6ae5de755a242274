"""Crosscap numbers.

Times are from the diagram, on one core. The knots are KnotInfo's. Neither peer computes crosscap
numbers.
"""

import statistics

import pytest

import kneser as kn
from bench.phrases import duration, spread
from bench.timing import counting, time_once
from tests.recognition.norms.tables import diagram, knotinfo, sample
from tests.recognition.test_crosscap import published

pytest.importorskip("database_knotinfo")

#: Seconds after which a knot counts as a miss, and is stopped.
LIMIT = 60


def timed(rows, **options):
    """The time and the answer for each knot. The answer is None after the limit."""

    def number(knot):
        try:
            return kn.crosscap_number(knot, timeout=LIMIT, **options)
        except kn.SearchTimeout:
            return None

    number(kn.Link.torus(3, 4))  # imports
    return zip(*(time_once(number, diagram(row))[:2] for row in rows), strict=True)


def open_knots():
    return [row for row in knotinfo() if row["crosscap_number"].startswith("[")]


@pytest.mark.work("every knot of up to 10 crossings")
@pytest.mark.parametrize("shortcuts", [True, False])
def test_small_knots(figure, shortcuts):
    rows = [row for row in knotinfo() if int(row["crossing_number"]) <= 10]
    times, numbers = timed(rows, shortcuts=shortcuts)
    assert list(numbers) == [int(row["crosscap_number"]) for row in rows]
    figure(f"`shortcuts={shortcuts}`: {len(rows)} knots, all as in KnotInfo: {spread(times)}")


@pytest.mark.work("the knots for which KnotInfo has a range")
def test_open_knots(figure, full):
    rows = open_knots() if full else sample(open_knots(), 50)
    with counting() as counts:
        times, numbers = timed(rows)
    assert all(
        number in (None, int(published()[row["name"]]["crosscap"]))
        for row, number in zip(rows, numbers, strict=True)
    )
    figure(
        f"{sum(map(bool, numbers))} of {len(rows)} settled: {spread(times)}; "
        f"{counts['nodes'] / sum(times):,.0f} nodes a second"
    )


@pytest.mark.work("`crosscap_number`, 100 non-alternating knots of 13 crossings")
def test_thirteen_crossings(figure):
    times, numbers = timed(sample([row for row in knotinfo() if row["name"][:3] == "13n"], 100))
    figure(f"{sum(map(bool, numbers))} settled: {spread(times)}")


@pytest.mark.work("certificates for 30 of the knots with a range")
def test_certificates(figure, tmp_path):
    path, cases = tmp_path / "crosscap.cert", []
    for row in sample(open_knots(), 30):
        proving, certificate, _ = time_once(kn.prove, "crosscap", diagram(row))
        certificate.save(path)
        cases.append((proving, path.stat().st_size, time_once(kn.verify, path).seconds))
    proving, size, checking = map(statistics.median, zip(*cases, strict=True))
    figure(
        f"medians: {size / 1000:.0f} kB, made in {duration(proving)}, "
        f"checked in {duration(checking)}"
    )
