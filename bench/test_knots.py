"""Diagrams and knot factors.

The summands are KnotInfo's knots of up to 12 crossings, or their mirror images. A sum's diagram is
*tangled* by pushing fingers over or under up to 6 arcs, 3 for each summand. Most of that comes out
again by Reidemeister moves, so the sums are also given as bare exteriors, after 4 random moves for
each tetrahedron; that time includes finding the meridian. Regina has no factorisation to compare.
"""

import random
import statistics

import pytest

import kneser as kn
from bench.peers import method
from bench.phrases import duration
from bench.timing import time_call, time_once
from kneser.triangulation.moves.simplify import scramble
from tests.recognition.norms.tables import diagram, knotinfo
from tests.support.diagrams import conjugated_unknot, knot_sum, random_word, tangled

#: Sums of each number of knots.
SUMS = 5


def crossings_left(code):
    return kn.Link.from_pd(code).simplify().crossing_count


@method("`Link.simplify`")
def reginas_crossings_left(code):
    import regina

    link = regina.Link.fromPD(code)
    link.simplify()
    return link.size()


DIAGRAMS = {
    "conjugate of an unknot": lambda rng: conjugated_unknot(rng, 8, 500),
    "long conjugate": lambda rng: conjugated_unknot(rng, 8, 5000),
    "random braid": lambda rng: kn.Link.from_braid(random_word(rng, 8, 1000)),
    "tangled trefoil": lambda rng: tangled(kn.Link.torus(2, 3), rng, 100),
    "tangled T(4,9)": lambda rng: tangled(kn.Link.torus(4, 9), rng, 30),
}


@pytest.mark.work("`Link.simplify`, from a PD code", axis="crossings")
@pytest.mark.parametrize("family", DIAGRAMS)
def test_simplify(compare, family):
    code = [list(crossing) for crossing in DIAGRAMS[family](random.Random(100)).pd_code()]
    compare(crossings_left, reginas_crossings_left, code, size=len(code), agree=lambda *_: True)


def reginas_seconds(code):
    import regina

    link = regina.Link.fromPD(code)
    return time_call(lambda: regina.Link(link).simplify()).seconds


@pytest.mark.work("the same, once the diagram has been read; and the crossings that are left")
@pytest.mark.parametrize("family", DIAGRAMS)
def test_crossings_left(figure, peers, family):
    pytest.importorskip("regina")
    code = [list(crossing) for crossing in DIAGRAMS[family](random.Random(100)).pd_code()]
    seconds, result, _ = time_call(kn.Link.from_pd(code).simplify)
    their_seconds, left = (
        peers.oracle.ask(f, code) for f in (reginas_seconds, reginas_crossings_left)
    )
    figure(
        f"{family}: {len(code):,} to {result.crossing_count:,} in {duration(seconds)}; "
        f"Regina {left:,} in {duration(their_seconds)}"
    )


def polynomials(knots):
    return sorted(str(kn.alexander_polynomial(knot)) for knot in knots)


def bare_exterior(knot, rng):
    t = knot.exterior()._with_curves(None)
    return scramble(t, 4 * t.size, rng.randrange(2**32))


@pytest.mark.work("`knot_factors`, scrambled sums of 2 to 8 knots")
@pytest.mark.parametrize("form", ["tangled diagrams", "bare exteriors"])
def test_sums(figure, form):
    pytest.importorskip("database_knotinfo")
    rows = [row for row in knotinfo() if int(row["crossing_number"]) <= 12]
    rng, times = random.Random(100), {count: [] for count in range(2, 9)}
    kn.knot_factors(kn.Link.from_braid([1, 1, 1, 2, 2, 2]).exterior())  # imports
    for count in times:
        for _ in range(SUMS):
            chosen = rng.sample(rows, count)
            knots = [rng.choice([knot, knot.mirror()]) for knot in map(diagram, chosen)]
            knot = tangled(knot_sum(*knots), rng, 3 * count)
            subject = knot if form == "tangled diagrams" else bare_exterior(knot, rng)
            seconds, factors, _ = time_once(kn.knot_factors, subject)
            assert polynomials(factors) == polynomials(knots)
            times[count].append(seconds)
    every = [seconds for some in times.values() for seconds in some]
    figure(
        f"{len(every)} {form}: median {duration(statistics.median(every))}, "
        f"most {duration(max(every))}; for 8 knots, median {duration(statistics.median(times[8]))}"
    )
