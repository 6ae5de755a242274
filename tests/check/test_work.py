"""A short file cannot multiply the checker's work by repeating something."""

import gzip
import itertools
import json

import pytest

from kneser.check.core.algebra import combination
from kneser.check.core.reading import Steps
from kneser.check.core.triangulation import SWAP, Triangulation, glue
from kneser.check.core.values import Refusal
from kneser.check.facts import equations, laurent, norms, reductions, spanning, surfaces, surgery
from tests.check.documents import DONE, accept, document, fixture, refuse


def snapped_balls(*rings):
    """Rings of these sizes. In a ring of one, each vertex has two corners with the same form."""
    table = [[None] * 4 for _ in range(sum(rings))]
    for size, end in zip(rings, itertools.accumulate(rings), strict=True):
        for t in range(end - size, end):
            glue(table, t, 0, t, SWAP[0][1])
            glue(table, t, 3, t + 1 if t + 1 < end else end - size, SWAP[2][3])
    return equations.Equations(Triangulation(table))


def test_forms_are_those_of_the_definition_in_its_order():
    rings, expected = snapped_balls(2, 1, 2), []
    for corners in itertools.product(*map(sorted, rings.piece.corners)):
        terms = ((-2, rings.triangle_forms[corner]) for corner in corners)
        form = equations.written(combination((1, rings.in_quads(rings.euler)), *terms), "quad")
        expected += [form] * (form not in expected)
    assert list(rings.sphere_forms("quad")) == expected


def test_equal_forms_are_not_all_made(monkeypatch):
    spheres, made = snapped_balls(*[1] * 10), []  # with 2²⁰ choices of corners
    monkeypatch.setattr(equations, "combination", lambda *x: made.append(x) or combination(*x))
    assert len(list(spheres.sphere_forms("quad"))) == 1
    assert len(made) < 1000


@pytest.mark.parametrize(
    ("name", "module"),
    [("haken-no", surfaces), ("genus", norms), ("crosscap-filling", spanning)],
)
def test_discs_count_against_the_whole_file(name, module, monkeypatch):
    honest = fixture(name)
    monkeypatch.setattr(module, "SPARE_DISCS", 0)
    accept(honest)
    monkeypatch.setattr(module, "SPARE_DISCS", -len(json.dumps(honest)))
    refuse(honest, "too many discs")


def test_tight_compression_earns_no_work(monkeypatch):
    monkeypatch.setattr(reductions, "SPARE_TETRAHEDRA", -100_000)
    text = json.dumps(document("sphere", "bkaagj", True, [["moves", []], DONE])) + " " * 200_000
    accept(text.encode())
    accept(gzip.compress(text.encode(), 0))
    refuse(gzip.compress(text.encode()), "too many tetrahedra")


def test_a_huge_cut_is_refused_before_it_is_built(monkeypatch):
    forged = fixture("decomposition-sol")
    cut = next(record for record in forged["steps"] if record[0] == "cut")
    cut[1] = [10_000 * entry for entry in cut[1]]
    monkeypatch.delattr(surgery, "cutting")
    refuse(forged, "too many tetrahedra")


def test_a_slow_fact_is_stated_once():
    forged = fixture("hyperbolic-closed")
    i = [record[0] for record in forged["steps"]].index("shapes")
    forged["steps"].insert(i, forged["steps"][i])
    refuse(forged, "the record here must be one of")


def test_eliminations_share_one_limit(monkeypatch):
    monkeypatch.setattr(laurent, "SPARE_PRODUCTS", 20)
    steps = Steps(iter(()), 0)

    def eliminate():
        return laurent.dimension([{0: {0: 1, 1: 1}}, {0: {0: 1, 2: 1}}], [0], 3, steps)

    assert eliminate() == 0
    with pytest.raises(Refusal, match="too many products"):
        [eliminate() for _ in range(20)]
