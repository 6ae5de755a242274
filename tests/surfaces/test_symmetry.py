"""Listing vertex surfaces up to symmetry, and then taking images, gives the plain list."""

import itertools
import random
from functools import cache, partial

import pytest

from kneser.common import tuning
from kneser.common.errors import SearchTimeout
from kneser.common.run import Run
from kneser.lpcore.tree.search import stream_rays
from kneser.lpcore.tree.symmetry import symmetric_rays
from kneser.surfaces import equations
from kneser.surfaces.coordinates import COORDS, WITH_TRIANGLES
from kneser.surfaces.equations import matching_cone, symmetries
from kneser.surfaces.listing.enumeration import all_rays
from kneser.triangulation.constructions.families import layered_loop
from kneser.triangulation.triangulation import Triangulation

KINDS = list(itertools.product(["closed", "bounded", "ideal"], [True, False]))
PERMUTATIONS = list(itertools.permutations(range(4)))


def random_cyclic_cover(rng, bounded):
    """Copies of a few tetrahedra in a ring, glued so that turning the ring is a symmetry."""
    size, sheets = rng.choice([(1, 2), (1, 3), (1, 4), (1, 5), (2, 2), (2, 3), (3, 2)])
    faces = rng.sample(list(itertools.product(range(size), range(4))), 4 * size - 2 * bounded)
    gluings = []
    for (a, f), (b, g) in zip(faces[::2], faces[1::2], strict=True):
        p, turn = rng.choice([p for p in PERMUTATIONS if p[f] == g]), rng.randrange(sheets)
        gluings += [(a + size * k, f, b + size * ((k + turn) % sheets), p) for k in range(sheets)]
    return Triangulation.from_gluings(size * sheets, gluings)


@cache
def symmetric_triangulations(kind, orientable, count=4):
    rng, found = random.Random(f"{kind} {orientable}"), {}
    for _ in range(50_000):
        t = random_cyclic_cover(rng, kind == "bounded")
        sort = t.is_orientable == orientable and t.is_ideal == (kind == "ideal")
        if t.is_valid and t.is_connected and sort:
            found[t.isosig()] = t
            if len(found) == count:
                return list(found.values())
    raise AssertionError(f"found only {len(found)} triangulations")


@pytest.fixture(params=[0.001, 2], ids=["one-node", "a-few-nodes"])
def short_walks(request, monkeypatch):
    """Only a walk that stops early leaves a node to narrow."""
    monkeypatch.setattr(tuning, "LEAST_PIVOTS_PER_ROW", 0)
    for name in ("FIRST_LISTING_BUDGET", "LAST_BUDGET"):
        monkeypatch.setattr(tuning, name, request.param)


@pytest.mark.usefixtures("short_walks")
@pytest.mark.parametrize("coords", COORDS)
@pytest.mark.parametrize(("kind", "orientable"), KINDS)
def test_the_list_is_the_plain_one(kind, orientable, coords):
    for t in symmetric_triangulations(kind, orientable):
        for closed in {False, kind == "ideal" and coords not in WITH_TRIANGLES}:
            cone = matching_cone(t, coords, closed=closed)
            expected, run = sorted(stream_rays(cone, Run(threads=1))), Run(threads=1)
            group = partial(symmetries, t, coords, run)
            assert sorted(symmetric_rays(cone, group, run)) == expected
            assert run.found == len(expected)

            run = Run(threads=1)  # with triangles, this converts a symmetric list without them
            assert sorted(all_rays(t, coords, "tree", run, closed=closed)) == expected
            assert run.found == len(expected)


@pytest.mark.usefixtures("short_walks")
@pytest.mark.parametrize("coords", COORDS)
def test_symmetry_spares_nodes(coords):
    t, plain, run = layered_loop(6, twisted=True), Run(threads=1), Run(threads=1)
    cone = matching_cone(t, coords)
    expected = sorted(stream_rays(cone, plain))
    assert sorted(symmetric_rays(cone, partial(symmetries, t, coords, run), run)) == expected
    assert run.nodes < plain.nodes


@pytest.mark.parametrize("coords", COORDS)
def test_symmetries_are_a_group_that_keeps_the_cone(coords):
    for t in (t for kind in KINDS for t in symmetric_triangulations(*kind)[:2]):
        group, cone = set(symmetries(t, coords, Run())), matching_cone(t, coords, closed=True)
        rays = set(cone.rays())
        assert {tuple(g[v] for v in h) for g in group for h in group} == group
        assert len(group) > 1
        for g in group:
            assert sorted(g) == list(range(cone.columns))
            assert {tuple(ray[v] for v in g) for ray in rays} == rays


@pytest.mark.usefixtures("short_walks")
def test_disconnected_and_empty_triangulations():
    loop = layered_loop(3).gluings()
    two_loops = [*loop, *((a + 3, f, b + 3, p) for a, f, b, p in loop)]
    for t in Triangulation.from_gluings(6, two_loops), Triangulation.from_gluings(0, []):
        assert sorted(all_rays(t, "quad", "tree", Run())) == matching_cone(t, "quad").rays()


@pytest.mark.usefixtures("short_walks")
def test_threads_do_not_change_the_order():
    t = layered_loop(8, twisted=True)
    one, three = (list(all_rays(t, "quad-oct", "tree", Run(threads=n))) for n in (1, 3))
    assert one == three


def test_a_short_search_never_asks_for_the_group():
    cone = matching_cone(layered_loop(3), "quad")
    assert sorted(symmetric_rays(cone, pytest.fail, Run())) == cone.rays()


def test_listing_the_group_heeds_the_timeout():
    with pytest.raises(SearchTimeout):
        symmetries(layered_loop(8), "quad", Run(timeout=0))


@pytest.mark.usefixtures("short_walks")
def test_a_group_too_large_to_keep_is_not_used(monkeypatch):
    t = layered_loop(8, twisted=True)
    monkeypatch.setattr(equations, "MAX_SYMMETRY_ENTRIES", 3 * 24)
    assert symmetries(t, "quad", Run()) == []
    assert sorted(all_rays(t, "quad", "tree", Run())) == matching_cone(t, "quad").rays()
