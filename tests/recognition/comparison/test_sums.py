"""Diagrams with many summands are compared, and bounded in genus, one summand at a time."""

from functools import reduce

import kneser as kn
from kneser import Link
from kneser.common import tuning
from kneser.recognition.comparison.sums import _reverse, _sum
from kneser.recognition.norms.bounds import diagram_bound

TREFOIL, OTHER_TREFOIL = Link.from_braid([1, 1, 1]), Link.from_braid([1, 2, 1, 2])
EIGHT, UNKNOT = Link.from_braid([1, -2, 1, -2]), Link.from_braid([1, 1, -1])
IRREVERSIBLE = Link.from_braid([1, 1, -2, 1, -2, 1, -2, -2])  # 8₁₇


def total(*knots):
    return reduce(_sum, knots)


def test_order_diagrams_and_unknots_play_no_part_but_chirality_does():
    a = total(*[TREFOIL] * 30, EIGHT)
    b = total(EIGHT.mirror(), UNKNOT, *[OTHER_TREFOIL] * 30)
    assert kn.is_same_knot(a, b, mirror=False)
    assert kn.is_same_knot(a, b.mirror())
    assert not kn.is_same_knot(a, b.mirror(), mirror=False)
    assert not kn.is_same_knot(a, total(*[TREFOIL] * 29, TREFOIL.mirror(), EIGHT))
    assert not kn.is_same_knot(a, Link.from_pd([]))


def test_summands_are_reversed_all_together_or_not_at_all():
    rest, back = total(*[TREFOIL] * 6), _reverse(IRREVERSIBLE)
    knot = total(rest, IRREVERSIBLE, IRREVERSIBLE)
    assert kn.is_same_knot(knot, total(back, rest, back), mirror=False)
    assert not kn.is_same_knot(knot, total(back, rest, IRREVERSIBLE))


def test_a_summand_may_hide_a_sum():
    hidden = Link.from_braid([1, 1, 1, 1, 2, 1, -2, -1, -2, 2, 2, 2])
    assert len(kn.knot_factors(hidden)) == 2
    rest = [EIGHT] * 5
    assert kn.is_same_knot(total(hidden, *rest), total(TREFOIL, TREFOIL, *rest))


def test_the_alexander_bound_adds_up(monkeypatch):
    knot = total(*[OTHER_TREFOIL, UNKNOT, Link.torus(3, 4), EIGHT] * 3)
    whole = diagram_bound(knot)
    monkeypatch.setattr(tuning, "MAX_DENSE_CROSSINGS", 10)
    assert diagram_bound(knot) == whole == 29
    assert diagram_bound(_sum(knot, Link.torus(4, 5))) is None
