"""The three solvers.

The fastest of the three is in bold. Times are by the wall clock, since pplpy works in a child
process. A solver is stopped at a time limit, which is short once another has finished.
The size is in tetrahedra, unless the row says otherwise.
"""

import random
import time
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace
from unittest import mock

import pytest

import kneser as kn
from bench import families
from bench.test_angles import link_exterior, sizes
from bench.test_growth import SEED
from bench.timing import measure
from kneser.lpcore import Cone
from kneser.lpcore.solvers.ppl import Referee
from kneser.lpcore.solvers.selection import KERNELS
from kneser.lpcore.tree.cone_problem import ConeProblem

#: The seconds that a solver gets while none has finished, and the least that it gets afterwards.
MOST, LEAST = 15, 1.5

#: pplpy gets no more than this: it is there to be exact, and is far behind on the large instances.
MOST_FOR_PPL = 3


@contextmanager
def sharing(shares):
    """Count the nodes that HiGHS and pplpy take. HiGHS may pass on those it cannot confirm."""
    shares.update(highs=0, ppl=0)
    new_traversal, decide = ConeProblem.new_traversal, Referee.decide

    def counted_traversal(problem, solver, run):
        traversal = new_traversal(problem, solver, run)

        def explore(*arguments):
            walker = arguments[-1]
            before = walker.nodes
            try:
                return traversal.explore(*arguments)
            finally:
                shares["highs"] += walker.nodes - before

        return traversal if solver in KERNELS else SimpleNamespace(explore=explore)

    def counted_decision(referee, state):
        verdict = decide(referee, state)
        shares["ppl"] += 1
        shares["highs"] -= 1
        return verdict

    with (
        mock.patch.object(ConeProblem, "new_traversal", counted_traversal),
        mock.patch.object(Referee, "decide", counted_decision),
    ):
        yield


@pytest.fixture(scope="module", autouse=True)
def _started():
    """Importing HiGHS is not timed, nor the first start of pplpy."""
    for solver in "highs", "ppl":
        kn.is_zero_efficient(kn.examples.poincare(), solver=solver)


@pytest.fixture
def contest(save):
    """Time ``search(solver=..., timeout=...)`` with each solver. Returns their common answer."""

    def run(search, size):
        answers, solvers, limit, shares = set(), {}, MOST, {}

        def shared(call):
            """Only the first call of all, which is with ``auto``, has its shares counted."""
            if shares:
                return call()
            with sharing(shares):
                return call()

        for solver in "auto", "kernel", "highs", "ppl":
            timeout = min(limit, MOST_FOR_PPL) if solver == "ppl" else limit
            call = partial(search, solver=solver, timeout=timeout)
            answer, record = measure(shared, call, clock=time.perf_counter)
            solvers[solver] = {key: record[key] for key in ("seconds", "stopped", "nodes")}
            if not record["stopped"]:
                answers.add(answer)
                limit = min(limit, max(LEAST, 1.5 * record["seconds"]))
        kernel = solvers["auto"]["nodes"] - sum(shares.values())
        save(size=size, solvers=solvers, shares={"kernel": kernel, **shares})
        assert len(answers) == 1
        return answers.pop()

    return run


def has_point(cone, **options):
    return cone.find(**options) is not None


def listed(t, **options):
    return tuple(kn.vertex_surfaces(t, method="tree", **options).vectors())


@pytest.mark.work("quad vertex surfaces by the tree, closed hyperbolic")
@pytest.mark.parametrize("size", sizes([12], [20]))
def test_listing(contest, size):
    contest(partial(listed, families.closed_hyperbolic(size, seed=SEED)[0]), size)


@pytest.mark.work("0-efficiency of a knot exterior")
@pytest.mark.parametrize("crossings", sizes([8, 20], [40, 50, 65, 80]))
def test_knot_exteriors(contest, crossings):
    (signature,) = families.knot_exteriors(crossings, seed=SEED)
    contest(partial(kn.is_zero_efficient, signature), kn.load(signature).size)


@pytest.mark.work("one sparse LP: a strict angle structure on a link exterior")
@pytest.mark.parametrize("size", sizes([30], [100, 200]) + sizes([300], [1000]))
def test_one_lp(contest, size):
    signature = link_exterior(size, seed=SEED).isosig()

    def search(**options):
        return kn.strict_angle_structure(signature, **options) is not None

    contest(search, kn.load(signature).size)


@pytest.mark.work("a large sparse cone: any normal surface in a layered lens space")
@pytest.mark.parametrize("size", sizes([100], [300, 700, 1500]))
def test_sparse_cones(contest, size):
    cone = kn.surface_cone(kn.examples.lens(size + 3, 1))
    contest(partial(has_point, cone), size)


@pytest.mark.long
@pytest.mark.work("coordinates past 2^64: quad vertex surfaces of a layered solid torus")
def test_huge_coordinates(contest):
    t = kn.examples.layered_solid_torus(31940434634990099905, 51680708854858323072)
    signature = t.isosig()
    expected = tuple(kn.vertex_surfaces(signature, method="double-description").vectors())
    assert max(map(max, expected)) > 2**64
    assert contest(partial(listed, signature), t.size) == expected


@pytest.mark.work("huge coefficients: a point of a dense cone, 200-bit entries; size in equations")
@pytest.mark.parametrize("rows", sizes([10], [20, 25]))
def test_huge_coefficients(contest, rows):
    rng = random.Random(SEED)
    cone = Cone([[rng.randint(-(2**200), 2**200) for _ in range(3 * rows)] for _ in range(rows)])
    contest(partial(has_point, cone), rows)
