"""Essential surfaces up to isotopy.

Times are for all genera up to the one named, on one core. The table is a sample of 200 knots from
Dunfield, Garoufalidis and Rubinstein. Their code was not run here.
"""

import pytest

import kneser as kn
from bench import families
from bench.phrases import spread
from bench.timing import time_once
from tests.recognition.test_isotopy_classes import CONWAY, counts, published
from tests.support.inputs import needs_samples

#: Seconds after which a large triangulation is stopped.
LIMIT = 40


@needs_samples
@pytest.mark.work("`essential_surfaces` to genus 6, the published table")
def test_published_table(figure, full):
    counts(CONWAY, 2)  # imports
    times = []
    for signature, expected in published()[:: 1 if full else 5]:
        seconds, found, _ = time_once(counts, signature, 6)
        assert found == expected, signature
        times.append(seconds)
    figure(f"{len(times)} knots, all counts as published: {spread(times)}")


@pytest.mark.work("`essential_surfaces` of Conway's knot, by the highest genus")
@pytest.mark.parametrize("genus", [6, 12, pytest.param(21, marks=pytest.mark.long)])
def test_high_genus(figure, genus):
    seconds, found, _ = time_once(counts, CONWAY, genus)
    assert found[:3] == [6, 9, 24]
    figure(f"genus {genus}: {sum(found):,} classes in {seconds:.2g} s")


@pytest.mark.long
@pytest.mark.work("`essential_surfaces` to genus 6, random hyperbolic knots")
@pytest.mark.parametrize("size", [20, 24, 28])
def test_large_triangulations(figure, size):
    [signature] = families.cusped_hyperbolic(size, seed=100)
    try:
        seconds, found, _ = time_once(lambda: counts(signature, 6, timeout=LIMIT))
    except kn.SearchTimeout:
        figure(f"{size} tetrahedra: stopped after {LIMIT} s")
    else:
        figure(f"{size} tetrahedra: {sum(found):,} classes in {seconds:.2g} s")
