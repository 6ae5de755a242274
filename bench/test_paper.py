"""The paper's timings.

Kneser follows Burton, "Computational topology with Regina: algorithms, heuristics and
implementations". The paper's timings, made on a 2.93 GHz Core i7, stand beside the rows.
Weber–Seifert is its triangulation of the Weber–Seifert dodecahedral space, with 23 tetrahedra.
One timing is not redone: the paper does not list its 26 3-spheres that resist simplification.
"""

import pytest

import kneser as kn
from bench import families
from bench.test_quad_surfaces import count
from bench.timing import measure
from tests.support.inputs import WEBER_SEIFERT
from tests.support.oracle import ask


def race_to_simplify(race, figure, t):
    result = race(t.simplify, [], size=t.size)
    assert result.homology() == t.homology()
    figure(f"{t.size:,} tetrahedra to {result.size}")


@pytest.mark.work(
    "simplify Weber–Seifert cut along a surface of genus 16", paper="1,990 to 135 in 1.9 s"
)
def test_simplification(race, figure):
    race_to_simplify(race, figure, kn.load(*families.weber_seifert_cuts(1990)))


@pytest.mark.work(
    "simplify the barycentric subdivision of that cut of Weber–Seifert",
    paper="47,760 to 135 in 780 s",
)
def test_simplification_of_a_subdivision(race, figure):
    race_to_simplify(race, figure, kn.load(*families.weber_seifert_cuts(1990)).subdivide())


def count_by_double_description(limit):
    return count(WEBER_SEIFERT, method="double-description", timeout=limit)


@pytest.mark.long
@pytest.mark.work(
    "Weber–Seifert's 698 quad vertex surfaces by double description",
    paper="62 minutes, or 174 with no trie",
)
def test_double_description(save):
    """In a child with a limit on memory, since the intermediate cones can be huge."""
    answer, case = ask(measure, count_by_double_description, 90, timeout=600)
    assert case["stopped"] or answer == 698
    save(size=23, **case)


@pytest.mark.work("Weber–Seifert's 698 quad vertex surfaces by tree traversal", paper="32 minutes")
def test_tree(race):
    assert race(lambda: count(WEBER_SEIFERT, method="tree"), [], size=23) == 698


@pytest.mark.work("Weber–Seifert is 0-efficient", paper="under 10 s")
def test_zero_efficiency(race):
    assert race(kn.is_zero_efficient, [], WEBER_SEIFERT, size=23)


@pytest.mark.long
@pytest.mark.work(
    "all taut angle structures of a knot exterior", paper="70 to 80 tetrahedra in minutes"
)
def test_taut_structures(race, figure):
    (signature,) = families.exteriors(families.knots(35), True)
    size, found = kn.load(signature).size, 0

    def walk():
        nonlocal found
        found = 0
        for _ in kn.iter_taut_structures(signature, timeout=10):
            found += 1
        return True

    finished = race(walk, [], size=size)
    figure(f"{size} tetrahedra, {found:,} structures" + " before the limit" * (not finished))
