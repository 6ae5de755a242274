"""Quad vertex surfaces, from the signature to the list."""

import time

import pytest

import kneser as kn
from bench import families
from bench.timing import peak_megabytes, time_call
from tests.support.inputs import WEBER_SEIFERT
from tests.support.oracle import ask


def count(signature, **options):
    return len(kn.vertex_surfaces(signature, **options))


def regina_count(signature, algorithm):
    import regina

    t = regina.Triangulation3(signature)
    return len(
        regina.NormalSurfaces(t, regina.NormalCoords.Quad, regina.NormalList.Vertex, algorithm)
    )


def regina_tree(signature):
    import regina

    return regina_count(signature, regina.NormalAlg.VertexTree)


def regina_double_description(signature):
    import regina

    return regina_count(signature, regina.NormalAlg.VertexDD)


REGINA = [regina_tree, regina_double_description]


@pytest.mark.long
@pytest.mark.work("quad vertex surfaces of Weber–Seifert", target="300×")
def test_weber_seifert(race):
    assert race(count, regina_tree, WEBER_SEIFERT, size=23, limit=1800) == 698


@pytest.mark.work("the same: peak memory of the process", target="under 200 MB")
def test_memory(figure):
    figure(f"{peak_megabytes(count, WEBER_SEIFERT):.0f} MB")


@pytest.mark.work("the same: two threads against one, by the wall clock", target="1.7×")
def test_threads(figure):
    def seconds(threads):
        call = lambda: count(WEBER_SEIFERT, threads=threads)  # noqa: E731
        return min(time_call(call, clock=time.perf_counter).seconds for _ in range(3))

    figure(f"{seconds(1) / seconds(2):.2f}×")


@pytest.mark.parametrize(
    "size", [pytest.param(n, marks=[pytest.mark.long] * (n > 17)) for n in range(16, 22)]
)
@pytest.mark.parametrize("family", [families.closed_hyperbolic, families.cusped_hyperbolic])
@pytest.mark.work("closed and cusped hyperbolic manifolds, 16 to 21 tetrahedra", target="20×")
def test_census(race, family, size):
    race(count, REGINA, family(size, seed=1)[0], size=size, limit=20)


def cusped_census(size):
    import snappy

    return snappy.OrientableCuspedCensus(tets=size)[1].triangulation_isosig(decorated=False)


def basics(signature):
    t = kn.Triangulation.from_isosig(signature)
    return t.isosig(), str(t.homology()), len(kn.vertex_surfaces(t))


def regina_basics(algorithm):
    def method(signature):
        import regina

        t = regina.Triangulation3(signature)
        choice = getattr(regina.NormalAlg, algorithm)
        found = regina.NormalSurfaces(t, regina.NormalCoords.Quad, regina.NormalList.Vertex, choice)
        return t.isoSig(), str(t.homology()), len(found)

    return method


@pytest.mark.parametrize("size", range(2, 10))
@pytest.mark.parametrize("cusped", [False, True])
@pytest.mark.work("signature, homology and quad surfaces, 2 to 9 tetrahedra", target="1×")
def test_small(race, cusped, size):
    closed = families.lens_spaces if size < 6 else families.seifert_spaces
    signature = ask(cusped_census, size) if cusped else closed(size, seed=1)[0]
    race(basics, [regina_basics("VertexTree"), regina_basics("VertexDD")], signature, size=size)
