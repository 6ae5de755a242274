"""Presentations of the fundamental group."""

import pickle
import random

import pytest

from kneser import LimitExceeded, PreconditionError, Triangulation, examples
from kneser.common import tuning
from kneser.common.run import Run
from kneser.triangulation.algebra.tietze import length, reduced, simplified
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs


def regina_covers(presentations):
    """The abelianisations of the subgroups of index 2, 3 and 4, which tell most groups apart."""
    import regina

    def covers(item):
        if isinstance(item, str):
            t = regina.Triangulation3.fromIsoSig(item)
            group = regina.GroupPresentation(t.group())
        else:
            relators = [" ".join(f"g{g}^{e}" for g, e in word) for word in item[1] if word]
            group = regina.GroupPresentation(item[0], relators)
        indices = (2, 3, 4) if group.abelianRank() < 3 else (2,)
        return [sorted(str(h.abelianisation()) for h in group.enumerateCovers(k)) for k in indices]

    return [covers(item) for item in presentations]


@needs("regina")
def test_same_subgroups_as_regina():
    signatures = random_mixture(200)
    signatures += [t.isosig() for t in (examples.weeks(), examples.poincare())]
    triangulations = [Triangulation.from_isosig(s) for s in signatures]
    groups = [t.fundamental_group() for t in triangulations]
    assert [g.abelianisation() for g in groups] == [t.homology() for t in triangulations]
    ours = ask(regina_covers, [(len(g.generators), g.words) for g in groups])
    assert ours == ask(regina_covers, signatures)


@needs("regina")
@pytest.mark.parametrize("segment", [1, tuning.TIETZE_SEGMENT])
def test_simplification_keeps_random_groups(segment, monkeypatch):
    monkeypatch.setattr(tuning, "TIETZE_SEGMENT", segment)
    rng = random.Random(0)

    def word(generators):
        exponents = rng.choices([-3, -2, -1, -1, 1, 1, 2, 4], k=rng.randint(1, 6))
        return reduced((rng.randrange(generators), e) for e in exponents)

    before = [(n, [word(n) for _ in range(n - rng.randrange(2))]) for n in [2, 2, 3] * 50]
    after = [simplified(*presentation, Run()) for presentation in before]
    assert ask(regina_covers, after) == ask(regina_covers, before)


def test_cyclic_reduction():
    assert reduced([(0, 1), (1, 2), (2, 1), (2, -1), (1, 3), (0, -1)]) == ((1, 5),)
    assert reduced([(0, 1), (1, 1), (1, -1), (0, -1)]) == ()


def test_familiar_groups():
    assert str(examples.sphere().subdivide().fundamental_group()) == "< | >"
    assert str(examples.handlebody(3).fundamental_group()) == "<a, b, c | >"
    assert str(examples.lens(17, 5).fundamental_group()) == "<a | a^17>"
    assert list(map(length, examples.three_torus().fundamental_group().words)) == [4, 4, 4]
    assert list(map(length, examples.trefoil().fundamental_group().words)) == [5]


def test_a_long_chain_has_one_relator():
    assert str(examples.lens(4000, 1).fundamental_group()) == "<a | a^4000>"


def test_huge_powers_are_not_spelt_out():
    p, q = 1, 1
    for _ in range(100):
        p, q = p + q, p
    group = examples.lens(p, q).fundamental_group()
    assert group.words == (((0, p),),)
    with pytest.raises(LimitExceeded, match="to_gap"):
        _ = group.relators


def snappy_reads(generators, relators):
    from snappy.SnapPy import word_as_list

    return [word_as_list(relator, len(generators)) for relator in relators]


@needs("snappy")
@pytest.mark.parametrize("genus", [1, 30])
def test_snappy_reads_the_relators(genus):
    group = examples.handlebody(genus).connected_sum(examples.weeks()).fundamental_group()
    letters = [
        [(g + 1) * (1 if e > 0 else -1) for g, e in word for _ in range(abs(e))]
        for word in group.words
    ]
    assert ask(snappy_reads, group.generators, group.relators) == letters


def test_gap_form_and_value():
    group = examples.rp3().fundamental_group()
    assert group.to_gap() == 'CallFuncList(F -> F / [F.1^2], [FreeGroup("a")])'
    assert {pickle.loads(pickle.dumps(group))} == {group}
    assert repr(group) == "<GroupPresentation a | a^2>"
    assert group._repr_html_() == "⟨<i>a</i> | <i>a</i><sup>2</sup>⟩"


def test_needs_a_base_point():
    with pytest.raises(PreconditionError, match="2 components"):
        Triangulation.from_isosig("baabaa").fundamental_group()
