"""A forgery aimed at each rule for rays and trees."""

import itertools

import pytest

from kneser.check.core.algebra import Matrix
from tests.check.documents import accept, document, refuse

RAYS = [[0, 1, 1], [1, 0, 1]]
RAY = {"null": [1, 1]}
TREE = [2, 0, RAY, 1, RAY, [1], 0, [-1], 1, [-1], None]


def rays(answer, *chunks, equations=([1, 1, -1],), exclusive=(), inequalities=(), columns=3):
    cone = {
        "columns": columns,
        "equations": equations,
        "exclusive": exclusive,
        "inequalities": inequalities,
    }
    return document("rays", {"cone": cone}, answer, [["tree", chunk] for chunk in chunks])


def altered(place, token):
    return [*TREE[:place], token, *TREE[place + 1 :]]


def test_honest_lists():
    accept(rays(RAYS, TREE))
    accept(rays(RAYS[::-1], TREE[:4], [], TREE[4:]))
    accept(rays(RAYS, altered(2, {"null": [-3, -3]})))
    accept(rays([], [None], equations=[], columns=0))
    accept(rays([[1, 0]], [1, [1], 0, {"null": [1]}, None], equations=[[0, -1]], columns=2))


FORGERIES = {
    "a ray left out": (rays(RAYS[:1], TREE), "missing from the list"),
    "a ray left out, and negated": (rays(RAYS[:1], altered(2, {"null": [-1, -1]})), "missing"),
    "a ray twice": (rays([*RAYS, RAYS[0]], TREE), "listed twice"),
    "a multiple": (rays([[0, 2, 2], RAYS[1]], TREE), "not primitive"),
    "the origin": (rays([*RAYS, [0, 0, 0]], TREE), "zero, or not primitive"),
    "a sum of rays": (rays([*RAYS, [1, 1, 2]], TREE), "not extreme"),
    "a negative entry": (rays([*RAYS, [1, -1, 0]], TREE), "negative"),
    "no solution": (rays([*RAYS, [1, 0, 0]], TREE), "fails an equation"),
    "a boolean entry": (rays([[0, True, 1], RAYS[1]], TREE), "only integers"),
    "against a group": (rays(RAYS, TREE, exclusive=[[0, 2]]), "not admissible"),
    "against an inequality": (rays(RAYS, TREE, inequalities=[[-1, 0, 0]]), "fails an inequality"),
    "a zero Farkas vector": (rays(RAYS[:1], altered(2, [0])), "not strict"),
    "a Farkas vector at the root": (rays([], [[-1]], equations=[[1, 1, 0]]), "not strict"),
    "a Farkas vector that is strict only outside P": (
        rays([], [2, [-1], 0, [-1], 1, [-1], None], equations=[[1, 1, 0]]),
        "not strict",
    ),
    "a positive Farkas vector": (rays(RAYS[:1], altered(2, [1])), "not held at 0"),
    "a short Farkas vector": (rays(RAYS, altered(5, [])), "must have 1 items"),
    "a zero null vector": (rays(RAYS[:1], altered(2, {"null": [0, 0]})), "is zero"),
    "no null vector": (rays(RAYS[:1], altered(2, {"null": [1, -1]})), "fails an equation"),
    "a null vector outside P": (rays([], [2, {"null": [1, -1, 0]}]), "must have 1 items"),
    "an early origin": (rays([], [None]), "not the origin"),
    "a zero that outlives its subtree": (
        rays([], [0, 1, [-1], [-1], None], equations=[[1, 0]], columns=2),
        "not the origin",
    ),
    "a split on a positive column": (rays(RAYS, altered(1, 2)), "already decided"),
    "a split on a zero column": (rays(RAYS, altered(3, 0)), "already decided"),
    "a split on a negative index": (rays(RAYS, altered(0, -1)), "at least 0"),
    "a split on true": (rays(RAYS, altered(3, True)), "must be an array"),
    "an open leaf": (rays(RAYS, TREE[:-1]), "end before the proof"),
    "no tree": (rays(RAYS), "end before the proof"),
    "a spare token": (rays(RAYS, [*TREE, None]), "after the end of a tree"),
    "a spare record": (rays(RAYS, TREE, TREE), "after the end of the proof"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_forgeries(name):
    refuse(*FORGERIES[name])


def test_siblings_are_zero_only_in_the_first_subtree():
    cone = {"equations": [], "exclusive": [[0, 1]], "columns": 2}
    accept(rays([[1, 0], [0, 1]], [0, {"null": [1]}, 1, {"null": [1]}, None], **cone))
    refuse(rays([[1, 0]], [0, {"null": [1]}, None], **cone), "not the origin")


@pytest.mark.parametrize("entry", [1, 3, 2**15, 2**31, 2**70])
def test_packed_rows_are_exact_on_both_sides_of_the_limit(entry):
    rows = [{0: entry, 1: -entry, 3: 1}, {0: entry, 1: -entry, 2: -1}]
    matrix, limit = Matrix(rows, 5), 2**31 // (2 * entry)
    sizes = [0, 1, limit - 1, limit, limit + 1, 2 * limit, 2**32, 2**64]
    for a, b in itertools.product([*sizes, *(-size for size in sizes)], repeat=2):
        assert list(matrix.combine([a, b])) == [entry * (a + b), -entry * (a + b), -b, a, 0]
    assert matrix.limit == limit
