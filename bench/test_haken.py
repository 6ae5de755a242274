"""Haken manifolds beyond the list, and small knots.

The fillings are of random prime knots of 12 to 14 crossings, half of them integral. Each is given
as the signature of a closed triangulation, so nothing tells Kneser the knot.
"""

import gzip
import time
from collections import Counter

import pytest

import kneser as kn
from bench import families
from bench.phrases import duration, spread
from bench.timing import time_once
from tests.support.inputs import SAMPLES, needs_samples

#: The two dodecahedral knots, ``odode02_00913`` and ``odode02_00914`` in SnapPy's Platonic census.
DODECAHEDRAL = {
    "odode02_00913": (
        "UvLLLLzzvvMAMPLAzMvzMAMPAQAMLQQkdffikmnwrsvowxrxACvEIzKJCFMOKJII"
        "PPHLLRQPTQRTSSTcaaavaxaaavcvavaaafivjtvvfaatvffaifhhgbfabvahtg"
    ),
    "odode02_00914": (
        "UvLLLLzzvvAAwPMwzQLwAvQPQPPLQPQkdffikmososvAxvrBEvxFAzzADMNIOIJH"
        "HJLMQOSPPTRRSTTcaaavauauavdavvaaftiiioovaavavtnfdivsrqrraxhhgg"
    ),
}


def decided(function, signatures, limit):
    """The answers that came within the limit, and their times."""
    answers, times = [], []
    for signature in signatures:
        try:
            seconds, answer, _ = time_once(lambda s=signature: function(s, timeout=limit))
        except kn.SearchTimeout:
            continue
        answers.append(answer)
        times.append(seconds)
    return answers, times


@pytest.mark.long
@pytest.mark.work("`is_haken`, fillings of 30 to 50 tetrahedra, a minute for each")
def test_large_fillings(figure):
    signatures = families.knot_fillings(40, 30, 50, seed=22)
    answers, times = decided(kn.is_haken, signatures, 60)
    figure(f"{len(answers)} of 40 decided, {sum(answers)} of them Haken: {spread(times)}")


@pytest.mark.work("`is_haken`, fillings of 25 to 33 tetrahedra, a minute for each")
def test_middling_fillings(figure):
    signatures = families.knot_fillings(12, 25, 33, seed=23)
    answers, times = decided(kn.is_haken, signatures, 60)
    figure(f"{len(answers)} of 12 decided, {sum(answers)} of them Haken: {spread(times)}")


@pytest.mark.long
@pytest.mark.work("`find_essential_surface`, the first 12 of the larger fillings, 20 s for each")
def test_witnesses(figure):
    signatures = families.knot_fillings(40, 30, 50, seed=22)[:12]
    answers, times = decided(kn.find_essential_surface, signatures, 20)
    found = sum(answer is not None for answer in answers)
    figure(f"{len(answers)} of 12 decided, {found} of them with a surface: {spread(times)}")


@needs_samples
@pytest.mark.work("`is_small`, every 20th manifold of the published cusped census")
def test_small_census(figure, full):
    with gzip.open(SAMPLES / "census-small.tsv.gz", "rt") as file:
        rows = [line.split() for line in file][1 :: 20 if full else 200]
    answers, times = decided(kn.is_small, [name for name, _ in rows], 60)
    assert answers == [small == "yes" for _, small in rows]
    figure(f"all {len(rows):,} as published, {Counter(answers)[True]:,} small: {spread(times)}")


@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work("`is_small`, the dodecahedral knots, 46 tetrahedra, two threads")
@pytest.mark.parametrize("name", DODECAHEDRAL)
def test_dodecahedral_knots(figure, name):
    start = time.perf_counter()
    try:
        is_small = kn.is_small(DODECAHEDRAL[name], threads=2, timeout=600)
    except kn.SearchTimeout:
        figure(f"`{name}` is not decided in 10 minutes")
    else:
        seconds = duration(time.perf_counter() - start)
        figure(f"`{name}` is {'small' if is_small else 'large'}, in {seconds}")
