"""The three solvers against one another, and what ``auto`` gives to each."""

import time
from unittest import mock

import pytest

import kneser as kn
from bench import families
from bench.report import duration
from bench.test_growth import SEED, knot_exteriors
from bench.timing import counting, time_call, time_once
from kneser.lpcore.highs import Highs
from kneser.lpcore.referee import Referee
from tests.support.oracle import needs

pytestmark = needs("regina", "snappy")


def timed(function, t, solver, limit):
    """By the wall clock, since pplpy works in a child process."""
    try:
        return time_call(lambda: function(t, solver=solver, timeout=limit), clock=time.perf_counter)
    except kn.SearchTimeout:
        return None


def contest(function, t, solvers, limit):
    timings = {solver: timed(function, t, solver, limit) for solver in solvers}
    assert len({timing.answer for timing in timings.values() if timing}) == 1
    cells = (
        f"{solver} {duration(timing.seconds) if timing else f'over {limit} s'}"
        for solver, timing in timings.items()
    )
    return f"{t.size} tetrahedra: {', '.join(cells)}"


def listed(t, **options):
    return tuple(kn.vertex_surfaces(t, method="tree", **options).vectors())


@pytest.mark.work("quad vertex surfaces by the tree, closed hyperbolic")
def test_listing(figure):
    t = kn.load(families.closed_hyperbolic(12, seed=SEED)[0])
    figure(contest(listed, t, ["kernel", "highs", "ppl"], 20))


@pytest.mark.work("0-efficiency of knot exteriors")
@pytest.mark.parametrize(
    "crossings", [8, 20, *(pytest.param(n, marks=pytest.mark.long) for n in (40, 65, 80))]
)
def test_finding(figure, crossings):
    [(_, signature)] = knot_exteriors([crossings])
    solvers = ["auto", "kernel", "highs", "ppl"][: 4 if crossings < 10 else 3]
    figure(contest(kn.is_zero_efficient, kn.load(signature), solvers, 60))


@pytest.mark.work("the same: the share of nodes that `auto` gives to each")
@pytest.mark.parametrize("crossings", [20, pytest.param(80, marks=pytest.mark.long)])
def test_shares(figure, crossings):
    [(size, signature)] = knot_exteriors([crossings])
    with (
        mock.patch.object(Highs, "decide", autospec=True, side_effect=Highs.decide) as highs,
        mock.patch.object(Referee, "decide", autospec=True, side_effect=Referee.decide) as ppl,
        counting() as counts,
    ):
        kn.is_zero_efficient(signature)
    taken = {
        "kernel": counts["nodes"] - highs.call_count,
        "highs": highs.call_count - ppl.call_count,
        "ppl": ppl.call_count,
    }
    shares = (f"{solver} {nodes / counts['nodes']:.0%}" for solver, nodes in taken.items())
    figure(f"{size} tetrahedra: {', '.join(shares)}")


@pytest.mark.long
@pytest.mark.work("a layered solid torus of 94 tetrahedra, whose disc has coordinates past 2^64")
@pytest.mark.parametrize("solver", ["kernel", "highs", "ppl"])
def test_huge_coordinates(figure, solver):
    t = kn.examples.layered_solid_torus(31940434634990099905, 51680708854858323072)
    expected = tuple(kn.vertex_surfaces(t, method="double-description").vectors())
    assert max(map(max, expected)) > 2**64
    timing = time_once(lambda: listed(t, solver=solver), clock=time.perf_counter)
    assert timing.answer == expected
    figure(f"{solver} {duration(timing.seconds)}")
