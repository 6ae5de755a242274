"""Homology against Regina, the samples, and FLINT's Smith form."""

import csv
import pickle
import random

import pytest
from flint import fmpz_mat

from kneser import AbelianGroup, InvalidInput, PreconditionError, Triangulation
from kneser.triangulation.algebra._elimination import reduce_words
from kneser.triangulation.algebra.smith import cokernel
from tests.support.inputs import OWN_SAMPLES, WEBER_SEIFERT, random_mixture
from tests.support.oracle import ask, needs


def regina_groups(signatures):
    import regina

    def groups(t):
        t.idealToFinite()
        t.simplify()
        found = [t.homology(1), t.homology(2), t.homologyRel(), t.homologyBdry()]
        return [str(group) for group in found]

    return [groups(regina.Triangulation3.fromIsoSig(s)) for s in signatures]


@needs("regina")
def test_agrees_with_regina():
    signatures = random_mixture(200)
    signatures += [a + b for a, b in zip(signatures[:40], signatures[41:], strict=False)]
    for signature, expected in zip(signatures, ask(regina_groups, signatures), strict=True):
        t = Triangulation.from_isosig(signature)
        boundary = sum((b.homology() for b in t.boundary_components), AbelianGroup())
        groups = [t.homology(), t.homology(2), t.homology(relative=True), boundary]
        assert list(map(str, groups)) == expected, signature


def test_census_samples():
    for path in OWN_SAMPLES.glob("census-*.tsv"):
        for row in csv.DictReader(path.read_text().splitlines(), delimiter="\t"):
            t = Triangulation.from_isosig(row["isosig"])
            assert (t.isosig(), str(t.homology())) == (row["isosig"], row["H1"])


@pytest.mark.parametrize(
    ("signature", "absolute", "relative"),
    [
        ("a", "0, 0, 0, 0", "0, 0, 0, 0"),
        ("baa", "Z, 0, 0, 0", "0, 0, 0, Z"),
        ("bGaj", "Z, Z, 0, 0", "0, 0, Z, Z"),
        ("cPcbbbiht", "Z, Z, 0, 0", "0, 0, Z, Z"),
        ("bkaaid", "Z, Z, 0, 0", "0, 0, Z_2, 0"),
        ("cPcbbbajs", "Z, Z, Z_2, 0", "Z, Z, Z_2, 0"),
        ("baacMcabbgqw", "2 Z, Z_2, 0, Z", "Z, Z_2, 0, 2 Z"),
    ],
)
def test_every_degree(signature, absolute, relative):
    t = Triangulation.from_isosig(signature)
    assert ", ".join(str(t.homology(k)) for k in range(4)) == absolute
    assert ", ".join(str(t.homology(k, relative=True)) for k in range(4)) == relative
    assert t.homology(4).is_trivial


def test_large_subdivision():
    t = Triangulation.from_isosig(WEBER_SEIFERT).subdivide().subdivide()
    assert (t.size, str(t.homology())) == (13_248, "3 Z_5")


def by_flint(columns, rows):
    form = fmpz_mat([[row.get(j, 0) for j in range(columns)] for row in rows]).snf()
    orders = [int(form[i, i]) for i in range(min(columns, len(rows))) if form[i, i]]
    return AbelianGroup(columns - len(orders), orders)


@pytest.mark.parametrize("bound", [2, 6, 10**12])
def test_exact_reduction_of_random_matrices(bound):
    rng = random.Random(bound)
    for _ in range(150):
        columns, scale = rng.randint(1, 7), rng.choice([1, 1, 6])
        rows = [
            {
                j: scale * rng.choice([-1, 1]) * rng.randint(1, bound)
                for j in rng.sample(range(columns), rng.randint(0, columns))
            }
            for _ in range(rng.randint(1, 7))
        ]
        assert cokernel(columns, (), rows) == by_flint(columns, rows)


@pytest.mark.parametrize(("generators", "length"), [(4, 30), (12, 4), (25, 40), (60, 3), (50, 9)])
def test_machine_reduction_of_random_words(generators, length):
    """Long words overflow the dense step, and many generators pass its width."""
    rng = random.Random(generators)
    letters = [sign * g for g in range(1, generators + 1) for sign in (1, -1)]
    for _ in range(200 // generators):
        words = [rng.choices(letters, k=length) for _ in range(generators)]
        rows = [{g: w.count(g + 1) - w.count(-g - 1) for g in range(generators)} for w in words]
        assert cokernel(*reduce_words(generators, words)) == by_flint(generators, rows)


def test_definitions_that_outgrow_machine_words():
    doubling = [[g, g, -g - 1] for g in range(1, 200)]
    assert cokernel(*reduce_words(200, [*doubling, [200, -1]])).torsion == (2**199 - 1,)
    summing = [[*range(1, 101), -101], [101, 101]]
    assert cokernel(*reduce_words(101, summing)) == AbelianGroup(99, [2])


def test_abelian_groups_are_values():
    group = AbelianGroup(2, [4, 2, 1, 6, 5])
    assert (group.rank, group.torsion, str(group)) == (2, (2, 2, 60), "2 Z + 2 Z_2 + Z_60")
    assert {pickle.loads(pickle.dumps(group))} == {AbelianGroup(1, [2]) + AbelianGroup(1, [2, 60])}
    with pytest.raises(InvalidInput, match="at least 1"):
        AbelianGroup(0, [0])


def test_refusals():
    invalid = Triangulation.from_gluings(1, [(0, 2, 0, (1, 0, 3, 2))])
    with pytest.raises(PreconditionError, match="edge 0 is identified with itself in reverse"):
        invalid.homology()
    for k in -1, 1.0, True, "1":
        with pytest.raises(InvalidInput, match="k must be"):
            Triangulation.from_isosig("baa").homology(k)
