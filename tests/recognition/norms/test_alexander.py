"""The Alexander polynomial, against KnotInfo and Wirtinger presentations."""

import json
import pickle

import pytest

import kneser as kn
from tests.recognition.norms.tables import diagram, knotinfo, linkinfo, sample
from tests.support.oracle import needs


def up_to_units(terms):
    least = [min(powers) for powers in zip(*terms, strict=True)]
    sign = 1 if not terms or terms[max(terms)] > 0 else -1
    return {tuple(map(int.__sub__, e, least)): sign * c for e, c in terms.items() if c}


@needs("database_knotinfo")
def test_knots_have_the_polynomials_of_knotinfo():
    for row in sample([row for row in knotinfo() if row["alexander_polynomial_vector"]], 60):
        _, _, *coefficients = json.loads(row["alexander_polynomial_vector"])
        expected = up_to_units({(i,): c for i, c in enumerate(coefficients)})
        assert kn.alexander_polynomial(diagram(row)) == expected, row["name"]


def wirtinger_minor(link):
    """The polynomial of a link, times t0 − 1, from the arcs of its diagram."""
    from flint import fmpz_mpoly_ctx

    ring = fmpz_mpoly_ctx.get(("t", link.component_count), "lex")
    code, owner = link.pd_code(), {}
    for i, strand in enumerate(link._strands):
        owner |= {code[end // 4][end % 4]: ring.gen(i) for end in strand}
    positive = {end // 4 for strand in link._strands for end in strand if end % 4 == 3}
    rows = []
    for c, (a, b, out, d) in enumerate(code):
        a, out = (a, out) if c in positive else (out, a)
        for terms in [(b, 1), (d, -1)], [(a, owner[b]), (out, -1), (b, 1 - owner[a])]:
            zero = ring.constant(0)
            rows.append([sum((x for k, x in terms if k == arc), zero) for arc in owner])
    rows, previous = [row[1:] for row in rows[:-1]], 1
    while rows:
        top = next((row for row in rows if row[0]), None)
        if top is None:
            return ring.constant(0), ring
        rows.remove(top)
        rows = [
            [(top[0] * x - row[0] * y) / previous for x, y in zip(row[1:], top[1:], strict=True)]
            for row in rows
        ]
        previous = top[0]
    return previous, ring


@needs("database_knotinfo")
def test_links_agree_with_their_wirtinger_presentations():
    for row in sample(linkinfo(), 25):
        link = diagram(row)
        minor, ring = wirtinger_minor(link)
        terms = (minor / (ring.gen(0) - 1)).terms()
        expected = up_to_units({tuple(map(int, e)): int(c) for e, c in terms})
        assert kn.alexander_polynomial(link) == expected, row["name"]


def test_closed_reducible_and_compressible_manifolds():
    eight = kn.examples.figure_eight()
    assert str(kn.alexander_polynomial(eight.fill([(0, 1)]))) == "t^2 - 3*t + 1"
    assert kn.alexander_polynomial(kn.examples.three_torus()) == {(0, 0, 0): 1}
    assert kn.alexander_polynomial(kn.examples.weeks()) == {(): 25}
    assert kn.alexander_polynomial(kn.examples.s2xs1()) == {(0,): 1}
    assert kn.alexander_polynomial(kn.examples.solid_torus()) == {(0,): 1}
    assert str(kn.alexander_polynomial(eight.connected_sum(kn.examples.rp3()))) == (
        "2*t^2 - 6*t + 2"
    )
    assert kn.alexander_polynomial(eight.connected_sum(kn.examples.s2xs1())) == {}
    assert kn.alexander_polynomial(eight.subdivide()) == kn.alexander_polynomial(eight)


def test_the_value_is_immutable_and_shows_itself():
    polynomial = kn.alexander_polynomial(kn.examples.whitehead_link())
    assert {polynomial, pickle.loads(pickle.dumps(polynomial))} == {polynomial}
    assert polynomial._repr_html_().startswith("t<sub>0</sub> t<sub>1</sub> − t<sub>0</sub>")
    with pytest.raises(TypeError):
        polynomial[0, 0] = 2


@pytest.mark.parametrize(
    ("t", "cause"),
    [
        (kn.examples.gieseking(), "non-orientable"),
        (kn.examples.ball(), "genus 0; cone_boundary"),
        (kn.examples.figure_eight().connected_sum(kn.examples.ball()), "genus 0"),
    ],
)
def test_other_manifolds_are_refused(t, cause):
    with pytest.raises(kn.PreconditionError, match=cause):
        kn.alexander_polynomial(t)
