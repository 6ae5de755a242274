"""Angle structures."""

import random
import time
from itertools import count, islice

import pytest

import kneser as kn
from bench import families
from bench.peer_methods import by_hyperbolic_structure, regina_call
from bench.peers import Method, method
from tests.angles.inputs import braid_exterior, cyclic_cover


def taut(signature):
    return len(kn.taut_structures(signature))


def first_taut(signature, most):
    return sum(1 for _ in islice(kn.iter_taut_structures(signature), most))


def veering(signature):
    return len(kn.veering_structures(signature))


def vertex(signature):
    return len(kn.vertex_angle_structures(signature))


def strict(signature):
    return kn.strict_angle_structure(signature) is not None


def regina_methods(taut_only, tally=len):
    def using(algorithm):
        def answer(signature):
            import regina

            hint = getattr(regina.AngleAlg, algorithm)
            return tally(regina.AngleStructures(regina.Triangulation3(signature), taut_only, hint))

        return answer

    return [Method(using("Tree"), "tree traversal"), Method(using("DD"), "double description")]


@method("`TautEnumeration`")
def regina_first_taut(signature, most):
    import regina

    t = regina.Triangulation3(signature)
    return sum(1 for _ in islice(iter(regina.TautEnumeration(t).next, False), most))


REGINA = {
    taut: regina_methods(True),
    veering: regina_methods(True, lambda found: sum(s.isVeering() for s in found)),
    vertex: regina_methods(False),
    strict: [regina_call("hasStrictAngleStructure"), by_hyperbolic_structure(True)],
}


def link_exterior(size, seed):
    """The first exterior of a closed braid with this many tetrahedra, or up to 5% more."""
    crossings = size // 2
    attempts = count(100 * seed)
    while True:
        t = braid_exterior(max(crossings, 8), next(attempts))
        if size <= t.size <= 1.05 * size:
            return t
        crossings = round(crossings * 1.02 * size / t.size)


def sizes(quick, long):
    return [*quick, *(pytest.param(size, marks=pytest.mark.long) for size in long)]


@pytest.mark.parametrize("size", sizes([], [30, 40, 50]))
@pytest.mark.work("all taut structures of link exteriors, 30 to 50 tetrahedra")
def test_taut(race, size):
    """Most exteriors have millions, which would take Regina hours; these have under 200,000."""
    exteriors = (link_exterior(size, seed) for seed in count())
    t = next(t for t in exteriors if 0 < first_taut(t, 200_000) < 200_000)
    race(taut, REGINA[taut][0], t.isosig(), size=t.size, limit=8)


@pytest.mark.parametrize("size", sizes([70], [85, 100]))
@pytest.mark.work("the first 20,000 taut structures, 70 to 100 tetrahedra")
def test_taut_stream(race, size):
    t = link_exterior(size, seed=1)
    race(first_taut, regina_first_taut, t.isosig(), 20_000, size=t.size, limit=8)


@pytest.mark.parametrize("size", sizes([100], [150, 200, 300]))
@pytest.mark.work("strict angle structure, 100 to 300 tetrahedra")
def test_strict(race, size):
    t = link_exterior(size, seed=1)
    race(strict, REGINA[strict], t.isosig(), size=t.size, limit=3)


@pytest.mark.parametrize(("size", "degree"), [(2000, 1), (300, 7)])
@pytest.mark.work("strict angle structure, about 2,000 tetrahedra")
def test_strict_large(figure, size, degree):
    t = link_exterior(size, seed=1)
    t = cyclic_cover(t, degree, random.Random(0)) if degree > 1 else t
    start = time.process_time()
    certificate = kn.prove("strict-angle-structure", t)
    seconds = time.process_time() - start
    assert kn.verify(certificate).answer == certificate.answer
    figure(f"{'yes' if certificate.answer else 'no'} in {seconds:.2f} s, {t.size:,} tetrahedra")


@pytest.mark.parametrize("size", sizes([12], [13, 14]))
@pytest.mark.work("vertex angle structures, link exteriors of 12 to 14 tetrahedra")
def test_vertex(race, size):
    (signature,) = families.table_links(size)
    # Regina has only double description for these, whatever the hint.
    race(vertex, REGINA[vertex][1], signature, size=size, limit=10)


@pytest.mark.parametrize("size", sizes([2, 9], [3, 5, 7]))
@pytest.mark.parametrize("ours", [strict, taut, veering, vertex])
@pytest.mark.work("strict, taut, veering and vertex structures, 2 to 9 tetrahedra")
def test_small(race, ours, size):
    race(ours, REGINA[ours], *families.cusped_census(size), size=size)
