"""The timings of Burton, "Computational topology with Regina: algorithms, heuristics and
implementations", which were made on a 2.93 GHz Core i7. They stand as the targets here."""

from functools import partial

import pytest

import kneser as kn
from bench.report import duration
from bench.test_cutting import genus_16_vectors
from bench.test_quad_surfaces import count
from bench.timing import time_call
from tests.support.inputs import WEBER_SEIFERT
from tests.support.oracle import ask, needs


def regina_cut(vectors):
    """Weber–Seifert, cut by Regina along the surface of genus 16 nearest to the paper's."""
    import regina

    t = regina.Triangulation3(WEBER_SEIFERT)
    surfaces = (regina.NormalSurface(t, regina.NormalCoords.Standard, list(v)) for v in vectors)
    return min((s.cutAlong() for s in surfaces), key=lambda cut: abs(cut.size() - 1990)).isoSig()


@needs("regina")
@pytest.mark.work(
    "simplify Weber–Seifert cut along genus 16, and its subdivision",
    target="1,990 to 135 in 1.9 s; 47,760 to 135 in 780 s",
)
@pytest.mark.parametrize("subdivided", [False, True])
def test_simplification(figure, subdivided):
    t = kn.load(ask(regina_cut, genus_16_vectors()))
    t = t.subdivide() if subdivided else t
    seconds, result, _ = time_call(t.simplify)
    assert result.homology() == t.homology()
    figure(f"{t.size:,} to {result.size} in {duration(seconds)}")


@pytest.mark.long
@pytest.mark.work("Weber–Seifert's quad surfaces by double description", target="62 minutes")
def test_double_description(race):
    assert race(partial(count, method="double-description"), [], WEBER_SEIFERT, size=23) == 698


@pytest.mark.work("the same by tree traversal", target="32 minutes")
def test_tree(race):
    assert race(count, [], WEBER_SEIFERT, size=23) == 698


@pytest.mark.work("Weber–Seifert is 0-efficient", target="under 10 s")
def test_zero_efficiency(race):
    assert race(kn.is_zero_efficient, [], WEBER_SEIFERT, size=23)
