"""Naming manifolds."""

import math
import random
import time

import pytest

import kneser as kn
from kneser.triangulation.formats.tables import table_rows
from kneser.triangulation.moves.simplify import scramble
from tests.recognition.naming.peer import census_names, recognised, seifert_names
from tests.support.oracle import ask, needs


def timed_names(triangulations, **options):
    """The names, None for each unknown manifold, and the mean time as text."""
    start = time.process_time()
    found = [kn.identify(t, **options) for t in triangulations]
    each = (time.process_time() - start) / len(found)
    return [manifold and manifold.name for manifold in found], f"{1000 * each:.1f} ms each"


def named(names):
    return sum(name is not None for name in names)


@needs("regina")
@pytest.mark.work("the closed prime minimal triangulations of up to 8 tetrahedra")
@pytest.mark.parametrize("table", ["closed_orientable", "closed_nonorientable"])
def test_minimal_triangulations(figure, table):
    triangulations = [t for _, t in kn.census_table(table)]
    signatures = [t.isosig() for t in triangulations]
    names, pace = timed_names(triangulations)
    direct, _ = timed_names(triangulations, budget=0)
    listed, theirs = ask(census_names, signatures), ask(recognised, signatures, False)
    assert all(name == other for name, other in zip(names, listed, strict=True) if other)
    figure(
        f"{table}: {named(names)} of {len(names)} triangulations named, {len(set(names))} "
        f"manifolds, {pace}; from structure alone {named(direct)}, Regina {named(theirs)}; "
        f"the {named(listed)} in Regina's census are spelt as there"
    )


def coprime_pair(rng):
    while True:
        a, b = rng.randint(2, 50), rng.randint(-50, 50)
        if math.gcd(a, b) == 1:
            return a, b


@needs("regina")
@pytest.mark.work(
    "200 lens spaces and Seifert spaces with parameters up to 50, scrambled by 30 moves"
)
def test_scrambled_seifert_spaces(figure):
    rng = random.Random(0)
    fibres = [[coprime_pair(rng) for _ in range((1, 3, 3, 4)[k % 4])] for k in range(200)]
    built = [kn.examples.seifert(f) if len(f) > 1 else kn.examples.lens(*f[0]) for f in fibres]
    triangulations = [scramble(t, 30, seed) for seed, t in enumerate(built)]
    names, pace = timed_names(triangulations)
    right = ask(seifert_names, [f if len(f) > 1 else [f[0][::-1]] for f in fibres])
    assert all(name in (None, other) for name, other in zip(names, right, strict=True))
    theirs = ask(recognised, [t.isosig() for t in triangulations], True)
    figure(f"{named(names)} of 200 named, none wrongly, {pace}; Regina {named(theirs)}")


def exceptional_fillings(count):
    """Signatures of the short fillings on which SnapPy finds no hyperbolic structure."""
    import snappy

    others = [m for m in snappy.OrientableCuspedCensus(cusps=1)[:400] if m.name() != "m004"]
    slopes = [
        (p, q) for p in range(-6, 7) for q in range(4) if math.gcd(p, q) == 1 and (q or p > 0)
    ]
    fillings = []
    for manifold in random.Random(0).sample(others, count):
        for slope in slopes:
            filled = manifold.copy()
            filled.dehn_fill(slope)
            for _ in range(10):
                if filled.solution_type(enum=True) in (1, 2) and filled.volume() > 0.9:
                    break
                filled.randomize()
            else:
                fillings.append(filled.filled_triangulation().triangulation_isosig(False))
    return fillings


@needs("regina", "snappy")
@pytest.mark.work("the exceptional fillings of the figure eight knot and of other census manifolds")
@pytest.mark.parametrize("count", [0, pytest.param(100, marks=pytest.mark.long)])
def test_exceptional_fillings(figure, count):
    knot = kn.examples.figure_eight()
    slopes = [(1, 0), *((p, 1) for p in range(-4, 5))]
    signatures = ask(exceptional_fillings, count) or [knot.fill([s]).isosig() for s in slopes]
    names, pace = timed_names(signatures)
    theirs = ask(recognised, signatures, True)
    listed = ask(census_names, signatures, True)
    agreed = sum(name == other for name, other in zip(names, listed, strict=True) if name and other)
    both = sum(bool(name and other) for name, other in zip(names, listed, strict=True))
    subject = f"{count} other manifolds" if count else "the figure eight"
    figure(
        f"{subject}: {named(names)} of {len(names)} named, {pace}; Regina {named(theirs)}; "
        f"{agreed} of the {both} that are also in its census are spelt as there"
    )


def snappy_identifies(signatures):
    """How many SnapPy finds in its censuses, and its mean time."""
    import snappy

    def is_found(signature):
        manifold = snappy.Manifold(signature)
        for _ in range(10):
            if manifold.identify():
                return True
            manifold.randomize()
        return False

    start = time.process_time()
    count = sum(map(is_found, signatures))
    return count, (time.process_time() - start) / len(signatures)


@needs("regina", "snappy")
@pytest.mark.work("200 cusped census manifolds, scrambled by 30 moves")
@pytest.mark.long
def test_scrambled_cusped_manifolds(figure):
    rng = random.Random(0)
    chosen = []
    for table, count in ("orientable_cusped_census", 180), ("nonorientable_cusped_census", 20):
        chosen += rng.sample(list(table_rows(table)), count)
    triangulations = [scramble(row.value(), 30, seed) for seed, row in enumerate(chosen)]
    names, pace = timed_names(triangulations)
    assert all(name in (None, row.label) for name, row in zip(names, chosen, strict=True))
    signatures = [t.isosig() for t in triangulations]
    theirs, (found, each) = ask(census_names, signatures, True), ask(snappy_identifies, signatures)
    figure(
        f"{named(names)} of 200 named, none wrongly, {pace} with indexing; "
        f"Regina's simplify-and-look-up {named(theirs)}; "
        f"SnapPy's `identify` with retries {found}, {1000 * each:.1f} ms each"
    )
