"""The families and named examples are the manifolds that they claim to be."""

import math
import random

import pytest

from kneser import AbelianGroup, InvalidInput, LimitExceeded, examples
from kneser.triangulation.algebra.smith import cokernel
from tests.support.oracle import ask, needs
from tests.triangulation.marked import assert_sound_curves

COPRIME = [(p, q) for p in range(30) for q in range(max(p, 2)) if math.gcd(p, q) == 1]


def regina_examples(name, parameters):
    import regina

    return [getattr(regina.Example3, name)(*row).isoSig() for row in parameters]


@needs("regina")
@pytest.mark.parametrize(
    ("ours", "theirs", "parameters"),
    [
        (examples.lens, "lens", [pair for pair in COPRIME if pair != (1, 1)]),
        (examples.layered_solid_torus, "lst", COPRIME),
        (
            lambda n, twisted: examples.layered_loop(n, twisted=twisted),
            "layeredLoop",
            [(n, twisted) for n in range(1, 9) for twisted in (False, True)],
        ),
    ],
)
def test_same_triangulations_as_regina(ours, theirs, parameters):
    for row, expected in zip(parameters, ask(regina_examples, theirs, parameters), strict=True):
        assert (ours(*row).isosig(), ours(*row).is_oriented) == (expected, True), row


def test_lens_spaces_have_consistent_orientations():
    def signs(a, b):
        return {m.tetrahedron(0)[1].sign for m in a.isomorphisms(b)}

    for p, q in COPRIME:
        if p > 2:
            assert 1 in signs(examples.lens(p, q), examples.lens(p, pow(q, -1, p)))
            assert -1 in signs(examples.lens(p, q), examples.lens(p, -q))
            assert examples.lens(-p, q) == examples.lens(p, -q)


def test_huge_parameters():
    p, q = 1, 1
    for _ in range(3000):
        p, q = p + q, p
    assert examples.lens(p, q).homology() == AbelianGroup(0, [p])
    for build in (
        lambda: examples.lens(10**40, 1),
        lambda: examples.seifert([(1, 10**12)]),
        lambda: examples.handlebody(10**12),
        lambda: examples.layered_loop(10**5000),
    ):
        with pytest.raises(LimitExceeded, match="too many"):
            build()


def random_fibres(count):
    rng = random.Random(0)
    pairs = [(a, b) for a in range(-3, 8) for b in range(-8, 9) if a and math.gcd(a, b) == 1]
    return [rng.choices(pairs, k=rng.randint(0, 5)) for _ in range(count)]


def test_seifert_homology():
    for fibres in random_fibres(300):
        k = len(fibres)
        rows = [{i: a, k: b} if b else {i: a} for i, (a, b) in enumerate(fibres)]
        t = examples.seifert(fibres)
        assert (t.is_valid, t.is_closed, t.is_oriented) == (True, True, True), fibres
        assert t.homology() == cokernel(k + 1, (), [*rows, dict.fromkeys(range(k), 1)]), fibres


def regina_seifert_names(cases):
    import regina

    def names(fibres, signature):
        space = regina.SFSpace()
        for a, b in fibres:
            space.insertFibre(abs(a), b if a > 0 else -b)
        space.reduce()
        t = regina.Triangulation3.fromIsoSig(signature)
        found = regina.StandardTriangulation.recognise(t)
        return space.name(), found and found.manifold() and found.manifold().name()

    return [names(*case) for case in cases]


@needs("regina")
def test_regina_names_the_seifert_spaces():
    cases = [(fibres, examples.seifert(fibres).isosig()) for fibres in random_fibres(150)]
    named = [pair for pair in ask(regina_seifert_names, cases) if pair[1]]
    assert len(named) > 100
    assert [found for _, found in named] == [expected for expected, _ in named]


def regina_genera(signatures):
    import regina

    return [regina.Triangulation3.fromIsoSig(s).recogniseHandlebody() for s in signatures]


@needs("regina")
def test_handlebodies():
    bodies = [examples.handlebody(genus) for genus in range(5)]
    assert ask(regina_genera, [t.isosig() for t in bodies]) == list(range(5))
    assert [(t.size, len(t.vertices)) for t in bodies[1:]] == [(1, 1), (4, 1), (7, 1), (10, 1)]


@pytest.mark.parametrize(
    ("name", "homology", "boundary"),
    [
        ("sphere", "0", []),
        ("ball", "0", ["sphere"]),
        ("solid_torus", "Z", ["torus"]),
        ("solid_klein_bottle", "Z", ["Klein bottle"]),
        ("s2xs1", "Z", []),
        ("rp3", "Z_2", []),
        ("rp2xs1", "Z + Z_2", []),
        ("three_torus", "3 Z", []),
        ("poincare", "0", []),
        ("weeks", "2 Z_5", []),
        ("weber_seifert", "3 Z_5", []),
        ("gieseking", "Z", ["Klein bottle"]),
        ("figure_eight", "Z", ["torus"]),
        ("trefoil", "Z", ["torus"]),
        ("whitehead_link", "2 Z", ["torus"] * 2),
        ("borromean_rings", "3 Z", ["torus"] * 3),
    ],
)
def test_named_examples(name, homology, boundary):
    t = getattr(examples, name)()
    assert str(t.homology()) == homology
    assert [str(b.surface) for b in t.boundary_components] == boundary
    assert_sound_curves(t, len(boundary) if t.is_ideal else 0)


def test_sphere_bundles():
    assert examples.sphere_bundle().is_orientable
    assert not examples.sphere_bundle(twisted=True).is_orientable


@pytest.mark.parametrize(
    ("build", "arguments", "cause"),
    [
        (examples.lens, (4, 2), r"gcd\(4, 2\) = 2"),
        (examples.lens, (0, 0), "coprime"),
        (examples.lens, (5.0, 1), "integer"),
        (examples.layered_solid_torus, (-1, 2), "negative"),
        (examples.layered_loop, (0,), "at least 1"),
        (examples.seifert, ([(0, 1)],), "a ≠ 0"),
        (examples.seifert, ([2, 1],), "pair"),
        (examples.seifert, (3,), "list"),
        (examples.handlebody, (-1,), "at least 0"),
    ],
)
def test_bad_parameters(build, arguments, cause):
    with pytest.raises(InvalidInput, match=cause):
        build(*arguments)
