"""Forgeries of the drilled Haken test that are written by hand, and the theorems that it names."""

import itertools
import json

import pytest

import kneser as kn
from kneser.check.core.algebra import combination, combine
from kneser.check.core.cones import Cone
from kneser.check.core.reading import Steps
from kneser.check.facts import drilled
from kneser.check.facts.equations import Equations
from kneser.check.facts.homology import Homology, homology
from kneser.check.facts.marked import History
from kneser.check.facts.markings import Marked
from kneser.check.facts.reductions import reduce
from kneser.common.run import Run
from kneser.recognition.engine.marked import MarkedPiece
from tests.check.documents import (
    DONE,
    FIXTURES,
    accept,
    document,
    fixture,
    own_table,
    proved,
    refuse,
)

TORUS_BUNDLE = "hvLPQkcedfgfggnnkqqeiw"  # 4_1(0,1)
PROJECTIVE_SPACE = "cMcabbgqw"
DRILLED, COVERS = ["drilled"], ["double-covers"]


def exterior(t, edge, compact=False, seed=None):
    """The exterior of an edge, the changes that make it, and the leaf that they replay to."""
    piece = MarkedPiece(kn.load(t), recording=True)
    piece.drill(edge)
    if compact:
        piece.make_compact(Run())
    else:
        piece.simplify(Run(), grow=True)
    if seed is not None:
        piece.scramble(seed)
    records = json.loads(json.dumps(piece.reduction()))
    root = Marked.parse(own_table(t), [], [])
    (leaf,) = reduce(root, Steps(iter(records), 0), History(root).changes())
    return piece.t, records[:-1], leaf


def tokens(cone, zero, positive):
    """A search tree for a tiny cone, with Farkas vectors that are found by trial."""
    for y in itertools.product(range(-4, 5), repeat=len(cone.rows)):
        c = combine(y, cone.rows, cone.width)
        if all(j in zero for j, entry in enumerate(c) if entry > 0) and any(c[j] for j in positive):
            return [list(y)]
    v = min(set(range(cone.columns)) - zero - positive)
    siblings = set().union(*cone.groups_of[v]) - {v}
    return [v, *tokens(cone, zero | siblings, positive | {v}), *tokens(cone, zero | {v}, positive)]


def no_meridians(piece):
    quads = Equations(piece).cone("quad", closed=False)
    (curves,) = piece.tori.values()
    a, b = (drilled._climb(piece, curve) for curve in curves)
    records = [["no-meridians", *([row.get(j, 0) for j in range(quads.columns)] for row in (a, b))]]
    for sign in 1, -1:
        cone = Cone(quads.columns, [*quads.equations, a], quads.groups, [combination((sign, b))])
        records.append(["tree", tokens(cone, set(), {quads.columns})])
    return records


def test_a_fibre_that_does_not_spin(monkeypatch):
    """All three facts are true of the figure-eight knot's exterior in this Haken manifold."""
    exteriors = (exterior(TORUS_BUNDLE, edge) for edge in range(8))
    t, changes, leaf = next(found for found in exteriors if found[0].size == 2)
    closed = proved("vertex-surfaces", t, coords="quad", closed=True)
    facts = [
        ["strict-angles", [1, 1, 1, 1, 1, 1, 3]],
        ["compressible", closed["answer"]],
        *closed["steps"],
        *no_meridians(leaf.piece),
    ]
    steps = [DRILLED, *changes, *facts, DONE, DONE]
    refuse(document("haken", TORUS_BUNDLE, False, [DONE, *steps]), "decide nothing")
    forged = document("haken", TORUS_BUNDLE, False, [DONE, COVERS, *steps])
    refuse(forged, "must be finite")
    monkeypatch.setattr(drilled, "homology", lambda _: Homology(0, ()))
    assert accept(forged).answer is False  # so nothing else stands in its way


def meridional(t):
    """The standard vertex surfaces whose boundary has the meridian as its slope."""
    for surface in kn.vertex_surfaces(t, "standard"):
        ((p, q),) = surface.boundary_slopes()
        if p and not q:
            yield surface


def test_a_surface_that_closes_up_to_a_projective_plane():
    """Its one side is a ball, of which no more need be shown."""
    forged = []
    for edge in range(3):
        t, changes, _ = exterior(PROJECTIVE_SPACE, edge, compact=True)
        for surface in meridional(t):
            if surface.euler_characteristic + surface.boundary_curves == 1:
                capped = ["capped", surface.vector("standard")]
                forged.append([DONE, DRILLED, *changes, capped, DONE, DONE, DONE])
    assert forged
    for steps in forged:
        refuse(document("haken", PROJECTIVE_SPACE, True, steps), "projective plane")


def test_capping_trivial_curves_and_one_sided_surfaces(monkeypatch):
    """In a rational homology sphere, b₁ of each side is the genus of its boundary."""
    sides, kinds = [], set()
    monkeypatch.setattr(drilled, "complexity", lambda _: 1)
    monkeypatch.setattr(drilled, "_require_incompressible", lambda side, _: sides.append(side))
    for seed in range(6):
        t, _, leaf = exterior(PROJECTIVE_SPACE, 1, compact=True, seed=seed)
        surfaces = list(kn.vertex_surfaces(t, "standard"))
        pairs = itertools.product(meridional(t), surfaces)
        for surface in [*meridional(t), *(a + b for a, b in pairs if a.is_compatible(b))]:
            ((p, q),) = surface.boundary_slopes()
            kind = surface.is_two_sided, surface.boundary_curves > abs(p), seed
            if surface.is_connected and p and not q and kind not in kinds:
                kinds.add(kind)
                sides.clear()
                drilled._capped(leaf, Steps(iter(()), 0), list(surface.vector("standard")))
                euler = surface.euler_characteristic + surface.boundary_curves
                expected = [euler] * 2 if surface.is_two_sided else [2 * euler]
                assert [chi for side in sides for chi in side.boundary] == expected
                for side in sides:
                    assert not side.ideal
                    assert homology(side).rank == 1 - side.boundary[0] // 2
    assert {kind[0] for kind in kinds} == {kind[1] for kind in kinds} == {False, True}


@pytest.mark.parametrize("record", ["filled", "capped"])
def test_a_surface_must_be_connected(record):
    t, changes, _ = exterior(PROJECTIVE_SPACE, 0, compact=True)
    link = [1, 1, 1, 1, 0, 0, 0] * t.size
    for copies in 0, 2:
        steps = [DONE, DRILLED, *changes, [record, [copies * x for x in link]], DONE, DONE]
        refuse(document("haken", PROJECTIVE_SPACE, True, steps), "not connected")


@pytest.mark.parametrize("compact", [False, True])
def test_a_vertex_link_is_no_witness(compact):
    """It is the boundary torus, or a disc whose one curve is trivial."""
    t, changes, _ = exterior(TORUS_BUNDLE, 0, compact)
    link = [1, 1, 1, 1, 0, 0, 0] * t.size
    for record, reason in ("filled", "χ < 0"), ("capped", "bounded by meridians"):
        steps = [DONE, DRILLED, *changes, [record, link], DONE, DONE]
        refuse(document("haken", TORUS_BUNDLE, True, steps), reason)


def test_records_in_the_wrong_reduction():
    honest = fixture("haken-no-drilled")
    steps = honest["steps"]
    assert steps[:3] == [DONE, COVERS, DRILLED]
    for forged in (
        [COVERS, DONE, *steps[2:]],  # in the first reduction
        [DONE, *steps[2:-2], COVERS, DONE, DONE],  # of the exterior
        [*steps[:-2], DRILLED, DONE, DONE],
        [*steps[:4], ["cone"], *steps[4:]],
    ):
        refuse(honest | {"steps": forged}, "the record here")


@pytest.mark.parametrize(
    ("name", "theorems"),
    [
        ("haken-no-drilled.json", ["Hyperbolisation", "Dihedral quotients", "Ends of spun"]),
        ("haken-yes-capped.cert", ["Capping"]),
        ("small-figure-eight.json", ["Normalisation of closed", "Isotopic boundary components"]),
    ],
)
def test_what_is_trusted_is_named(name, theorems):
    used = accept((FIXTURES / name).read_bytes()).theorems
    assert all(any(line.startswith(theorem) for line in used) for theorem in theorems)
