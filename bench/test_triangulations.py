"""Signatures and homology.

A case of 2 to 9 tetrahedra is a batch of 200 triangulations of one size.
"""

import functools
import random

import pytest

from bench.peers import method
from kneser import Triangulation, examples

SIZES = range(2, 10)
COUNT = 200


@functools.cache
def small_triangulations(size):
    """Signatures of one size, closed, bounded and ideal: small examples after random 2-3 moves."""
    rng = random.Random(size)
    starts = [examples.lens(p, 1) for p in range(5, 10)] + [examples.poincare(), examples.rp2xs1()]
    starts += [examples.layered_solid_torus(1, b) for b in range(3, 7)]
    starts += [examples.figure_eight(), examples.trefoil(), examples.whitehead_link()]
    found = []
    for t in rng.choices([t for t in starts if t.size <= size], k=COUNT):
        while t.size < size:
            t = t.apply(rng.choice(t.moves("2-3")))
        found.append(t.isosig())
    return found


def our_signatures(signatures):
    return [Triangulation.from_isosig(s).isosig() for s in signatures]


def regina_signatures(signatures):
    from regina import Triangulation3

    return [Triangulation3.fromIsoSig(s).isoSig() for s in signatures]


@pytest.mark.work("decode and encode signatures, 2 to 9 tetrahedra")
@pytest.mark.parametrize("size", SIZES)
def test_signatures(race, size):
    race(our_signatures, regina_signatures, small_triangulations(size), size=size)


def our_skeleta(signatures):
    return [(t.is_valid, len(t.edges)) for t in map(Triangulation.from_isosig, signatures)]


def regina_skeleta(signatures):
    from regina import Triangulation3

    return [(t.isValid(), t.countEdges()) for t in map(Triangulation3.fromIsoSig, signatures)]


@pytest.mark.work("skeleton and validity, 2 to 9 tetrahedra")
@pytest.mark.parametrize("size", SIZES[::7])
def test_skeleta(race, size):
    race(our_skeleta, regina_skeleta, small_triangulations(size), size=size)


def our_homology(signatures):
    return [str(Triangulation.from_isosig(s).homology()) for s in signatures]


@method("`homology`")
def regina_homology(signatures):
    from regina import Triangulation3

    return [str(Triangulation3.fromIsoSig(s).homology()) for s in signatures]


@method("the abelianised fundamental group")
def regina_homology_by_group(signatures):
    from regina import Triangulation3

    return [str(Triangulation3.fromIsoSig(s).group().abelianisation()) for s in signatures]


REGINA_HOMOLOGY = [regina_homology, regina_homology_by_group]


@pytest.mark.work("homology, 2 to 9 tetrahedra")
@pytest.mark.parametrize("size", SIZES)
def test_small_homology(race, size):
    race(our_homology, REGINA_HOMOLOGY, small_triangulations(size), size=size)


@method("SnapPy's `homology`", "snappy")
def snappys_homology(signatures):
    from regina import AbelianGroup
    from snappy import Triangulation

    groups = (Triangulation(s).homology() for s in signatures)
    return [str(AbelianGroup(0, [int(n) for n in h.elementary_divisors()])) for h in groups]


@pytest.mark.long
@pytest.mark.work("homology of Weber–Seifert subdivided twice")
def test_large_homology(race):
    t = examples.weber_seifert().subdivide().subdivide()
    methods = [snappys_homology, *REGINA_HOMOLOGY]
    assert race(our_homology, methods, [t.isosig()], size=t.size, limit=10) == ["3 Z_5"]
