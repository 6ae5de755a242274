"""``kneser same``, for a pair and for a list."""

from pathlib import Path

import pytest

import kneser as kn
from kneser.cli.commands import same
from kneser.recognition.comparison.sorting import Place, Profile, classes, clusters
from kneser.triangulation.moves.simplify import scramble

WEEKS = "jLLvQPQcdfhghigiihshhgfifme"


@pytest.fixture
def table(kneser):
    """Five manifolds, each given twice."""
    names = ["cPcbbbiht", "cPcbbbdxm", WEEKS, "L(7,2)", "cPcbbbadu"]
    ts = [scramble(kn.load(name), 40, seed) for seed in (0, 1) for name in names]
    Path("list.txt").write_text("".join(f"{t.isosig()} n{k}\n" for k, t in enumerate(ts)))
    return "".join(f"n{k}\t{k % 5 + 1}\n" for k in range(10))


def test_a_pair(kneser):
    assert kneser("same 'L(7,2)' 'L(7,3)'").out == "yes\n"
    assert kneser("same --json --oriented 'L(7,2)' 'L(7,3)'").answer is False
    assert kneser("same cPcbbbiht cPcbbbdxm --certificate a.cert").out == "no\n"
    assert kn.verify("a.cert").answer is False
    assert kneser("same cPcbbbiht '?!'").complains(1, "?!")
    assert kneser("same cPcbbbiht missing.txt").complains(1, "missing.txt")
    assert kneser("same S3 S3 S3 --certificate a.cert").complains(2, "two inputs")


def test_a_list_with_a_bad_entry(kneser, table):
    outcome = kneser("same list.txt baa --jobs 1")
    assert (outcome.status, outcome.out) == (1, table)
    assert "bounded by tori" in outcome.err
    assert kneser("same list.txt --output a.rga").complains(2, ".rga")
    assert kneser("same list.txt --output list.txt").complains(2, "also an input")


def test_resuming(kneser, table, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(same, "_show", lambda _: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            same.run(parsed("list.txt --jobs 1 --output out.txt"))
    stored = Path("out.txt.progress").read_text().splitlines(keepends=True)
    assert len(stored) == 10
    Path("out.txt.progress").write_text("".join(stored[:6]))
    assert kneser("same list.txt --output out.txt --resume --oriented").complains(2, "oriented")
    assert kneser("same list.txt --jobs 1 --output out.txt --resume").status == 0
    assert Path("out.txt").read_text() == table
    assert sorted(path.name for path in Path().iterdir()) == ["list.txt", "out.txt"]


def parsed(words):
    parser = same.Parser("same", "")
    same.configure(parser)
    return parser.read(words.split())


def profile(form, low=0, high=0, pieces="x", is_canonical=False):
    return Profile("0: Z", pieces, low, high, form, is_canonical)


def test_clusters_follow_chains_of_volumes_and_what_is_unknown():
    chain = [profile("a", 0, 5), profile("b", 1, 2), profile("c", 5, 6), profile("d", 7, 8)]
    assert [*clusters([*chain, profile("e", pieces="y")])] == [[0, 1, 2], [3], [4]]
    assert [*clusters([*chain, profile("e", 0, None, pieces=None)])] == [[0, 1, 2, 3, 4]]


def test_classes_keep_their_doubts_and_compare_no_canonical_forms():
    answers = {(0, 1): None, (0, 2): False, (1, 2): True}
    places = classes([*map(profile, "abca")], lambda *pair: answers.pop(pair))
    assert places == [Place(0, []), Place(1, [0]), Place(1, [0]), Place(0, [])]
    canonical = [profile(form, is_canonical=True) for form in "aba"]
    assert [place.first for place in classes(canonical, None)] == [0, 1, 0]
