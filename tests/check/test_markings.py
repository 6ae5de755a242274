"""The checker's marked pieces: they agree with the library's, and forgeries are refused."""

import json
import random
from collections import Counter
from contextlib import suppress

import pytest

import kneser as kn
from kneser import Link, examples
from kneser.check.core.reading import Steps
from kneser.check.core.values import Refusal
from kneser.check.facts import links
from kneser.check.facts.cocycles import intersection, parse_curve
from kneser.check.facts.marked import Cut, Drill, Fill, History
from kneser.check.facts.markings import Marked
from kneser.check.facts.moves import make_moves
from kneser.check.facts.reductions import reduce
from kneser.common.run import Run
from kneser.recognition.engine.marked import MarkedPiece
from kneser.triangulation.algebra.cohomology import coordinates, dual_basis
from kneser.triangulation.links.exterior import raw_exterior
from kneser.triangulation.moves.move import result_of, steps_of
from kneser.triangulation.operations.subdivision import truncate
from tests.check.documents import own_table, public
from tests.support.marked import orientable_mixture

RUN = Run()


def as_json(value):
    return json.loads(json.dumps(value))


def start(t):
    """A recording piece with all its classes, and the checker's copy of it."""
    piece = MarkedPiece(t, True, dual_basis(t))
    return piece, Marked.parse(own_table(t), **as_json(piece.subject()))


def replay(root, records, *allowed):
    history, steps = History(root), Steps(iter(as_json(records)), 1 << 20)
    leaves = reduce(root, steps, history.changes(*allowed))
    steps.finish()
    return [leaf.piece for leaf in leaves], history.events


def assert_same(piece, marked):
    """The gluings and labels are equal, the curves homologous and the classes cohomologous."""
    assert public(marked.table)._same_gluings(piece.t)
    assert tuple(marked.labels) == piece.labels
    for label, pair in zip(piece.labels, as_json(piece.subject()["curves"]), strict=True):
        theirs = [parse_curve(marked, curve) for curve in pair]
        products = [[intersection(x, y) for y in theirs] for x in marked.tori[label]]
        assert products == [[0, 1], [-1, 0]]
    for ours, theirs in zip(piece.classes, marked.classes, strict=True):
        assert coordinates(piece.t, ours) == coordinates(piece.t, theirs)
        assert piece.peripheral_values(ours) == marked.peripheral_values(theirs)


def make_named_moves(piece, rng):
    """Moves that simplifying and scrambling seldom make."""
    for kind in rng.choices(["open book", "close book", "shell", "collapse", "1-4", "4-1"], k=8):
        if moves := piece.t.moves(kind):
            log = steps_of(piece.t, rng.choice(moves))
            piece._move(result_of(piece.t, log), log)


def test_every_move_carries_the_markings_as_the_library_does():
    rng, kinds = random.Random(0), Counter()
    for t in orientable_mixture(60)[:28]:
        piece, root = start(t)
        piece.scramble(rng.randrange(99))
        make_named_moves(piece, rng)
        piece.simplify(RUN, grow=True)
        if piece.t.size < 9:
            piece.make_compact(RUN)
            piece.scramble(0)
            make_named_moves(piece, rng)
        piece.cone()
        piece.simplify(RUN, grow=True)
        (leaf,), _ = replay(root, records := piece.reduction())
        assert_same(piece, leaf)
        if piece.labels:
            kinds.update(step[0] for name, *log in records if name == "moves" for step in log[0])
    assert len(kinds) == 11


def random_log(piece, rng, tries):
    """Legal moves at any flags, not only those that the library would choose."""
    table, log = piece.table, []
    for _ in range(tries):
        alive = [t for t, row in enumerate(table) if row]
        growing = ["1-4", "2-3", "layer", "pinch"] if len(alive) < 14 else []
        kinds = ["4-1", "3-2", "open", *["2-0", "collapse", "shell", "close"] * 2, *growing]
        step = [rng.choice(kinds), rng.choice(alive), rng.randrange(24)]
        with suppress(Refusal):
            make_moves(trial := [list(row) for row in table], (), [step])
            table, log = trial, [*log, step]
    return log


@pytest.mark.parametrize("real", [(), (0,), (0, 1)])
def test_no_legal_move_twists_a_torus(real):
    """In T²×I the classes tell all slopes apart, on both tori."""
    hopf = Link.from_braid([1, 1]).exterior()
    _, root = start(truncate(hopf, real).simplify())
    expected = [root.peripheral_values(shifts) for shifts in root.classes]
    for seed in range(4):
        log = random_log(root, random.Random(seed), 1500)
        (leaf,), _ = replay(root, [["moves", log], ["done"]])
        assert [leaf.peripheral_values(shifts) for shifts in leaf.classes] == expected


def test_cutting_and_crushing_agree():
    rng, seen = random.Random(1), Counter()
    sums = [
        examples.s2xs1().connected_sum(x).simplify() for x in (examples.s2xs1(), examples.rp3())
    ]
    special = [*sums, examples.trefoil().truncate().simplify(), examples.whitehead_link()]
    for t in [*special, *orientable_mixture(60)]:
        whole, root = start(t)
        surfaces = list(kn.vertex_surfaces(whole.t, "standard"))
        flat = [s for s in surfaces if s.euler_characteristic == 0]
        for surface in rng.sample(surfaces, 1) + rng.sample(flat, min(2, len(flat))):
            piece = whole.fork()
            cut = piece.cut(surface)
            leaves, (event,) = replay(root, piece.reduction())
            for part, leaf in zip(cut.parts, leaves, strict=True):
                assert_same(part, leaf)
            assert (event.slopes, event.rims) == (cut.slopes, cut.rims)
            assert event.seam == (cut.seam and (cut.seam.first, cut.seam.second, cut.seam.matrix))
            assert event.is_two_sided == surface.is_two_sided
            assert event.has_boundary == surface.has_boundary
            seen.update(seam=bool(cut.seam), slopes=any(map(any, cut.slopes.values())))
        spheres = [s for s in surfaces if s.euler_characteristic > 0 and not s.is_vertex_linking]
        if spheres and not t.is_ideal:
            parts = whole.crush(rng.choice(spheres))
            for part, leaf in zip(parts, replay(root, whole.reduction())[0], strict=True):
                assert_same(part, leaf)
                seen.update(crushed=any(part.classes))
    assert min(seen.values()) >= 2


def test_drilling_and_filling_agree():
    rng = random.Random(2)
    for t in examples.three_torus(), examples.lens(7, 2), examples.poincare(), examples.s2xs1():
        for slope in (1, 0), (0, 1), (3, -2), (1, 1):
            piece, root = start(t.simplify())
            label = piece.drill(rng.randrange(len(piece.t.edges)))
            assert_same(piece, replay(root, piece.reduction())[0][0])
            piece.fill(label, slope, RUN)
            (leaf,), (drilled, filled) = replay(root, piece.reduction())
            assert_same(piece, leaf)
            assert isinstance(drilled, Drill)
            assert isinstance(filled, Fill)
            assert (drilled.label, filled.label, filled.slope) == (label, label, slope)


def random_links(count):
    rng = random.Random(3)
    for _ in range(count):
        letters = [sign * i for i in range(1, rng.randint(2, 5)) for sign in (1, -1)]
        code = Link.from_braid(rng.choices(letters, k=rng.randint(1, 9))).pd_code()
        names = rng.sample(range(-50, 50), 60)
        yield Link.from_pd([[names[label] for label in crossing] for crossing in code])


def test_a_diagram_gives_the_same_exterior_and_curves():
    for link in [Link.from_pd([]), *random_links(80)]:
        piece = MarkedPiece(raw_exterior(link._strands, curves=True))
        assert_same(piece, links.exterior(links.strands_of(as_json(link.pd_code()))))


def test_the_curves_of_a_diagram_have_its_linking_numbers():
    for word, linking in ([1, 1], 1), ([-1] * 4, -2), ([1, 1, 1, 2, 2, 1, 1], 1), ([1, -1], 0):
        link = Link.from_braid(word)
        marked = links.exterior(links.strands_of(as_json(link.pd_code())))
        first, second = dual_basis(raw_exterior(link._strands, curves=True))
        assert marked.peripheral_values(first) == {0: (1, 0), 1: (0, linking)}
        assert marked.peripheral_values(second) == {0: (0, linking), 1: (1, 0)}


def test_slopes_of_edges_and_paths_agree_with_the_classes():
    """On a knot's torus, the class dual to the meridian counts the p of a slope (p, q)."""
    piece, root = start(examples.figure_eight())
    for corner, side in ((t, v) for t in [(0, 0), (1, 2)] for v in (1, 3)):
        exits, (t, v), turns = [], corner, random.Random(side)
        while not exits or (t, v) != corner:
            exits.append((t, v, f := turns.choice([f for f in range(4) if f != v])))
            t, v = root.table[t][f][0], root.table[t][f][1][v]
        gain = sum(root.classes[0].get(4 * t + f, 0) for t, _, f in exits)
        assert root.path_slope(exits)[1][0] == gain
    piece.make_compact(RUN)
    (leaf,), _ = replay(root, piece.reduction())
    (t, f), heights = leaf.unglued[0], leaf.cocycle(0)
    for a, b in ((a, b) for a in range(4) for b in range(4) if len({a, b, f}) == 3):
        assert leaf.edge_slope(t, f, a, b)[1][0] == heights[t][b] - heights[t][a]
        edge, sign = piece.t.tetrahedra[t].edge(a, b)
        assert piece.cocycle()[edge] * sign == heights[t][b] - heights[t][a]


# Forgeries


def refuse(root, records, reason, *allowed):
    with pytest.raises(Refusal, match=reason):
        replay(root, records, *allowed)


def times(factor, curve):
    return [[t, k, s, factor * n] for t, k, s, n in curve]


def test_forged_subjects():
    t = examples.whitehead_link()
    subject = as_json(start(t)[0].subject())
    (m, n), (other_m, other_n) = subject["curves"]
    for curves, reason in [
        ([[n, m]], "meet its longitude once"),
        ([[m, times(-1, n)]], "meet its longitude once"),
        ([[times(2, m), n]], "meet its longitude once"),
        ([[m, []]], "meet its longitude once"),
        ([[m[1:], n]], "not closed"),
        ([[m + other_m, n]], "on one torus"),
        ([[m, other_n]], "meet its longitude once"),
        ([[m, n], [m, n]], "two pairs"),
        ([[[[0, 4, 1, 1]], n]], "leaves the boundary"),
        ([[[[0, 1, 1, 1]], n]], "crosses no side"),
        ([[[[99, 1, 0, 1]], n]], "a tetrahedron"),
        ([[[[0, -1, 0, 1]], n]], "a triangle"),
        ([[[[0, 1, 0, True]], n]], "only integers"),
    ]:
        with pytest.raises(Refusal, match=reason):
            Marked.parse(own_table(t), curves, [])
    for shifts in [1] + [0] * (4 * t.size - 1), [abs(n) for n in subject["classes"][0]]:
        with pytest.raises(Refusal, match="not a cocycle"):
            Marked.parse(own_table(t), [], [shifts])
    with pytest.raises(Refusal, match="an unglued face has a shift"):
        Marked.parse(own_table(examples.ball()), [], [[1] * 4 * examples.ball().size])
    with pytest.raises(Refusal, match="orientable"):
        Marked.parse(own_table(examples.gieseking()), [], [])


def test_forged_cuts():
    piece, root = start(examples.three_torus())
    torus = next(s for s in kn.vertex_surfaces(piece.t) if any(s.cohomology_class()))
    piece.cut(torus)
    (_, x, (first, second)), done = as_json(piece.reduction())
    for record, reason in [
        (["cut", x, [first]], "has no curves"),
        (["cut", x, [first, [first[0], *second[1:]]]], "used before"),
        (["cut", x, [first, [9, *first[1:]]]], "two pairs"),
        (["cut", x, [first, [9, second[2], second[1]]]], "meet its longitude once"),
        (["cut", [2 * n for n in x], []], "not connected"),
        (["cut", [0] * len(x), []], "not connected"),
        (["cut", [1, *x[1:]] if x[0] != 1 else [2, *x[1:]], []], "fails an equation"),
    ]:
        refuse(root, [record, done], reason)
    refuse(root, [["cut", x, [first, second]], done], "the record here", "moves", "cone")

    # Another basis is allowed, and changes the matrix to match.
    honest = replay(root, [["cut", x, [first, second]], done])[1][0]
    turned = [second[0], second[2], times(-1, second[1])]
    other = replay(root, [["cut", x, [first, turned]], done])[1][0]
    assert isinstance(other, Cut)
    assert other.seam.matrix == tuple((q, -p) for p, q in honest.seam.matrix)


def test_forged_drillings_and_fillings():
    piece, root = start(examples.poincare())
    piece.drill(0)
    (_, t, k, label, longitude), done = as_json(piece.reduction())
    refuse(root, [["drill", t, k, label, times(-1, longitude)], done], "meet its longitude once")
    refuse(root, [["drill", t, k, label, []], done], "meet its longitude once")
    refuse(root, [["drill", t, k, -1, longitude], done], "a label")
    refuse(root, [["fill", t, k], done], "not boundary")
    cusped = start(examples.figure_eight())[1]
    refuse(cusped, [["drill", 0, 0, 1, []], done], "internal vertex")
    refuse(
        root, [["moves", [["1-4", 0, 0]]], ["drill", root.size - 1, 0, 0, []], done], "edge loop"
    )

    piece, root = start(examples.trefoil())
    piece.truncate()
    (leaf,), _ = replay(root, piece.reduction())
    t, f = leaf.unglued[0]
    refuse(root, [["truncate"], ["fill", t, [9, 3, 1, 0][f]], done], "two triangles")
    unmarked = Marked.parse(own_table(examples.solid_torus()), [], [])
    t, f = unmarked.unglued[0]
    refuse(unmarked, [["fill", t, [9, 3, 1, 0][f]], done], "marked torus")


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ([[1, 2, 3, 4]], "twice"),
        ([[1, 2, 1, 2]], "not planar"),
        ([[4, 2, 5, 1], [2, 6, 3, 5], [1, 3, 6, 4]], "outgoing arc"),
    ],
)
def test_forged_diagrams(code, reason):
    with pytest.raises(Refusal, match=reason):
        links.exterior(links.strands_of(code))
