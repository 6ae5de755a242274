"""Quad vertex surfaces.

The solver was tuned on Weber–Seifert, and on other members of these families.
"""

import time
from functools import partial

import pytest

import kneser as kn
from bench import families
from bench.peer_methods import ALGORITHMS, IDEAL_QUAD_COUNT, QUAD_COUNT, TREE, quad_surfaces
from bench.peers import Method
from bench.timing import peak_megabytes, time_call
from tests.support.inputs import WEBER_SEIFERT


def count(signature, **options):
    return len(kn.vertex_surfaces(signature, **options))


CENSUS = [
    pytest.param(family, size, id=f"{name}-{size}", marks=[pytest.mark.long] * (size > 17))
    for name, family in [
        ("closed", families.closed_hyperbolic),
        ("cusped", families.cusped_hyperbolic),
    ]
    for size in range(16, 22)
]


@pytest.mark.long
@pytest.mark.work("quad vertex surfaces of Weber–Seifert")
@pytest.mark.exhaustive
def test_weber_seifert(race):
    assert race(count, TREE, WEBER_SEIFERT, size=23, limit=900) == 698


@pytest.mark.work("peak memory of a process that lists Weber–Seifert's surfaces")
def test_memory(figure):
    figure(f"{peak_megabytes(count, WEBER_SEIFERT):.0f} MB")


@pytest.mark.two_cores
@pytest.mark.work("Weber–Seifert on two threads against one, by the wall clock")
def test_threads(figure):
    def seconds(threads):
        call = lambda: count(WEBER_SEIFERT, threads=threads)  # noqa: E731
        return time_call(call, clock=time.perf_counter).seconds

    # In turns, so that a slow spell of the machine falls on both.
    one, two = map(min, zip(*[(seconds(1), seconds(2)) for _ in range(8)], strict=True))
    figure(f"{one / two:.2f}×")


@pytest.mark.parametrize(("family", "size"), CENSUS)
@pytest.mark.work("closed and cusped hyperbolic manifolds, 16 to 21 tetrahedra")
def test_census(race, family, size):
    theirs = QUAD_COUNT if family is families.closed_hyperbolic else IDEAL_QUAD_COUNT
    race(count, theirs, family(size, seed=1)[0], size=size, limit=10)


def basics(signature):
    t = kn.Triangulation.from_isosig(signature)
    return t.isosig(), str(t.homology()), len(kn.vertex_surfaces(t))


def regina_basics(signature, algorithm):
    import regina

    t = regina.Triangulation3(signature)
    return t.isoSig(), str(t.homology()), len(quad_surfaces(t, algorithm))


@pytest.mark.parametrize("size", range(2, 10))
@pytest.mark.parametrize("cusped", [False, True])
@pytest.mark.work("signature, homology and quad surfaces, 2 to 9 tetrahedra")
def test_small(race, cusped, size):
    closed = families.lens_spaces if size < 6 else families.seifert_spaces
    (signature,) = families.cusped_census(size) if cusped else closed(size, seed=1)
    theirs = [Method(partial(regina_basics, algorithm=a), label) for a, label in ALGORITHMS.items()]
    race(basics, theirs, signature, size=size)
