"""Homeomorphism and knot equivalence.

A pair that is the same has two triangulations of 50 tetrahedra or fewer. Each comes from the
barycentric subdivision of one model, by simplifying with its own seed and renumbering. Cusped
models are exteriors of random braids, and closed hyperbolic ones their fillings. Graph and mixed
models are glued from two to four random pieces. A pair that differs has neighbouring volumes in one
of SnapPy's tables, within 10⁻⁹, and equal homology. SnapPy's count is of one call of
`is_isometric_to`, with no retries, on the same triangulations.
"""

import itertools
import json
import random
import re
import resource
import statistics

import pytest

import kneser as kn
from bench.timing import time_once
from kneser.cli.main import main
from kneser.triangulation.formats import censuses
from kneser.triangulation.moves.simplify import scramble
from tests.recognition.comparison.pairs import equal_volumes, retriangulated
from tests.recognition.decomposition.gluing import disguised, random_decomposition
from tests.support.diagrams import random_word
from tests.support.oracle import OracleFailure, ask

PAIRS = 50
TETRAHEDRA = 50


def cusped(rng):
    return kn.Link.from_braid(random_word(rng, 4, rng.randint(12, 50))).exterior()


def closed(rng):
    t = cusped(rng)
    return t.fill(
        [(rng.choice([1, 5, 7]), rng.choice([-3, -2, 2, 3])) for _ in t.peripheral_curves]
    )


def graph(rng):
    return disguised(*random_decomposition(rng, rng.randint(2, 4), hyperbolic=0), 0)


def mixed(rng):
    while True:
        pieces, tori = random_decomposition(rng, rng.randint(2, 4))
        if any(piece.kind == "hyperbolic" for piece in pieces):
            return disguised(pieces, tori, 0)


def same_pairs(family):
    rng = random.Random(family.__name__)
    while True:
        t = family(rng)
        if t.size <= TETRAHEDRA and (family in (graph, mixed) or kn.is_hyperbolic(t)):
            pair = [retriangulated(t, rng.getrandbits(30)) for _ in range(2)]
            if max(t.size for t in pair) <= TETRAHEDRA:
                yield pair


def answer(a, b):
    try:
        return kn.is_homeomorphic(a, b)
    except kn.Undecided:
        return None


def summary(pairs, expected):
    timings = [time_once(answer, a, b) for a, b in pairs]
    assert all(timing.answer in (expected, None) for timing in timings)
    seconds = [timing.seconds for timing in timings]
    decided = sum(timing.answer is not None for timing in timings)
    return (
        f"{decided} of {len(pairs)}; median {statistics.median(seconds):.3f} s, "
        f"at most {max(seconds):.1f} s"
    )


def snappy_says_yes(a, b):
    import snappy

    try:
        return bool(snappy.Manifold(a).is_isometric_to(snappy.Manifold(b)))
    except (RuntimeError, ValueError):
        return False


def snappy_count(pairs):
    count = 0
    for pair in pairs:
        try:
            count += ask(snappy_says_yes, *(t.isosig() for t in pair), timeout=60)
        except OracleFailure:
            continue
    return count


@pytest.mark.work("two triangulations of one manifold, up to 50 tetrahedra: answers of yes")
@pytest.mark.parametrize("family", [cusped, closed, graph, mixed], ids=lambda f: f.__name__)
def test_yes(figure, family):
    pairs = list(itertools.islice(same_pairs(family), PAIRS))
    text = f"{family.__name__}: {summary(pairs, True)}"
    if family in (cusped, closed):
        pytest.importorskip("snappy")
        text += f" (SnapPy: {snappy_count(pairs)})"
    figure(text)


@pytest.mark.work("distinct manifolds with equal homology and volume: answers of no")
@pytest.mark.parametrize("table", ["cusped", "closed", "knots"])
def test_no(figure, table):
    pytest.importorskip("snappy")
    chosen = random.Random(0).sample(equal_volumes(table), PAIRS)
    figure(f"{table}: {summary([[*map(kn.load, pair)] for pair in chosen], False)}")


def write_knots_twice(path):
    """Each knot's exterior twice, after ten random moves for each tetrahedron, in random order."""
    rng, lines = random.Random(0), []
    table = next(census for census in censuses.CENSUSES if census.table == "HT_links")
    for name, text in censuses.entries(table, cusps=1):
        if int(re.match(r"K(\d+)", name)[1]) <= 12:
            t = kn.load(text.partition("_")[0])
            lines += [
                f"{scramble(t, 10 * t.size, rng.getrandbits(30)).isosig()} {name}\n" for _ in "ab"
            ]
    rng.shuffle(lines)
    path.write_text("".join(lines))


def processor_seconds():
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


@pytest.mark.long
@pytest.mark.work("`kneser same` on the 2,977 knots of up to 12 crossings, each given twice")
@pytest.mark.exhaustive
def test_sorting_the_knot_table(figure, tmp_path):
    pytest.importorskip("snappy_manifolds")
    knots, output = tmp_path / "knots.txt", tmp_path / "classes.jsonl"
    write_knots_twice(knots)
    start = processor_seconds()
    assert main(["same", str(knots), "--jobs", "1", "--output", str(output)]) == 0
    seconds = processor_seconds() - start
    records = map(json.loads, output.read_text().splitlines())
    found = {(record["label"], record["answer"]["class"]) for record in records}
    assert len(found) == len(dict(found)) == len({number for _, number in found}) == 2977
    figure(f"2,977 classes, in {seconds:.0f} s")
