"""Searches of the Pachner graph."""

from itertools import islice

import pytest

from kneser import (
    InvalidInput,
    LimitExceeded,
    PreconditionError,
    SearchTimeout,
    examples,
    load,
    pachner_path,
    retriangulations,
)
from kneser.triangulation.moves.simplify import scramble
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs


def graphs_by_regina(signatures, height):
    import regina

    def graph(signature):
        found = []
        regina.Triangulation3(signature).retriangulate(height, 1, lambda _, t: note(found, t))
        return sorted(found)

    def note(found, t):
        found.append(t.isoSig())
        return False

    return [graph(signature) for signature in signatures]


@needs("regina")
def test_the_graph_is_reginas():
    signatures = [s for s in random_mixture(100) if load(s).size <= 3] + ["fvPQcdecedekrsnrs"]
    for signature, graph in zip(signatures, ask(graphs_by_regina, signatures, 2), strict=True):
        assert sorted(t.isosig() for t in retriangulations(signature, height=2)) == graph


def test_the_walk_starts_at_home_and_ignores_the_thread_count():
    t = examples.weber_seifert()
    walk = list(islice(retriangulations(t, height=3), 30_000))
    assert walk[0] is t
    assert len(walk) > 10_000
    assert walk == list(islice(retriangulations(t, height=3, threads=3), 30_000))


def test_large_triangulations_are_searched_too():
    t = scramble(examples.poincare(), 5500, 0)
    assert t.size > 2700  # where keys need wider entries
    near = list(islice(retriangulations(t, height=0), 4))
    assert [u.size for u in near] == [t.size] + 3 * [t.size - 1]
    assert near[1].is_closed
    assert near[1].homology().is_trivial


def distances(t, ceiling):
    found, queue = {t.isosig(): 0}, [t]
    for u in queue:
        here = found[u.isosig()]
        for move in u.moves("3-2") + (u.moves("2-3") if u.size < ceiling else []):
            if (v := u.apply(move)).isosig() not in found:
                found[v.isosig()] = here + 1
                queue.append(v)
    return found


def after(t, moves):
    for move in moves:
        t = t.apply(move)
    return t


@pytest.mark.parametrize("signature", ["cMcabbgqs", "cPcbbbiht", "dHbabj"])
def test_paths_are_shortest(signature):
    t = load(signature)
    for target, distance in list(distances(t, 5).items())[::3]:
        path = pachner_path(t, target, height=5 - max(load(target).size, t.size))
        assert len(path) == distance
        assert after(t, path).isosig() == target


def test_a_path_may_change_the_number_of_vertices():
    one = examples.poincare()
    two = one.apply(one.moves("1-4")[0])
    two = two.apply(two.moves("2-3")[0])
    for a, b in ((one, two), (two, one)):
        assert after(a, pachner_path(a, b)).is_isomorphic(b)


def test_there_may_be_no_path():
    assert pachner_path(examples.lens(7, 1), examples.lens(7, 2), height=2) is None
    assert pachner_path(examples.poincare(), examples.rp3()) is None


def test_limits():
    t = examples.weber_seifert()
    seen = []
    with pytest.raises(LimitExceeded, match="100,000 bytes"):
        seen.extend(retriangulations(t, height=2**70, memory=100_000))
    assert 300 < len(seen) < 1000
    with pytest.raises(SearchTimeout):
        sum(1 for _ in retriangulations(t, height=9, timeout=0.05))


def test_bad_arguments_are_refused_at_once():
    for options in ({"height": -1}, {"height": None}, {"memory": 0}, {"threads": 0}):
        with pytest.raises(InvalidInput):
            retriangulations("cPcbbbiht", **options)
        with pytest.raises(InvalidInput):
            pachner_path("cPcbbbiht", "cPcbbbiht", **options)
    for signature in ("a", "baabaa"):
        with pytest.raises(PreconditionError, match="connected"):
            retriangulations(signature)
