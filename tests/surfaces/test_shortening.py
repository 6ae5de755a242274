"""The search for spheres without the long layerings, against the search of the whole cone."""

import random

import pytest

import kneser as kn
from kneser import examples
from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.searches import null_basis
from kneser.surfaces.equations import matching_cone
from kneser.surfaces.finding import layerings
from kneser.surfaces.finding.sphere_search import SphereSearch
from kneser.triangulation.core.perm import PERMS

#: The gluings of faces 0 and 3 that put a layer on each of the three edges of a level.
LAYERS = [
    [(1, 0, 2, 3), (0, 1, 3, 2)],
    [(2, 1, 0, 3), (0, 3, 2, 1)],
    [(1, 0, 3, 2), (1, 0, 3, 2)],
]


def layered(rng, words, loose):
    """A layering for each word in `LAYERS`, and some loose tetrahedra, glued up at random."""
    size, fixed, free = 0, [], []
    for word in words:
        free += [(size, 1), (size, 2), (size + len(word), 0), (size + len(word), 3)]
        for tet, letter in enumerate(word, size):
            fixed += [(tet, f, tet + 1, p) for f, p in zip((0, 3), LAYERS[letter], strict=True)]
        size += len(word) + 1
    if len(words) == 2 and rng.random() < 0.7:  # back to back, so that they nearly cancel
        fixed += [(free[2][0], f, size - 1, (0, 1, 2, 3)) for f in (0, 3)]
        free = free[:2] + free[4:6]
    free += [(size + tet, f) for tet in range(loose) for f in range(4)]
    for _ in range(300):
        faces = rng.sample(free, len(free) - 2 * (rng.random() < 0.1))
        gluings = [
            (a, f, b, rng.choice([p for p in PERMS if p[f] == g]))
            for (a, f), (b, g) in zip(faces[::2], faces[1::2], strict=True)
        ]
        t = kn.Triangulation.from_gluings(size + loose, fixed + gluings)
        if t.is_valid and t.is_orientable and t.is_connected and len(t.vertices) == 1:
            return t
    return layered(rng, words, loose + 1)


def compare(t, octagons, monkeypatch):
    """Check that both searches agree. Return whether they find a surface; None if t is not cut."""
    monkeypatch.setattr(tuning, "FEW_TETRAHEDRA", -1)
    monkeypatch.setattr(tuning, "LEAST_LAYERS", 2)
    monkeypatch.setattr(tuning, "SHORTENED_SHARE", 0.01)
    monkeypatch.setattr(tuning, "LEAST_SHORTENED", 1)
    short = SphereSearch(t, Run(), octagons=octagons)
    if short.size == t.size:
        return None
    monkeypatch.setattr(tuning, "LEAST_SHORTENED", 10**9)
    whole = SphereSearch(t, Run(), octagons=octagons)
    assert short.advance()
    assert whole.advance()
    assert (short.surface is None) == (whole.surface is None), t.isosig()
    if short.surface:
        coords = "quad-oct" if octagons else "quad"
        ray = short.surface.vector(coords)
        surface = kn.NormalSurface(t, ray, coords)
        assert surface.is_connected
        assert surface.euler_characteristic > surface.octagons
        columns = matching_cone(t, coords, closed=True)._system().by_column
        assert len(null_basis(columns, [j for j, x in enumerate(ray) if x])) == 1
    return short.surface is not None


@pytest.mark.parametrize("octagons", [False, True])
def test_stacks_on_a_torus(octagons, monkeypatch):
    rng, outcomes = random.Random(1), set()
    for _ in range(60):
        word = rng.choices(range(3), [9, 9, 1], k=rng.randint(4, 9))
        outcomes.add(compare(layered(rng, [word], rng.randrange(3)), octagons, monkeypatch))
    assert outcomes >= {False, True}


@pytest.mark.parametrize("octagons", [False, True])
def test_chains_round_a_hinge(octagons, monkeypatch):
    monkeypatch.setattr(layerings, "_keeps_curves", lambda *_: False)
    rng, outcomes = random.Random(2), set()
    for count in [1, 1, 1, 2] * 3:
        words = [[0] * rng.randint(21, 24) for _ in range(count)]
        outcomes.add(compare(layered(rng, words, 0), octagons, monkeypatch))
    assert outcomes >= {False, True}


def fibonacci_lens(size):
    p, q = 3, 2
    for _ in range(size):
        p, q = p + q, p
    return examples.lens(p, q)


@pytest.mark.parametrize(
    "make",
    [
        lambda n: examples.lens(n, 1),
        fibonacci_lens,
        lambda n: examples.layered_loop(n, twisted=True),
        lambda n: examples.seifert([(2, 1), (n, 1), (n + 1, -1)]),
    ],
    ids=["lens", "Fibonacci lens", "loop", "Seifert"],
)
def test_the_search_does_not_grow_with_the_length(make):
    nodes = []
    for t in map(make, (101, 1001)):
        search = SphereSearch(t, run := Run())
        assert search.advance()
        assert search.surface is None
        assert search.size < 30
        nodes.append(run.nodes)
    assert nodes[1] <= 2 * nodes[0]
    assert kn.is_irreducible(t)


def test_surfaces_that_cross_every_layer():
    disc = kn.find_sphere_or_disc(examples.layered_solid_torus(1, 800))
    assert (disc.euler_characteristic, disc.has_boundary) == (1, True)
    assert not kn.is_irreducible(examples.lens(700, 1).connected_sum(fibonacci_lens(300)))


def test_any_surface_in_a_long_chain_needs_no_tree():
    t, reports = examples.lens(303, 1), []
    for coords in ("quad", "almost-normal"):
        found = kn.find_surface(t, coords, euler=0, progress=reports.append)
        assert kn.NormalSurface(t, found.vector(coords), coords).euler_characteristic == 0
    assert not any(report.nodes for report in reports)
    assert kn.find_surface(t, euler=(1, None)) is None


@pytest.mark.parametrize(
    "t", ["cMcabbjaj", "cMcabbgqw", "bGaj", "cPcbbbiht", "dLQacccbnjk", "fvPQcdecedekrsnrs"]
)
def test_the_shortcuts_of_find_surface_change_no_answer(t, monkeypatch):
    first = [1] + [0] * (3 * kn.load(t).size - 1)
    wishes = [
        {"closed": True},
        {"equations": [[1 - a for a in first]]},
        {"inequalities": [[2 * a - 1 for a in first]]},
        {"max_weight": 4},
        *({"euler": euler} for euler in (-2, 0, 1, 2)),
    ]
    expected = [kn.find_surface(t, **wish) is None for wish in wishes]
    monkeypatch.setattr(tuning, "LONG_CHAINS", 1)
    assert [kn.find_surface(t, **wish) is None for wish in wishes] == expected
