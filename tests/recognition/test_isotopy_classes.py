"""Essential surfaces up to isotopy: against published counts, cutting, and other triangulations."""

import csv
import random
from collections import Counter
from itertools import chain, count, islice
from unittest import mock

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.decomposition import isotopy_classes
from kneser.recognition.engine.compression import sides_of, some_side_compresses
from kneser.surfaces.isotopy import _tightening, classes
from kneser.surfaces.pieces import discs_with_weights
from kneser.triangulation.core.partition import Partition
from kneser.triangulation.moves.simplify import scramble
from tests.support.inputs import SAMPLES, needs_samples

braid = kn.Link.from_braid
CONWAY = "DT:[(4,8,12,2,-16,-18,6,-20,-22,-14,-10)]"

#: Manifolds beyond the published table, which has only knots.
VARIED = {
    "two cusps": "kvLAPLQkecdffijhijjcccaacmcgma",
    "three cusps": "mvLALPzQQdcfghjkilljklcvaadftceejtb",
    "one-sided surfaces": "jLLvAQQcefggihgiiutamjnbnwk",
    "only a double of genus 5": "jLLAPzQcdcegfhihihsrpffxhjs",
    "surfaces that do not separate": "oLvLPvMPQQcbdgighkjlnmlmnnmwhrcolxavjjbco",
}
varied = pytest.mark.parametrize("signature", VARIED.values(), ids=VARIED)


def counts(t, highest, **options):
    """The number of classes of each genus from 2."""
    genera = range(2, highest + 1)
    found = Counter(surface.genus for surface in kn.essential_surfaces(t, genera, **options))
    return [found[genus] for genus in genera]


def published():
    """The table of Dunfield, Garoufalidis and Rubinstein: each signature with its counts."""
    with open(SAMPLES / "essential-counts.tsv") as file:
        rows = list(csv.reader(file, delimiter="\t"))[1:]
    return [(row[1], list(map(int, row[2:]))) for row in rows]


def compresses(surface):
    return some_side_compresses(sides_of(surface), Run())


def others(t, moves):
    """Triangulations of the same manifold with strict angles, a few random moves away."""
    found = (scramble(t, moves, seed, None) for seed in count())
    return (u for u in islice(found, 200) if u != t and kn.strict_angle_structure(u))


def unpruned_counts(t, highest):
    """The counts from the whole graph of normal and almost normal surfaces."""
    with (
        mock.patch.object(classes.IsotopyClasses, "_is_unspoilt", return_value=True),
        mock.patch.object(classes, "clashes", return_value=0),
    ):
        return counts(t, highest)


def marks(t, genus):
    """Each connected two-sided normal surface, and whether the whole graph has it compress."""
    search, graph, degree = classes.IsotopyClasses(t, Run()), Partition(), 2 * genus - 2
    for relation in search._relations(degree, lambda _: True):
        graph.join(*relation)
    for _, _, weights in search._sums([search._empty], degree, lambda _: True):
        surface = kn.NormalSurface._from_discs(t, discs_with_weights(t, weights))
        if surface.is_connected and surface.is_two_sided:
            yield surface, graph.root(weights) == graph.root(None)


def test_conway_knot():
    t = kn.load(CONWAY)
    surfaces = kn.essential_surfaces(t, range(5))
    assert [s.genus for s in surfaces] == [2] * 6 + [3] * 9 + [4] * 24
    assert surfaces == sorted(surfaces, key=lambda s: (s.genus, sum(s.edge_weights)))
    assert surfaces[6:15] == kn.essential_surfaces(t, 3, threads=2)
    assert surfaces[:6] + surfaces[15:] == kn.essential_surfaces(t, range(4, 0, -2))
    for s in surfaces:
        assert s.is_two_sided
        assert s == kn.NormalSurface(s.triangulation, s.vector("standard"), "standard")
    assert not any(map(compresses, surfaces[:15:3]))


@needs_samples
def test_published_counts():
    for signature, expected in random.Random(0).sample(published(), 10):
        assert counts(signature, 6) == expected


@varied
def test_counts_depend_on_neither_the_triangulation_nor_the_pruning(signature):
    t = kn.load(signature)
    expected = counts(t, 5)
    assert any(expected)
    assert unpruned_counts(t, 5) == expected
    assert [counts(u, 5) for u in islice(others(t, 3), 2)] == [expected] * 2


@varied
def test_tightening_finds_the_compressions_that_cutting_does(signature):
    verdicts = dict(chain(marks(kn.load(signature), 2), marks(kn.load(signature), 3)))
    assert verdicts
    assert verdicts == {surface: compresses(surface) for surface in verdicts}


@pytest.mark.parametrize("small", ["4_1", "m129", braid([1, -2] * 3)])
def test_small_manifolds_have_none_of_any_genus(small):
    assert kn.essential_surfaces(small, range(10**30)) == []


def test_no_spheres_or_tori():
    assert kn.essential_surfaces(CONWAY, range(2)) == kn.essential_surfaces(CONWAY, range(0)) == []


def test_surfaces_lie_in_a_triangulation_with_angles():
    t = next(others(kn.load("8_16").simplify(), 2))
    assert {s.triangulation for s in kn.essential_surfaces(t, 2)} == {t}


def test_real_boundary_and_inner_vertices():
    t = kn.load("8_16")
    assert counts(t.truncate(), 4) == counts(t.subdivide(), 4) == counts(t, 4)


def test_hyperbolic_without_finding_angles(monkeypatch):
    expected = counts("8_16", 4)
    monkeypatch.setattr(isotopy_classes, "has_strict_angles", lambda *_: False)
    assert counts("8_16", 4) == expected


@pytest.mark.parametrize(
    ("subject", "reason"),
    [
        ("fvPQcdecedekrsnrs", "is closed"),
        ("bkaaid", "non-orientable"),
        ("baa", "is no torus"),
        ("cPcbbbihtcPcbbbiht", "2 components"),
        ("bGaj", "is Seifert fibred"),
        ("3_1", "is Seifert fibred"),
        (braid([1, 1]), "is Seifert fibred"),
        (braid([1, -1]), "is reducible"),
        (braid([1, 1, 1, 2, 2, 2]), "has an essential torus"),
    ],
)
def test_names_the_hypothesis_that_fails(subject, reason):
    with pytest.raises(kn.PreconditionError, match=reason):
        kn.essential_surfaces(subject, 2)


@pytest.mark.parametrize("genus", [-1, 2.0, True, "2", None, [2], range(-1, 3)])
def test_bad_genus(genus):
    with pytest.raises(kn.InvalidInput, match="genus"):
        kn.essential_surfaces("4_1", genus)


def test_a_timeout_keeps_the_finished_genera(monkeypatch):
    search = classes.IsotopyClasses._representatives

    def expiring(self, degree):
        if degree == 6:
            self._run.deadline = 0
        return search(self, degree)

    monkeypatch.setattr(classes.IsotopyClasses, "_representatives", expiring)
    with pytest.raises(kn.SearchTimeout) as raised:
        kn.essential_surfaces(CONWAY, range(10), timeout=1000)
    assert [s.genus for s in raised.value.partial] == [2] * 6 + [3] * 9


def test_heavy_surfaces_are_refused(monkeypatch):
    monkeypatch.setattr(_tightening, "MAX_WEIGHT", 40)
    with pytest.raises(kn.LimitExceeded, match="over 40 points"):
        kn.essential_surfaces(CONWAY, 4)
