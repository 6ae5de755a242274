"""Quad vertex surfaces."""

import time
from functools import partial

import pytest

import kneser as kn
from bench import families
from bench.timing import peak_megabytes, time_call
from tests.support.inputs import WEBER_SEIFERT


def count(signature, **options):
    return len(kn.vertex_surfaces(signature, **options))


def regina_surfaces(t, algorithm):
    import regina

    choice = getattr(regina.NormalAlg, algorithm)
    return regina.NormalSurfaces(t, regina.NormalCoords.Quad, regina.NormalList.Vertex, choice)


def regina_count(signature, algorithm):
    import regina

    return len(regina_surfaces(regina.Triangulation3(signature), algorithm))


ALGORITHMS = ["VertexTree", "VertexDD"]
REGINA = [partial(regina_count, algorithm=name) for name in ALGORITHMS]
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
def test_weber_seifert(race):
    assert race(count, REGINA[0], WEBER_SEIFERT, size=23, limit=900) == 698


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
    race(count, REGINA, family(size, seed=1)[0], size=size, limit=20)


@pytest.mark.parametrize(("family", "size"), CENSUS)
@pytest.mark.work("hyperbolic manifolds, 16 to 21 tetrahedra, against Regina's default method")
def test_census_by_default(race, family, size):
    default = partial(regina_count, algorithm="Default")
    race(count, default, family(size, seed=1)[0], size=size, limit=20)


def basics(signature):
    t = kn.Triangulation.from_isosig(signature)
    return t.isosig(), str(t.homology()), len(kn.vertex_surfaces(t))


def regina_basics(signature, algorithm):
    import regina

    t = regina.Triangulation3(signature)
    return t.isoSig(), str(t.homology()), len(regina_surfaces(t, algorithm))


@pytest.mark.parametrize("size", range(2, 10))
@pytest.mark.parametrize("cusped", [False, True])
@pytest.mark.work("signature, homology and quad surfaces, 2 to 9 tetrahedra")
def test_small(race, cusped, size):
    closed = families.lens_spaces if size < 6 else families.seifert_spaces
    (signature,) = families.cusped_census(size) if cusped else closed(size, seed=1)
    race(basics, [partial(regina_basics, algorithm=a) for a in ALGORITHMS], signature, size=size)
