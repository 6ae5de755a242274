"""Long layerings, cusps of genus 2, and large lists.

Long layerings are left out of the search for spheres, so it should cost about their length. Beside
a cusp of genus 2, it needs no list. Regina's own search does not finish on long layerings, but it
can name the standard ones, and the race allows that.
"""

import math
import random

import pytest

import kneser as kn
from bench import families
from bench.peer_methods import ZERO_EFFICIENCY, regina_call
from bench.peers import method
from bench.phrases import duration, rounded
from bench.timing import measure, time_call
from kneser import examples

GENUS_TWO = "wLALvwPMMvQLMPAkccbfillimmkmqqsstruuuvvaafiaaafaawvnnaappffftv"


def random_lens(size):
    """A lens space whose continued fraction has random terms from 1 to 3."""
    rng, p, q = random.Random(size), 3, 1
    while size > 0:
        term = rng.randint(1, 3)
        p, q, size = term * p + q, p, size - term
    return examples.lens(p, q)


#: Each makes a triangulation of about the given size.
LAYERED = {
    "L(n,1)": lambda n: examples.lens(n, 1),
    "random lens": random_lens,
    "twisted loop": lambda n: examples.layered_loop(n, twisted=True),
    "Seifert": lambda n: examples.seifert([(n // 3 + k, 1) for k in range(3)]),
    "filled figure eight": lambda n: examples.figure_eight().fill([(1, n)]),
}


@method("`StandardTriangulation.recognise`")
def is_named_irreducible(signature):
    """Yes, for a lens space or a Seifert space over a sphere, if its homology is finite."""
    import regina

    t = regina.Triangulation3(signature)
    try:
        space = (found := regina.StandardTriangulation.recognise(t)) and found.manifold()
    except regina.InvalidArgument:  # its parameters have overflowed
        return None
    is_fibred = isinstance(space, regina.SFSpace) and not space.baseGenus()
    is_named = is_fibred or isinstance(space, regina.LensSpace)
    return (is_named and not space.homology().rank()) or None


@pytest.mark.work("`is_irreducible`, layerings of 1,000 tetrahedra")
@pytest.mark.parametrize("family", LAYERED)
def test_irreducible(race, family):
    t = LAYERED[family](1000)
    theirs = [is_named_irreducible, regina_call("isIrreducible")]
    assert race(kn.is_irreducible, theirs, t.isosig(), size=t.size, limit=3)


@pytest.mark.work("`is_zero_efficient`, layerings of 30 tetrahedra")
@pytest.mark.parametrize("family", LAYERED)
def test_short_layerings(race, family):
    t = LAYERED[family](30)
    race(kn.is_zero_efficient, ZERO_EFFICIENCY, t.isosig(), size=t.size, limit=3)


@pytest.mark.work("`is_zero_efficient`, layerings of 1,000 and of 10,000 tetrahedra")
@pytest.mark.parametrize("family", LAYERED)
def test_growth_with_the_length(figure, family):
    short, long = (
        time_call(kn.is_zero_efficient, LAYERED[family](n)).seconds for n in (1_000, 10_000)
    )
    power = math.log10(long / short)
    figure(f"{family}: {duration(short)} and {duration(long)}, as the power {power:.1f}")


@method("the first quad vertex surface of `TreeEnumeration`")
def has_a_surface(signature):
    import regina

    t = regina.Triangulation3(signature)
    return regina.TreeEnumeration(t, regina.NormalCoords.Quad).next()


@method("`linkingSurface` of an edge")
def has_an_edge_link(signature):
    import regina

    t = regina.Triangulation3(signature)
    return any(not t.linkingSurface(edge)[0].isVertexLinking() for edge in t.edges()) or None


@pytest.mark.work("`find_surface`, any surface in L(303,1)")
def test_any_surface(race):
    signature = examples.lens(303, 1).isosig()
    theirs = [has_an_edge_link, has_a_surface]
    assert race(lambda s: kn.find_surface(s) is not None, theirs, signature, size=300, limit=3)


def grown(seed):
    """`GENUS_TWO` after 18 random 2-3 moves, which join no two finite vertices."""
    rng, t = random.Random(seed), kn.load(GENUS_TWO)
    for _ in range(18):
        moves = list(t.moves("2-3"))
        rng.shuffle(moves)
        t = next(
            result
            for result in map(t.apply, moves)
            if all(any(result.vertices[v].is_ideal for v in e.vertices) for e in result.edges)
        )
    return t


@pytest.mark.work("`is_zero_efficient` with a cusp of genus 2, 40 tetrahedra")
@pytest.mark.parametrize("seed", range(100, 105))
def test_genus_two(race, seed):
    race(
        kn.is_zero_efficient,
        [regina_call("isZeroEfficient")],
        grown(seed).isosig(),
        size=40,
        limit=3,
    )


@pytest.mark.long
@pytest.mark.work("quad vertex surfaces, closed hyperbolic, 26 to 34 tetrahedra")
@pytest.mark.parametrize("size", range(26, 35, 2))
def test_large_lists(figure, size):
    [signature] = families.closed_hyperbolic(size, seed=23)
    surfaces, case = measure(kn.vertex_surfaces, signature)
    seconds, pivots = case["seconds"], case["pivots"]
    text = f"{size}: {len(surfaces):,} in {duration(seconds)}, {rounded(pivots)} pivots"
    figure(text, seconds=seconds, pivots=pivots)
