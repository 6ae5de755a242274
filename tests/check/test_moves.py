"""The checker's moves: whatever it allows keeps the manifold, and it follows every log."""

import random
from collections import Counter

import pytest

import kneser as kn
from kneser.check.core.triangulation import Triangulation
from kneser.check.core.values import Refusal
from kneser.check.facts.homology import homology
from kneser.check.facts.moves import MOVES, replay
from kneser.common.run import Run
from kneser.triangulation.moves.simplify import scramble, simplify
from tests.check.documents import own_table, piece
from tests.support.inputs import random_mixture
from tests.support.oracle import needs

pytestmark = needs("regina")


def invariants(own):
    return (
        own.is_connected,
        own.is_orientable,
        sorted(own.boundary),
        kn.AbelianGroup(*homology(own)),
    )


def test_every_move_that_passes_keeps_the_manifold():
    rng = random.Random(0)
    passed, refused = Counter(), Counter()
    for text in random_mixture(100):
        own = piece(text)
        before = invariants(own)
        for kind in rng.choices(list(MOVES), k=70):
            if own.size > 7 and kind in ("1-4", "2-3", "layer", "pinch"):
                continue
            move = [kind, rng.randrange(own.size), rng.randrange(24)]
            try:
                result = replay(own, [move])
            except Refusal:
                refused[kind] += 1
            else:
                passed[kind] += 1
                previous, own = own, Triangulation(result)
                assert invariants(own) == before, (previous.table, move)
    assert set(passed) == set(MOVES)
    assert set(refused) == set(MOVES) - {"1-4"}


def test_logs_replay_to_the_same_numbering():
    for seed, text in enumerate(random_mixture(100)):
        t, up, down = kn.load(text), [], []
        grown = scramble(t, 20, seed, log=up).truncate()
        small = simplify(grown, Run(seed=seed), log=down, effort=0, grow=True)
        assert replay(piece(t), [*map(list, up)]) == own_table(scramble(t, 20, seed))
        assert replay(piece(grown), [*map(list, down)]) == own_table(small)


@pytest.mark.parametrize(
    ("text", "move", "reason"),
    [
        ("bGab", ["2-0", 0, 2], "a face is unglued"),
        ("cMcabbgag", ["2-0", 0, 0], "a pillow's faces are glued together"),
        ("cHibbaf", ["2-0", 0, 10], "both faces of a pillow are boundary"),
        ("bkaagb", ["2-0", 0, 0], "not between two tetrahedra"),
        ("cMcabbjaj", ["2-0", 0, 0], "the opposite edges are the same"),
        ("bGab", ["close", 0, 16], "only these two triangles"),
        ("bGab", ["close", 0, 3], "the same boundary face on both sides"),
        ("bkaagb", ["close", 0, 0], "the face is not boundary"),
        ("bGaj", ["close", 0, 3], "the opposite vertices are the same"),
        ("cHabd", ["collapse", 0, 0], "a bigon's sides are the same"),
        ("cPcbbbaaa", ["collapse", 0, 0], "a pillow's faces are glued together"),
        ("baa", ["collapse", 0, 0], "both faces of a pillow are boundary"),
        ("cHibbaf", ["collapse", 0, 2], "only these two triangles"),
        ("bkaagb", ["collapse", 0, 0], "the edge is a loop"),
        ("bkaagb", ["collapse", 0, 2], "the tetrahedra are not distinct"),
        ("bGab", ["collapse", 0, 0], "the vertex is not internal"),
        ("bGaj", ["shell", 0, 0], "the opposite edge is not internal"),
        ("cHcabbc", ["shell", 0, 0], "the opposite vertex is not internal"),
        ("bGab", ["shell", 0, 0], "the other faces are glued together"),
        ("baa", ["shell", 0, 0], "both glued and unglued faces"),
        ("cHiabbb", ["shell", 0, 0], "two edges are the same"),
        ("cPcbbbiht", ["pinch", 0, 0], "the vertex is not internal"),
        ("bkaagj", ["pinch", 0, 0], "the edge is a loop"),
        ("cPcbbbiht", ["open", 0, 0], "just two of the face's edges"),
    ],
)
def test_each_condition(text, move, reason):
    with pytest.raises(Refusal, match=reason):
        replay(piece(text), [move])


@pytest.mark.parametrize(
    "move",
    [["2-3", -1, 0], ["2-3", 9, 0], ["2-3", 0, 24], ["2-3", True, 0], ["4-4", 0, 0], [0, 0], None],
)
def test_malformed_moves(move):
    with pytest.raises(Refusal, match="move 1 is illegal"):
        replay(piece("cPcbbbiht"), [move])


def test_a_removed_tetrahedron_cannot_be_used():
    with pytest.raises(Refusal, match="move 2 is illegal: the tetrahedron is gone"):
        replay(piece("cPcbbbiht"), [["1-4", 0, 0], ["1-4", 0, 0]])
