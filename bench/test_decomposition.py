"""The geometric decomposition.

Neither peer has a function for this. The race is against a script of ours, which cuts along
Regina's quad vertex tori and looks for strict angle structures. SnapPy's numerical hyperbolic
structures are unproven, and are used only to check the volumes.
"""

import random
import statistics
import time

import pytest

import kneser as kn
from bench.peers import method
from kneser.triangulation.moves.simplify import scramble
from tests.recognition.decomposition import gluing
from tests.recognition.decomposition.census import agrees_with, census_manifolds
from tests.support.inputs import needs_samples
from tests.support.oracle import ask, needs

#: How many manifolds of a census a quick run takes.
SAMPLE = 300


def timed(triangulations):
    """The decompositions, and their median and greatest times as text."""
    kn.decompose(kn.examples.weeks())  # the first call imports NumPy and FLINT
    found, seconds = [], []
    for t in triangulations:
        start = time.process_time()
        found.append(kn.decompose(t))
        seconds.append(time.process_time() - start)
    return found, f"median {1000 * statistics.median(seconds):.1f} ms, most {max(seconds):.2f} s"


@needs_samples
@pytest.mark.work(
    "the closed orientable census manifolds of up to 11 tetrahedra, scrambled by 30 moves"
)
@pytest.mark.exhaustive
def test_closed_census(figure, full):
    rows = census_manifolds()
    rows = rows if full else random.Random(0).sample(rows, SAMPLE)
    found, pace = timed(scramble(kn.load(row[1]), 30, seed) for seed, row in enumerate(rows))
    assert all(agrees_with(name, d) for (name, _), d in zip(rows, found, strict=True))
    figure(f"all {len(rows):,} agree with Regina's names; {pace}")


def hodgson_weeks(step):
    import snappy

    census = snappy.OrientableClosedCensus
    chosen = (census[i] for i in range(0, len(census), step))
    return [
        (m.filled_triangulation().triangulation_isosig(False), float(m.volume())) for m in chosen
    ]


@needs("snappy")
@pytest.mark.work("the Hodgson–Weeks census, from closed triangulations")
@pytest.mark.exhaustive
def test_hodgson_weeks(figure, full):
    rows = ask(hodgson_weeks, 1 if full else 11031 // SAMPLE, timeout=900)
    found, pace = timed(kn.load(signature) for signature, _ in rows)
    for (_, volume), decomposition in zip(rows, found, strict=True):
        ((low, high),) = (piece.volume for piece in decomposition.pieces)
        assert low - 1e-8 < volume < high + 1e-8
    figure(f"all {len(rows):,} hyperbolic, with SnapPy's volumes; {pace}")


def glued_manifolds(count, most=6):
    """Pieces, tori and a triangulation. The seeds are not those that the tests use."""
    for seed in range(1000, 1000 + 10 * count):
        rng = random.Random(seed)
        pieces, tori = gluing.random_decomposition(rng, rng.randint(2, most))
        if (t := gluing.disguised(pieces, tori, seed)).size <= 100:
            yield pieces, tori, t
            if not (count := count - 1):
                return


@pytest.mark.work("`decompose`, manifolds glued from 2 to 6 hyperbolic and Seifert pieces")
def test_glued_manifolds(figure, full):
    built = list(glued_manifolds(200 if full else 40))
    found, pace = timed(t for _, _, t in built)
    for (pieces, tori, _), d in zip(built, found, strict=True):
        assert gluing.invariants(d.pieces, d.tori) == gluing.invariants(pieces, tori)
    sizes = [t.size for _, _, t in built]
    figure(f"all {len(built)} right, of {min(sizes)} to {max(sizes)} tetrahedra; {pace}")


def our_hyperbolic_pieces(signature):
    return sum(piece.kind == "hyperbolic" for piece in kn.decompose(signature).pieces)


@method("our script over its surfaces")
def reginas_hyperbolic_pieces(signature):
    """Cut along the first essential torus that streams by, until no piece has one.

    Strict angles end the work on a piece. No fibration, matrix or volume is computed.
    """
    import regina

    def parts_beyond_a_torus(t):
        search = regina.TreeEnumeration(t, regina.NormalCoords.Quad)
        while search.next():
            surface = search.buildSurface()
            if not surface.isCompact() or surface.eulerChar() or surface.isThinEdgeLink()[0]:
                continue
            torus = surface if surface.isTwoSided() else surface * 2
            parts = sorted(torus.cutAlong().triangulateComponents(), key=lambda part: part.size())
            for part in parts:
                part.simplify()
                if len(parts) > 1 and (part.isSolidTorus() or part.isTxI()):
                    break
            else:
                return parts
        return []

    waiting, count = [regina.Triangulation3(signature)], 0
    while waiting:
        t = waiting.pop()
        t.finiteToIdeal()
        t.simplify()
        if t.hasStrictAngleStructure():
            count += 1
        else:
            waiting += parts_beyond_a_torus(t)
    return count


@pytest.mark.work("the hyperbolic pieces of ten manifolds glued from 2 pieces, and ten from 2 to 6")
@pytest.mark.parametrize("k", range(10))
@pytest.mark.parametrize("most", [2, 6])
def test_glued_manifolds_beside_regina(race, most, k):
    *_, (_, _, t) = glued_manifolds(k + 1, most)
    race(
        our_hyperbolic_pieces,
        reginas_hyperbolic_pieces,
        t.isosig(),
        size=t.size,
        limit=3,
        agree=lambda ours, theirs: ours >= theirs,  # Regina may miss strict angles, or a torus
    )
