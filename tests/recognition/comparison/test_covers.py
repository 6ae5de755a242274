"""Finite covers and linking forms, against Regina, SnapPy and the checker."""

from collections import Counter

import pytest

import kneser as kn
from kneser.check.facts.comparison import groups
from kneser.check.facts.covers import Covers
from kneser.check.facts.markings import Marked
from kneser.triangulation.algebra.linking import linking_type
from kneser.triangulation.moves.simplify import scramble
from tests.check.documents import own_table, piece, public
from tests.recognition.comparison.pairs import mirror
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs

TREFOIL = kn.Link.torus(2, 3).exterior()
CUSPED = [
    "cPcbbbiht",
    "cPcbbbdxm",
    "bkaaid",
    "dLQbcccdero",
    "eLPkbdcddhgggb",
    "gvLQQcdeffeffffaafa",
]


def with_few_covers(count):
    ts = map(kn.load, random_mixture(count, max_size=5))
    return [t for t in ts if t.homology().rank < 3]


def regina_covers(signatures, degree):
    import regina

    found = (regina.Triangulation3(s).group() for s in signatures)
    return [
        sorted(g.abelianisation().str() for g in group.enumerateCovers(degree)) for group in found
    ]


@needs("regina")
@pytest.mark.parametrize("degree", [2, 3, 4])
def test_regina_has_the_same_covers(degree):
    ts = with_few_covers(100)
    ours = [sorted(str(c.homology()) for c in kn.covers(t, degree)) for t in ts]
    assert sum(map(len, ours)) > 50
    assert ours == ask(regina_covers, [t.isosig() for t in ts], degree)


def snappy_covers(signatures, degree):
    import snappy

    lists = (snappy.Triangulation(s).covers(degree) for s in signatures)
    return [sorted(c.triangulation_isosig(decorated=False) for c in own) for own in lists]


@needs("snappy")
@pytest.mark.parametrize("degree", [2, 3, 5])
def test_snappy_has_the_same_triangulations(degree):
    signatures = [s for s in CUSPED if kn.load(s).is_ideal]
    ours = [sorted(c.isosig() for c in kn.covers(s, degree)) for s in signatures]
    assert ours == ask(snappy_covers, signatures, degree)


def oriented_without_boundary():
    return [t.orient() for t in with_few_covers(20) if t.is_orientable and not t.has_boundary]


def test_the_checker_lists_the_same_covers_and_forms():
    work = groups.Work(10**9, "this")
    for t in oriented_without_boundary():
        for degree in 1, 2, 3:
            tables = Covers(Marked(own_table(t), {}, []), [], degree, work)
            covers = kn.covers(t, degree)
            assert Counter(public(x).isosig() for x in tables) == Counter(
                c.isosig() for c in covers
            )
            for cover in covers[:2]:
                assert linking_type(cover, 3) == groups.linking_type(piece(cover), 3, work)


@pytest.mark.parametrize("p", [3, 7, 11])
def test_linking_forms_of_lens_spaces(p):
    """That of L(p, q) is q/p, up to a sign that depends on nothing."""
    rank, unit = linking_type(kn.examples.lens(p, 1).orient(), p)
    assert rank == 1
    for q in range(1, p):
        t = kn.examples.lens(p, q).orient()
        symbol = unit if pow(q, p // 2, p) == 1 else -unit
        assert linking_type(scramble(t, 20, q), p) == (1, symbol)
        assert linking_type(mirror(t), p) == (1, -symbol)
    assert linking_type(kn.examples.lens(p * p, 1).orient(), p) == (0, 1)


def test_linking_forms_survive_moves():
    ranks = Counter()
    for k, t in enumerate(
        oriented_without_boundary() + [kn.load(s).orient() for s in CUSPED[3:5]] + [TREFOIL]
    ):
        for cover in (*kn.covers(t, 2)[:2], *kn.covers(t, 4)[:2]):
            rank, symbol = linking_type(cover, 3)
            ranks[rank, cover.is_ideal] += 1
            assert linking_type(scramble(cover, 15, k), 3) == (rank, symbol)
            assert linking_type(mirror(cover), 3) == (rank, symbol * (-1) ** rank)
    assert ranks[1, True]


def test_degrees_and_refusals():
    t = kn.load("cPcbbbiht")
    assert kn.covers(t, 1) == (t,)
    assert kn.covers("S3", 2) == ()
    assert [len(kn.covers("L(12,5)", degree)) for degree in (4, 5, 12)] == [1, 0, 1]
    with pytest.raises(kn.InvalidInput, match="degree"):
        kn.covers(t, 0)
    with pytest.raises(kn.LimitExceeded, match="at most 100"):
        kn.covers(t, 101)
    with pytest.raises(kn.PreconditionError, match="connected"):
        kn.covers("baabaa", 2)
    with pytest.raises(kn.SearchTimeout):
        kn.covers(t, 40, timeout=0.05)
