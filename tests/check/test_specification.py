"""Passages of the format's page that a second checker must read as this one does."""

import random
from collections import Counter
from itertools import product

import pytest

import kneser as kn
from kneser.check.core.triangulation import Partition, Triangulation
from kneser.check.core.values import Refusal
from kneser.check.facts.equations import Equations
from kneser.check.facts.moves import replay
from tests.check.documents import DONE, accept, document, piece, public, refuse

QUAD = {(0, 1): 0, (2, 3): 0, (0, 2): 1, (1, 3): 1, (0, 3): 2, (1, 2): 2}


def closing_rows(table):
    """The page's further rows of the closed cone, for a table whose one vertex is ideal."""

    def across(t, v, f):
        u, p = table[t][f]
        return u, p[v], p[f]

    def carried(side):
        (t, v, f), (u, w, g) = side, across(*side)
        row = list(forms[t, v])
        row[3 * t + QUAD[min(v, f), max(v, f)]] += 1
        row[3 * u + QUAD[min(w, g), max(w, g)]] -= 1
        return row

    forms, queue, spread = {(0, 0): [0] * 3 * len(table)}, [(0, 0)], set()
    for t, v in queue:
        for side in [(t, v, f) for f in range(4) if f != v]:
            if (corner := across(*side)[:2]) not in forms:
                forms[corner] = carried(side)
                spread |= {side, across(*side)}
                queue.append(corner)

    sides = [side for side in product(range(len(table)), range(4), range(4)) if side[1] != side[2]]
    ends = {(t, v, f): {0, 1, 2, 3} - {v, f} for t, v, f in sides}
    link_vertices = Partition(
        ((t, v, w), (*across(t, v, f)[:2], table[t][f][1][w]))
        for t, v, f in sides
        for w in ends[t, v, f]
    )
    taken = Partition()
    for side in sides:
        if side < across(*side) and side not in spread:
            a, b = (link_vertices.find((*side[:2], w)) for w in ends[side])
            if not taken.join(a, b):
                yield [x - y for x, y in zip(carried(side), forms[across(*side)[:2]], strict=True)]


@pytest.mark.parametrize("text", ["cPcbbbiht", "bkaaid", "cMcabbgds", "cMcabbjdw", "dLQabccbian"])
def test_the_order_and_signs_of_the_closing_rows(text):
    """All but the first glue a tetrahedron to itself, where (t, f) and (t, v, f) sort unalike."""
    own = piece(text)
    assert len(own.corners) == len(own.ideal) == 1
    cone = Equations(own).cone("quad")
    rows = [[row.get(j, 0) for j in range(cone.columns)] for row in cone.equations]
    assert rows[len(own.internal_edges) :] == list(closing_rows(own.table))


def test_a_null_vector_holds_its_slacks_but_a_ray_does_not():
    def half_line(ray, null):
        cone = {"columns": 1, "equations": [], "exclusive": [], "inequalities": [[2]]}
        tree = [0, 1, {"null": null}, [-1], None]
        return document("rays", {"cone": cone}, [ray], [["tree", tree]])

    assert accept(half_line([1], [1, 2])).answer == [[1]]
    refuse(half_line([1], [1]), "a null vector must have 2 items")
    refuse(half_line([1, 2], [1, 2]), "a point must have 1 items")


def test_no_crush_breaks_up_a_manifold_along_a_two_sided_plane():
    """RP²×S¹ is irreducible, but has the homology of a lost RP³ beside a lost sphere bundle."""
    rng, own, reasons = random.Random(0), piece("dLQbcccajqs"), Counter()
    for _ in range(150):
        kind = rng.choice(["2-3", "1-4"] if own.size < 6 else ["3-2", "2-0", "collapse"])
        try:
            own = Triangulation(replay(own, [[kind, rng.randrange(own.size), rng.randrange(24)]]))
        except Refusal:
            continue
        t = public(own.table)
        for ray, leaves in product(kn.vertex_surfaces(t, "quad").vectors(), range(3)):
            steps = [["crush", "quad", ray], *[DONE] * leaves]
            with pytest.raises(Refusal) as refusal:
                accept(document("irreducible", t, False, steps))
            reasons[str(refusal.value).partition(": ")[2]] += 1
    assert reasons["an edge is glued to itself in reverse"]
    assert reasons["the steps do not prove the answer"]
