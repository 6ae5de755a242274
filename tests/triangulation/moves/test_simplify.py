"""Simplification: what it keeps, how far it gets, and its log."""

import random
from collections import Counter

import pytest

from kneser import InvalidInput, PreconditionError, SearchTimeout, Triangulation, examples
from kneser.check.core.triangulation import Triangulation as Piece
from kneser.check.facts.moves import replay
from kneser.common.run import Run
from kneser.triangulation.moves._mesh import KINDS
from kneser.triangulation.moves.move import result_of, steps_of
from kneser.triangulation.moves.simplify import scramble, simplify
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs
from tests.triangulation.moves.laws import check_curves, invariants, starts, wanderings


def fewest_vertices(t):
    def on(boundary):
        if boundary.is_ideal or boundary.euler_characteristic <= 0:
            return 1
        return boundary.euler_characteristic + 1

    return sum(on(boundary) for boundary in t.boundary_components) or 1


def table(t):
    return [[g and (g[0], tuple(g[1])) for g in tet.gluings] for tet in t.tetrahedra]


def awkward():
    """Small triangulations with spare vertices of every sort, and larger ones."""
    found = [t for t, _ in wanderings(26, 12, seed=3)]
    for seed, t in enumerate(starts()):
        found += [scramble(t.with_curves(), 60, seed), t.with_curves().subdivide()]
    return found


def test_simplification_keeps_the_manifold_and_never_grows():
    for seed, t in enumerate(awkward()):
        u = t.simplify(seed=seed)
        assert invariants(u) == invariants(t)
        assert u.size <= t.size
        assert not any(u.moves(kind) for kind in ("3-2", "2-0 edge", "2-1", "collapse", "shell"))
        check_curves(u)


@needs("regina")
def test_the_fewest_vertices_are_reached():
    inputs = [*map(Triangulation.from_isosig, random_mixture(100)), *awkward()]
    for seed, t in enumerate(inputs):
        u = simplify(t, Run(), seed=seed, effort=seed % 2, grow=True)
        assert len(u.vertices) == fewest_vertices(t), t
        assert invariants(u) == invariants(t)


def test_the_checker_replays_the_log_to_the_same_numbering():
    seen = Counter()
    for seed, t in enumerate(awkward()):
        for make in (
            lambda t, seed, log: scramble(t, 10, seed, log),
            lambda t, seed, log: simplify(t, Run(), seed=seed, log=log, grow=True),
        ):
            log = []
            u = make(t, seed, log)
            assert replay(Piece(table(t)), [list(step) for step in log]) == table(u)
            assert result_of(t, log) == u
            seen.update(kind for kind, _, _ in log)
    for t, move in wanderings(13, 15):
        log = steps_of(t, move)
        assert replay(Piece(table(t)), [list(step) for step in log]) == table(t.apply(move))
        seen.update(kind for kind, _, _ in log)
    assert set(seen) == set(KINDS)


def test_minimal_triangulations_are_found_again():
    for t in (examples.poincare(), examples.figure_eight(), examples.lens(21, 8), examples.weeks()):
        for seed in range(5):
            assert scramble(t, 100, seed).simplify(seed=seed).size == t.size
    assert examples.weber_seifert().subdivide().subdivide().simplify().size == 23


def test_scrambled_spheres_come_undone():
    for seed in range(100):
        assert scramble(examples.sphere(), 200, seed).simplify().size <= 2


def sizes_by_regina(signatures):
    import regina

    triangulations = [regina.Triangulation3(signature) for signature in signatures]
    for t in triangulations:
        t.simplify()
    return [t.size() for t in triangulations]


@needs("regina")
def test_results_are_as_small_as_reginas():
    cusped = (examples.figure_eight(), examples.whitehead_link(), examples.borromean_rings())
    inputs = [scramble(t, 40, seed).truncate() for t in cusped for seed in range(2)]
    theirs = ask(sizes_by_regina, [t.isosig() for t in inputs])
    assert sum(t.simplify().size for t in inputs) <= sum(theirs)


def test_the_seed_alone_decides_the_result():
    t = scramble(examples.borromean_rings(), 80, 0).truncate()
    assert t.simplify(seed=5) == t.simplify(seed=5, threads=2) == t.simplify_map(seed=5).target
    assert t.simplify(seed=5).gluings() == t._with_curves(None).simplify(seed=5).gluings()
    assert len({t.simplify(seed=seed) for seed in (0, 1, -1, 2**80 + 7)}) > 1


def test_a_minimal_triangulation_keeps_its_numbering():
    for t in (examples.weber_seifert(), examples.lens(9, 1), Triangulation.from_isosig("a")):
        assert t.simplify(height=1) == t


def test_components_are_simplified_side_by_side():
    t = Triangulation.from_isosig(scramble(examples.poincare(), 30, 0).isosig() + "baa" + "bkaagb")
    pieces = t.subdivide().simplify().components()
    assert sorted((u.size, len(u.vertices)) for u in pieces) == [(1, 1), (1, 3), (5, 1)]
    with pytest.raises(PreconditionError, match="components"):
        t.simplify(height=1)


def test_kept_edges_survive_as_the_same_graph():
    rng = random.Random(0)
    for seed, t in enumerate(awkward()):
        keep = rng.sample(range(len(t.edges)), min(len(t.edges), rng.randint(1, 3)))
        m = t.simplify_map(keep=keep, seed=seed, height=int(t.size < 9))
        assert invariants(m.target) == invariants(t)
        images = [m.edge(i)[0] for i in keep]
        assert len(set(images)) == len(keep)
        for i, j in zip(keep, images, strict=True):
            assert t.edges[i].is_boundary == m.target.edges[j].is_boundary
        ends = {
            t.tetrahedra[tet].vertices[p[end]]
            for tet, p in (t.edges[i].embeddings[0] for i in keep)
            for end in range(2)
        }
        assert len({m.vertex(v) for v in ends} - {None}) == len(ends)


def test_a_kept_knot_keeps_its_exterior():
    for seed in range(15):
        t = scramble(examples.lens(13, 5), 25, seed)
        for edge in t.edges:
            tet, p = edge.embeddings[0]
            if len({t.tetrahedra[tet].vertices[p[end]] for end in range(2)}) == 1:
                m = t.simplify_map(keep=[edge.index])
                after = m.target.pinch(m.edge(edge.index)[0])
                assert after.homology() == t.pinch(edge.index).homology()
                assert m.target.size < t.size


def test_height_leaves_a_local_minimum():
    stuck = 0
    for seed in range(150):
        t = scramble(Triangulation.from_isosig("cPcbbbajs"), 40, seed)
        if simplify(t, Run(), seed=seed, effort=0).size > 2:
            stuck += 1
            log = []
            u = simplify(t, Run(), seed=seed, effort=0, height=3, log=log)
            assert u.size == 2
            assert replay(Piece(table(t)), [list(step) for step in log]) == table(u)
    assert stuck


def test_simplification_obeys_a_timeout():
    with pytest.raises(SearchTimeout):
        simplify(examples.weber_seifert(), Run(timeout=0.02), effort=10**6)


@pytest.mark.parametrize(
    "options",
    [{"height": -1}, {"height": 1.0}, {"keep": 0}, {"keep": [2]}, {"keep": [-1]}, {"keep": "0"}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InvalidInput):
        examples.figure_eight().simplify(**options)


def test_an_invalid_triangulation_is_refused():
    with pytest.raises(PreconditionError, match="in reverse"):
        Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))]).simplify()
