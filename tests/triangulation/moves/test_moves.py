"""The twelve moves: their legality, their results and their maps."""

import pickle
from collections import Counter

import pytest

from kneser import InvalidInput, Move, PreconditionError, Triangulation
from kneser.triangulation.moves.move import KINDS
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs
from tests.triangulation.moves.laws import check_curves, invariants, wanderings

FIGURE_EIGHT = Triangulation.from_isosig("cPcbbbiht")


def moves_by_regina(signatures):
    import regina

    def results(t):
        single = {
            "2-3": (t.triangles(), t.withPachner),
            "3-2": (t.edges(), t.withPachner),
            "1-4": (t.tetrahedra(), t.withPachner),
            "4-1": (t.vertices(), t.withPachner),
            "2-0 edge": (t.edges(), t.with20),
            "2-0 vertex": (t.vertices(), t.with20),
            "collapse": (t.edges(), t.withCollapseEdge),
            "open book": (t.triangles(), t.withOpenBook),
            "close book": (t.edges(), t.withCloseBook),
            "shell": (t.tetrahedra(), t.withShellBoundary),
        }
        found = {
            (kind, part.index(), 0): make(part)
            for kind, (parts, make) in single.items()
            for part in parts
        }
        for kind, make in (("4-4", t.with44), ("2-1", t.with21)):
            found |= {(kind, e.index(), v): make(e, v) for e in t.edges() for v in range(2)}
        return {move: u.isoSig() for move, u in found.items() if u is not None}

    return [results(regina.Triangulation3.fromIsoSig(signature)) for signature in signatures]


@needs("regina")
def test_legality_and_results_agree_with_regina():
    signatures = [*random_mixture(100), *{t.isosig(): 0 for t, _ in wanderings(26, 25)}]
    seen = Counter()
    for signature, expected in zip(signatures, ask(moves_by_regina, signatures), strict=True):
        t = Triangulation.from_isosig(signature)
        found = {(m.kind, m.index, m.variant): t.apply(m).isosig() for m in t.moves()}
        assert found == expected, signature
        seen.update(kind for kind, _, _ in found)
    assert min(seen[kind] for kind in KINDS) >= 30


def test_any_sequence_of_moves_keeps_the_manifold_and_its_curves():
    seen = set()
    for t, move in wanderings(39, 40, seed=1):
        u = t.apply(move)
        assert invariants(u) == invariants(t), (t, move)
        assert len(u.peripheral_curves or ()) == len(t.peripheral_curves or ())
        check_curves(u)
        seen.add(move.kind)
    assert seen == set(KINDS)


def test_moves_keep_a_triangulation_oriented():
    for t, _ in wanderings(13, 6):
        if t.is_orientable:
            oriented = t.orient()
            assert all(oriented.apply(move).is_oriented for move in oriented.moves())


#: The edges and vertices that each kind of move leaves without a single image.
LOST = {
    "2-3": ({0}, 0),
    "3-2": ({1}, 0),
    "1-4": ({0}, 0),
    "4-1": ({4}, 1),
    "4-4": ({1}, 0),
    "2-0 edge": ({1}, 0),
    "2-0 vertex": ({3}, 1),
    "2-1": ({1}, 0),
    "collapse": ({1}, 0),
    "open book": ({1, 2}, 1),
    "close book": ({0}, 0),
}


def ends(t, edge):
    tet, p = t.edges[edge].embeddings[0]
    return [t.tetrahedra[tet].vertices[p[i]] for i in range(2)]


def test_maps_say_where_each_part_went():
    for t, move in wanderings(26, 25, seed=2):
        m = t.apply_map(move)
        edges = [m.edge(i) for i in range(len(t.edges))]
        vertices = [m.vertex(i) for i in range(len(t.vertices))]
        if move.kind in LOST:
            assert edges.count(None) in LOST[move.kind][0]
            assert vertices.count(None) == LOST[move.kind][1]
        for i, image in enumerate(edges):
            if image is not None:
                found = ends(m.target, image[0])[:: image[1]]
                assert all(vertices[v] in (None, w) for v, w in zip(ends(t, i), found, strict=True))
        for old in t.tetrahedra:
            if (image := m.tetrahedron(old.index)) is not None:
                new, p = m.target.tetrahedra[image[0]], image[1]
                for a, b in ((0, 1), (2, 0), (0, 3), (1, 2), (3, 1), (2, 3)):
                    index, sign = old.edge(a, b)
                    if edges[index] is not None:
                        assert new.edge(p[a], p[b]) == (edges[index][0], sign * edges[index][1])
        if move.kind == "open book":
            assert len(m.new_boundary) == 2
        assert all(m.target.triangles[i].is_boundary for i in m.new_boundary)


@pytest.mark.parametrize(
    ("signature", "move", "cause"),
    [
        ("cPcbbbiht", Move("3-2", 0), "wrong degree"),
        ("cPcbbbiht", Move("collapse", 0), "same vertex"),
        ("cPcbbbiht", Move("4-1", 0), "not internal"),
        ("cPcbbbiht", Move("close book", 1), "not in the boundary"),
        ("cPcbbbiht", Move("open book", 1), "exactly two boundary edges"),
        ("baa", Move("2-3", 0), "in the boundary"),
        ("baa", Move("shell", 0), "one, two or three"),
        ("bkaagj", Move("2-3", 0), "not distinct"),
    ],
)
def test_an_illegal_move_names_its_condition(signature, move, cause):
    with pytest.raises(PreconditionError, match=cause):
        Triangulation.from_isosig(signature).apply(move)


@pytest.mark.parametrize(
    "arguments", [("5-0", 0), ("2-3", -1), ("2-3", 1.0), ("2-3", 0, 1), ("4-4", 0, 2), ([], 0)]
)
def test_malformed_moves_are_refused(arguments):
    with pytest.raises(InvalidInput):
        Move(*arguments)


def test_bad_arguments_are_refused():
    for call in (
        lambda: FIGURE_EIGHT.apply(Move("2-3", 4)),
        lambda: FIGURE_EIGHT.apply(Move("1-4", 2**70)),
        lambda: FIGURE_EIGHT.apply(("2-3", 0)),
        lambda: FIGURE_EIGHT.moves("2-0"),
    ):
        with pytest.raises(InvalidInput):
            call()
    invalid = Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))])
    with pytest.raises(PreconditionError, match="valid"):
        invalid.moves()
    assert Triangulation.from_isosig("a").moves() == []


def test_moves_are_values():
    move = Move("4-4", 3, 1)
    assert pickle.loads(pickle.dumps(move)) == move == eval(repr(move))
    assert len({move, Move("4-4", 3, 1), Move("4-4", 3)}) == 2
    assert "edge" in move._repr_html_()
    assert FIGURE_EIGHT.moves() == sorted(FIGURE_EIGHT.moves())
